"""A column's name is read as whole words, with a unit, a factor and a year."""

import re
import unicodedata
from dataclasses import dataclass
from functools import lru_cache

from projects.common.files.cells import SHAPEFILE_NAME

_WORDS = {
    "": "of totaal totale total tot in de het s by at over time periode tijdens gemiddeld gem geschat stuks abs op",
    "gross": "bruto gross",
    "count": "aantal aantallen aant n nr number num count",
    "max": "max maximaal maximale maximum",
    "persons": "personen persoon pers person persons people mensen aanwezigen aanwezige populatie population pop",
    "presence": "aanwezigheid aanwezigheids aanwezig aanw bezetting bezettings presence present occupancy",
    "share": "fractie factor aandeel graad kans fraction share rate",
    "%": "percentage procent procenten perc pct percent",
    "day": "dag werkdag day",
    "night": "nacht nachts night",
    "residents": "inwoners inwoner inw inwonertal bewoners bevolking bevolkingsomvang residents inhabitants",
    "dwellings": "woningen woning won wooneenheden woningvoorraad appartementen dwellings homes houses apartments",
    "households": "huishoudens households kamers rooms studio studios",
    "bag_units": "verblijfsobjecten",
    "pupils": "leerlingen leerling lln scholieren studenten pupils students",
    "group": """werknemers medewerkers personeel personeelsleden werkenden werkzame werkzaam wp fte ftes banen
        arbeidsplaatsen werkplekken bezoekers bezoeker klanten gasten publiek toeschouwers deelnemers leden sporters
        gebruikers reizigers passagiers bedden slaapplaatsen zitplaatsen kindplaatsen plaatsen capaciteit
        clienten patienten kinderen peuters ouderen gedetineerden docenten leerkrachten leraren vrijwilligers
        employees workers staff jobs visitors customers guests spectators beds seats capacity clients patients
        children inmates teachers occupants""",
    "floor": """bvo gbo go vvo wvo gfa floor vloer vloeroppervlakte gebruiksopp gebruiksoppervlak
        gebruiksoppervlakte woonopp woonoppervlak woonoppervlakte winkelvloeroppervlak winkelvloeroppervlakte""",
    "of_unit": "vbo verblijfsobject adresseerbaarobject",
    "area": "opp oppervlak oppervlakte area",
    "density": "dichtheid dichth dens density",
    "residents density": "bevolkingsdichtheid",
    "per": "per",
    "year": "jaar year",
    "thing": "parkeerplaatsen laadplaatsen waarde woz prijs huurprijs inkomen afstand leeftijd type soort klasse",
    "label": """id fid gid oid uid objectid identificatie code nummer volgnummer huisnummer huisnr toevoeging postcode
        pc bouwjaar datum date versie telefoon tel kvk sbi index x y z lat lon lng latitude longitude
        coordinaat leng length omtrek status""",
}
_MEANINGS = {word: meaning for meaning, words in _WORDS.items() for word in words.split()}
PEOPLE = frozenset(("persons", "presence", "residents", "dwellings", "households", "pupils", "group"))
_PARTS = sorted((word for word in _MEANINGS if len(word) > 1), key=len, reverse=True)
_USES = ("winkel", "sport", "woon")  # These are whole words, though longer known words start with them.
_SPELLINGS = [
    (re.compile(pattern), plain)
    for pattern, plain in (
        (r"(?<![a-z])(?:vierkante ?kilometers?|square kilomet\w+|sq ?km|km ?\^?2)(?!\d)", " km2 "),
        (r"(?:(?<![a-z])|(?<=bvo)|(?<=opp)|(?<=akte))(?:vierkante ?meters?|square met\w+|sq ?m|m ?\^?2)(?!\d)", " m2 "),
        (r"(?<![a-z])hectares?|(?<=per)(?:ha|hectare)\b", " ha "),
        (r"^(?:bevolking|wonen)/(?=aantal|bevolking|woning)", ""),
        (r"perkm2", " per km2 "),
        (r"\b(?:per ?|op ?)?(?:1 ?jan[a-z]*|31 ?dec\w*|\d\d?-\d\d?-(?=\d{4}))", " "),
        (r"(?<=\d{4})[-/](?:\d\d?-\d\d?|(?:20)?\d\d)\b", " "),
        (r"\(\d\d?(?:[.:]\d\d)? ?[-–] ?\d\d?(?:[.:]\d\d)? ?(?:uur|u|h)\)|\d\d?[.:]\d\d ?- ?\d\d?[.:]\d\d", " "),
        (r"\bbev dich\w*", "bevolkingsdichtheid"),
        (r"^a (?=inw|woning)", ""),
        (r"^p (?!per |ha\b|km2)(?=\w)|^p(?=inw)", "% "),
        (r"\bp(?= ?/| per | ha\b| km2)", "personen"),
        (r"\bdag(?: en | ?[/&+] ?)nacht\b|\bday(?: and | ?[/&+] ?)night\b", " "),
        (r"\bavond(?: en | ?[/&+-] ?)(?=nacht)|\bevening(?: and | ?[/&+-] ?)(?=night)", ""),
        (r"\(0 ?- ?1\)", " fractie "),
        (r"/", " per "),
    )
]
_THOUSANDS = re.compile(
    r"(?:[x×*] ?|\bin |\()1[ .,]?000(?![.,]?\d| 000)|\b(?:x )?(?:duizend(?:en|tallen)?|thousands?)\b"
)
# StatLine numbers its columns, as in AantalInwoners_5. Inwoners_65 is an age class.
_STATLINE = re.compile(r"(?!Inwoners_\d\d)((?:[A-Z][a-z]+\d*)+)_[1-9]\d{0,2}")


