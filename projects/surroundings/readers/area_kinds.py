"""The kind of an area follows only from a whole, known value. "Geen invloedsgebied" holds a known word too."""

import re
from functools import lru_cache

from projects.common.files.cells import SHAPEFILE_NAME, Cell, lowered, squeezed
from projects.common.files.dialogue import short
from projects.common.files.gml_layers import PLAN_BOUNDARY
from projects.common.files.tables import FileTable
from projects.law.zones import AreaKind

_SORTS = ("kind", "type", "soort", "categorie", "category", "klasse", "aard")
_SUBJECTS = (
    *("contour", "zone", "gebied", "gebieds", "aandachtsgebied", "area", "pr", "prcontour", "risico", "risk"),
    *("risicocontour", "risiconiveau", "plaatsgebondenrisico", "evcontour", "layer", "laag", "folder"),
)
_COLUMNS = {*_SORTS, *_SUBJECTS, "laagnaam", "layername"} | {
    name
    for sort in _SORTS
    for subject in (*_SUBJECTS, "object", "planobject", "vlak", "feature")
    for name in (sort + subject, subject + sort, f"{sort}of{subject}", f"{sort}van{subject}")
}

_RISK_WORDS = r"(?:(?:pr|plaatsgebonden|risico|iso|individual|risk|contour(?:en)?)[ :=-]*)*"
_POWER = r"(?:(?:1 ?[x*] ?)?10 ?(?:\^|e)? ?\(?- ?|1(?:[.,]0+)? ?e-)0?([5-8])\)?|0[.,](0{4,7})1"
_RISK = re.compile(rf"{_RISK_WORDS}\(?(?:{_POWER})(?: ?(?:/|per) ?(?:jaar|jr|j|year|yr))?\)?[ -]*{_RISK_WORDS}")
_SHORT_RISK = re.compile(r"pr ?-?([5-8])(?:[ -]?contour)?")
_ATTENTION = r"(?:aandachtsgebied(?:en)?|(?:attention)?areas?)"
_WORDS = {
    kind: re.compile(rf"(?:{word}){_ATTENTION}(?:(?:{word}){_ATTENTION}|{code})?|aandachtsgebied(?:{word})")
    for kind, word, code in (
        (AreaKind.FIRE, "brand|fire", "bag"),
        (AreaKind.EXPLOSION, "explosie|explosion", "eag"),
        (AreaKind.TOXIC, "gifwolk|toxic|toxiccloud", "gag"),
    )
} | {
    AreaKind.INFLUENCE: re.compile(r"(?:invloedsgebied(?:en)?|areaofinfluence|influencearea){1,2}(?:groepsrisico|gr)?"),
    AreaKind.VERY_VULNERABLE: re.compile(
        r"afstand(?:tot)?zeerkwetsba(?:ar|re)(?:gebouw(?:en)?)?|distancetoveryvulnerablebuildings"
    ),
    AreaKind.RISK_AREA: re.compile(r"risicogebiedexterneveiligheid"),
    AreaKind.PLAN: re.compile(rf"plan(?:grens|area|boundary|gebiedgrens)|{PLAN_BOUNDARY.pattern}"),
}
# These say enough only under a header such as "soort": a firm may be called Brand.
_BARE = {kind.value: kind.value for kind in AreaKind} | {
    "brand": AreaKind.FIRE.value,
    "explosie": AreaKind.EXPLOSION.value,
    "gifwolk": AreaKind.TOXIC.value,
    "zeer kwetsbaar": AreaKind.VERY_VULNERABLE.value,
    "very vulnerable": AreaKind.VERY_VULNERABLE.value,
}


@lru_cache(maxsize=1000)
def kind_of(cell: Cell, is_name: bool = False) -> str:
    """Give an AreaKind, or an empty text."""
    text = short(cell, 100).lower()
    if text in _BARE and not is_name:
        return _BARE[text]
    text = lowered(text).replace("_", " ")
    if match := _SHORT_RISK.fullmatch(text):
        return f"pr_{match[1]}"
    if match := _RISK.fullmatch(text):
        is_house_number = is_name and re.fullmatch(r"10 ?- ?\d+", text)
        return "" if is_house_number else f"pr_{match[1] or len(match[2]) + 1}"
    letters = re.sub(r"[ ()-]", "", text)
    return next((kind.value for kind, words in _WORDS.items() if words.fullmatch(letters)), "")


def _is_about_kinds(header: str) -> bool:
    key = squeezed(header)
    is_cut = len(header) == SHAPEFILE_NAME and len(key) > SHAPEFILE_NAME - 3
    return key in _COLUMNS or (is_cut and any(name.startswith(key) for name in _COLUMNS))


def states_kinds(table: FileTable) -> bool:
    return any(table.values(index) for index, header in enumerate(table.head) if _is_about_kinds(header))


def kind_column(table: FileTable, names: list[int]) -> int | None:
    """Give a column about the kind that holds a known value, or else such a column of names."""
    about = [index for index, header in enumerate(table.head) if _is_about_kinds(header)]
    known = (at for at in (*about, *names) if any(kind_of(cell, at in names) for cell in table.values(at)))
    return next(known, None)
