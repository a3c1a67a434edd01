"""A use is known by a whole word. Of a compound the last part says what it is, as in transportbedrijf."""

import re
from functools import lru_cache

from django.utils.text import slugify
from django.utils.translation import gettext as _

from projects.common.files.cells import is_blank
from projects.common.files.dialogue import Dialogue, listed, short
from projects.surroundings.readers.header_words import plain
from projects.surroundings.uses import Use

# Of several words in one phrase the first use here holds: a "woonfunctie voor zorg" is care.
# A word with a star may also end a compound. "School" has none, because of the rijschool and the sportschool.
_WORDS = {
    Use.CHILDCARE: """*kinderopvang *kinderdagverblijf *dagopvang kinderdag dagverblijf creche peuter peuterspeelzaal
        peuteropvang gastouderopvang buitenschoolse naschoolse kindcentrum kindercentrum bso kdv childcare daycare
        nursery kindergarten kinderdagverblijven""",
    Use.CARE: """zorg gezondheid *gezondheidszorg woonzorg ouderenzorg jeugdzorg gehandicaptenzorg *ziekenhuis verpleeg
        *ziekenhuizen verpleeghuizen verzorgingshuizen
        *verpleeghuis verpleegtehuis verzorging *verzorgingshuis verzorgingstehuis bejaardenhuis bejaardentehuis
        zorgboerderij zorgwoning zorgappartement zorghotel zorgflat zorgvilla *kliniek hospice hospitaal revalidatie
        ggz huisarts huisartsenpost tandarts hospital clinic care healthcare nursing""",
    Use.CELLS: "*gevangenis penitentiair penitentiaire detentie cel cellen cell prison jail",
    Use.SHOP: """*winkel *supermarkt *detailhandel bouwmarkt tuincentrum warenhuis woonboulevard meubelboulevard
        woonwarenhuis boekhandel showroom apotheek drogisterij shop shopping retail supermarket""",
    Use.OFFICE: "*kantoor *kantoren gemeentehuis stadhuis raadhuis office",
    Use.SPORT: """sport sportschool sportveld sportclub sportvereniging *sporthal *sportpark *zwembad recreatie
        dagrecreatie *stadion fitness gym tennis tennisbaan voetbal voetbalveld hockeyveld ijsbaan golfbaan manege
        watersport recreation stadium""",
    Use.EDUCATION: """voortgezet middelbaar middelbare hogeschool hoger *beroepsonderwijs universiteit university
        mbo hbo vmbo havo vwo roc lyceum gymnasium scholengemeenschap college secondary higher""",
    Use.SCHOOL: "school scholen *basisschool basisscholen kleuterschool buurtschool dorpsschool *onderwijs education",
    Use.LODGING: """*hotel motel logies pension *camping kampeer recreatiewoning vakantiewoning vakantiehuis
        vakantieappartement recreatieappartement vakantiebungalow vakantie bungalowpark recreatiepark
        verblijfsrecreatie groepsaccommodatie jeugdherberg hostel lodging campsite""",
    Use.MEETING: """bijeenkomst kerk dorpskerk parochiekerk kapel moskee synagoge tempel gebedshuis *theater schouwburg
        *bioscoop horeca *restaurant *cafe cafetaria *kantine discotheek *museum musea bibliotheek buurthuis dorpshuis
        clubhuis wijkcentrum buurtcentrum congres vergader evenement concert feestzaal meeting church mosque theatre
        cinema library""",
    Use.DWELLING: """woon *woning wonen woningbouw *appartement *flat huis huizen *woonhuis rijtjeshuis rijtjeshuizen
        herenhuis studentenhuis woontoren woonwijk woonblok woonboot woonark woonschip woonwagen woonboerderij
        wooneenheid wooneenheden villa bungalow dwelling residential house housing apartment home""",
    Use.INDUSTRY: """*industrie industrieel industriele *bedrijf *bedrijven bedrijvigheid bedrijfsverzamelgebouw
        *fabriek *loods *magazijn *werkplaats *groothandel opslag distributie logistiek productie industry industrial
        business factory warehouse""",
    Use.OTHER: "overig overige parkeer parkeren parkeergarage parkeerplaats garagebox berging trafo other parking",
}
_USES = {word.lstrip("*"): use for use, words in _WORDS.items() for word in words.split()}
_LAST_PARTS = [word[1:] for words in _WORDS.values() for word in words.split() if word[0] == "*"]
# These endings leave it to the first part, as in schoolgebouw and horecabedrijf.
_PLACES = re.compile(
    r"(.{3,}?)(?:functie|gebouw|pand|ruimte|centrum|centra|complex|locatie|terrein|park|gebied|hal|zaal|unit|instelling"
    r"|voorziening|accommodatie|gelegenheid|praktijk|bestemming|doeleinden|bedrijf|bedrijven)(?:en|s)?"
)
_MISLEADING = re.compile(r"(?:dieren|honden|katten|paarden|insecten|bijen)\w+|woon(?:centrum|centra|bedrijf)")
_DENIAL = re.compile(r"\b(?:geen|niet|non|no|not|zonder|without|excl|exclusief|voormalige?|vm|ex|former)\b.*")
_PHRASES = {"day care": "daycare", "child care": "childcare", "high school": "secondary", "hoge school": "hogeschool"}
_PHRASES |= {"sport school": "sportschool", "driving school": "rijschool", "huis van bewaring": "gevangenis"}
_BETWEEN = re.compile(r"[,;/+&|]| (?:en|and|met|with|boven|of|or) ")
MAX_QUESTIONS = 10