@dataclass(frozen=True)
class Header:
    meanings: frozenset[str]
    strange: tuple[str, ...]  # These words are not known, so the column may be only a part, or something else.
    unit: str  # It is %, m2, ha, km2, /m2, /ha, /km2 or empty.
    factor: float
    year: int | None

    @property
    def subject(self) -> frozenset[str]:
        return self.meanings - {"count", "max"}

    def says(self, *meanings: str) -> bool:
        return not self.strange and self.subject == set(meanings)


def plain(text: str) -> str:
    """Give a text without accents, and with m² as m2."""
    return "".join(sign for sign in unicodedata.normalize("NFKD", text) if not unicodedata.combining(sign))


@lru_cache(maxsize=2000)
def _compound(word: str) -> tuple[str, ...] | None:
    """Split a word such as aantalinwoners, but only if all of it is known."""
    if word in _MEANINGS:
        return (word,)
    for part in _PARTS:
        if word.startswith(part) and word[len(part) :] != "s" and (rest := _compound(word[len(part) :])):
            return part, *rest
    return None


def _meanings(word: str, is_cut: bool) -> tuple[list[str], bool]:
    """Give what a word means, and whether that is certain."""
    if is_cut and len(word) > 2 and word not in _USES and (word == "per" or word not in _MEANINGS):
        rest = word.removeprefix("aantal") or word
        whole = {_MEANINGS[known] for known in _PARTS if known.startswith(rest)} - {"per", "%"}
        if len(whole) == 1:
            return [*whole], len(rest) > 5 or rest in _MEANINGS
        if whole & PEOPLE and len(rest) <= 5:
            return ["persons"], False
    if parts := _compound(word):
        return [_MEANINGS[part] for part in parts], True
    # The last part of huurwoningen or postcode says what kind of thing it is.
    last = next((part for part in _PARTS if word.endswith(part) and (len(part) > 5 or part in ("code", "jaar"))), "")
    return [_MEANINGS.get(last, "")], False


@lru_cache(maxsize=2000)
def read_header(name: str) -> Header:
    text = plain(match[1] if (match := _STATLINE.fullmatch(name)) else name)
    text = re.sub(r"(?<=[a-z])(?=[A-Z])|(?<=[A-Z]{2})(?=[A-Z][a-z]{2})|_", " ", text).lower()
    text, thousands = _THOUSANDS.subn(" ", text)
    for pattern, spelling in _SPELLINGS:
        text = pattern.sub(spelling, text)
    words = re.findall(r"\bk?m2\b|[^\W\d]+|\d+|[%+<>€]", text)
    meanings, strange, unit, year = set[str](), [], "", None
    for word in words:
        if word in ("m2", "ha", "km2") and not unit:
            unit = word
        elif word == "%":
            meanings.add("%")
        elif re.fullmatch(r"19[5-9]\d|20\d\d", word) and year is None:
            year = int(word)
        else:
            found, is_certain = _meanings(word, len(name) == SHAPEFILE_NAME and word is words[-1])
            meanings.update(" ".join(found).split())
            strange += [] if is_certain else [word]
    if re.search(r"\bm2\b.* per (?:pers|inw|bewoner|woning|dwelling|resident)", text):
        strange.append("per")  # An area for each person is the inverse of a density.
    if "year" in meanings:
        strange.append("year")
        meanings |= set() if meanings & PEOPLE else {"label"}
    if "%" in meanings:
        unit = "%"
    elif unit == "m2" and "dwellings" in meanings and not meanings & {"per", "density"}:
        meanings.add("area")  # Nobody counts dwellings per m².
    elif unit and meanings & {"per", "density", *PEOPLE} and not meanings & {"floor", "area"}:
        unit = f"/{unit}"
        meanings -= {"per", "density"}
    return Header(
        frozenset(meanings - {"%", "gross", "year"}), tuple(strange), unit, 1000.0 if thousands else 1.0, year
    )