def _stems(word: str) -> list[str]:
    return [word, *(word.removesuffix(ending) for ending in ("s", "en", "je") if word.endswith(ending))]


def _use_of(word: str) -> Use | None:
    stems = _stems(word)
    if use := next((_USES[stem] for stem in stems if stem in _USES), None):
        return use
    if len(word) > 60 or _MISLEADING.fullmatch(word):
        return None
    if (place := _PLACES.fullmatch(word)) and (use := _use_of(place[1])):
        return use
    last = [part for part in _LAST_PARTS for stem in stems if stem.endswith(part) and len(stem) > len(part) + 2]
    return _USES[max(last, key=len)] if last else None


@lru_cache(maxsize=1000)
def _read(text: str) -> tuple[frozenset[Use], bool]:
    """Give the uses, and whether each part of the text was understood."""
    text = plain(text).lower()
    if text in Use.values:
        return frozenset({Use(text)} - {Use.UNKNOWN}), True
    for phrase, word in _PHRASES.items():
        text = text.replace(phrase, word)
    uses, is_whole = set(), True
    for part in _BETWEEN.split(text.replace("t/m", " ").replace("_", " ")):
        words = re.findall("[a-z]+", _DENIAL.sub("", part))
        found = set(map(_use_of, words))
        if use := next((use for use in _WORDS if use in found), None):
            uses.add(use)
            if use in (Use.SHOP, Use.OFFICE) and {"woning", "woningen", "wonen"} & set(words):
                uses.add(Use.DWELLING)
            if use == Use.DWELLING and Use.INDUSTRY in found:
                uses.add(Use.INDUSTRY)
        elif any(len(word) > 3 for word in words):
            is_whole = False
    return frozenset(uses), is_whole and bool(uses)


def uses_in(text: str) -> frozenset[Use]:
    return _read(text)[0]


class UseReader:
    """This lets the user say what the first few unrecognised uses are. Without an answer they stay unknown."""

    def __init__(self, dialogue: Dialogue) -> None:
        self.dialogue = dialogue
        self.answers: dict[str, Use] = {}
        self.strange: dict[str, None] = {}

    def uses(self, text: str) -> frozenset[Use] | None:
        """Give None where the file names no use."""
        uses, is_whole = _read(text)
        if is_whole or is_blank(text):
            return uses or None
        key = f"use_{slugify(text)[:60]}"
        if key not in self.answers and len(self.answers) < MAX_QUESTIONS:
            label = _("Use of “%(name)s”") % {"name": short(text)}
            self.answers[key] = Use(self.dialogue.choose(key, label, Use.choices, Use.UNKNOWN.value))
        if (answer := self.answers.get(key, Use.UNKNOWN)) == Use.UNKNOWN:
            self.strange[text] = None
            return uses
        return uses | {answer}

    def report(self) -> None:
        if self.strange:
            self.dialogue.note(_("These uses were not recognised: %(uses)s.") % {"uses": listed(list(self.strange))})
