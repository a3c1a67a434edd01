"""What the header of an FN table says about a column."""

import re
from enum import Enum, auto

from projects.common.files.cells import lowered
from projects.common.numbers import normalise


class Column(Enum):
    DEATHS = auto()
    CUMULATIVE = auto()  # This is F, the frequency of N or more deaths.
    OUTCOME = auto()  # This is f, the frequency of exactly this accident.
    FREQUENCY = auto()  # This is one of those two.
    CRITERION = auto()  # This is a line to compare with, such as the oriëntatiewaarde.
    OTHER = auto()  # Examples are a row number and F·N².
    UNKNOWN = auto()


SCENARIO = re.compile(r"scenario|ongeval|gebeurtenis|uitkomst|outcome|accident|event", re.IGNORECASE)
SITUATION = re.compile(
    r"situati|\b(?:huidige?|bestaande?|nieuwe?|toekomst\w*|autono\w+|plan|project|variant|alternati\w+|voor|na|nul"
    r"|current|existing|new|future|baseline|before|after|20\d\d)\b",
    re.IGNORECASE,
)
_N = re.compile(
    r"\W*\bn\b|\b(?:(?:aantal)?(?:\w*slachtoffers?|doden?)(?:aantal)?|dodental|deaths?|fatalit(?:y|ies)|casualt(?:y|ies)"
    r"|victims?|groepsgrootte)\b|^(?:aantal|number)(?: (?:of )?(?:personen|mensen|persons|people))?\W*$"
)
_F = re.compile(
    r"\W*fn?(?:\b|\d)|.*\b(?:\w*freq(?:uenties?|uency|uencies)?|\w*kans(?:en)?|probability|chance|cum|cumul\w+)\b"
)
_CRITERION = (
    r"\b(?:(?:ori\w{1,2}nt\w+|richt|grens|toets(?:ings)?|norm|referentie)[ -]?(?:waarden?|lijn)|ori\w{1,2}ntatie|o\.?w"
    r"|norm|criteri(?:um|on|a)|(?:guide|guidance|orientation|limit|reference|target)[ -]?(?:values?|line))\b"
)
_NAMES_CRITERION = re.compile(
    rf"(?:[\W\dx]|\b(?:fn?|freq\w*|kans|cum\w*|gr|keer|maal|times|van|de|of|the|lijn|line)\b)*?{_CRITERION}"
)
_COMPARES = re.compile(r"^\W*f ?/|overschr|exceed|factor|fracti|ratio|\b(?:toets|test|check|niet|not|wordt|is)\b")
_OTHER_PERIOD = re.compile(
    r"(?:\bper |/ ?)(?:uur|dag|week|maand|hour|hr|day|month|passage|transport|wagen|wagon|voertuig|vehicle|verlading)\b"
)
_PER_YEAR = re.compile(r"(?:per|/) ?(?:jaar|jr|year|yr)\b")
_OTHER = re.compile(
    rf"{_CRITERION}|\bratio\b|verhouding|verwachting|expect|\bpll\b|bijdrage|contribution"
    r"|ontsteking|ignition|letaliteit|lethality|fractie|fraction|gewonde|injur"
    r"|\bf ?[*.x]? ?n ?\^?2|\bf ?[*.x] ?n\b|\bn ?[*.x] ?f\b|\bn ?\^2|afstand|distance|aandeel|overschrijdingsfactor"
    r"|^\W*(?:nr|no|nummer|volgn\w*|id|index|punt|point|rij|row|jaar|year)\W*$|^#$"
)
_NOT_CUMULATIVE = re.compile(
    r"(?:niet|non|not)\W?cum|per (?:scenario|ongeval|uitkomst|outcome|accident|event)|outcome|uitkomst"
    r"|(?:scenario|ongevals?|accident|event)\W?(?:freq|kans)|precies|exactly|\bn ?= ?n\b"
)
_CUMULATIVE = re.compile(r"\bcum|≥|>|of meer|or more|overschrijding|exceed|ten ?minste|at least")
_MULTIPLES = {"duizend": 3, "thousand": 3, "miljoen": 6, "million": 6, "mln": 6, "miljard": 9, "billion": 9, "mld": 9}
_MULTIPLES |= {"eeuw": 2, "century": 2}
_SHARES = {"%": -2, "procent": -2, "percent": -2, "‰": -3, "promille": -3, "ppm": -6}
_POWER = re.compile(
    r"(?<![\d.,-])(?:10 ?\^ ?[({]?|10(?=-\d{1,2}(?![\d-]))|1(?:[.,]0+)? ?e ?|10e(?=-)|(?<![a-z\d])e(?=-))([-+]?\d{1,2})"
    r"(?!\d)|(duizend|thousand|miljoen|million|miljard|billion|\bml[nd]\b|(?<=per )(?:eeuw|century))"
    r"|(%|procent|percent|‰|promille|\bppm\b)"
    r"|(?:\*|per|/) ?1((?:[., ]?000)+|00(?:[., ]?000)*|0[., ]?000)(?!\d)|\* ?0[.,](0*)1(?!\d)"
)
_CONTOUR = re.compile(r"(?:\bpr|risico|risk|contour)\W{0,3}$")


def _words(name: str) -> str:
    return lowered(re.sub(r"(?<=[a-z])(?=[A-Z])|(?<=\d[xX])(?=[A-Za-z])", " ", name[:300])).replace("_", " ").strip()


def is_criterion(name: str) -> bool:
    """“0,1 × OW” is a criterion. “Plan, below the OW” and “F/OW” only mention one."""
    text = _words(name)
    return bool(_NAMES_CRITERION.match(text)) and not _COMPARES.search(text)


def says_outcomes(name: str) -> bool:
    """Words leave no doubt. A small f does, since people also write it for F."""
    return bool(_NOT_CUMULATIVE.search(_words(name)))


def is_per_year(name: str) -> bool:
    return not _OTHER_PERIOD.search(_words(name))


def column_kind(name: str, case_matters: bool = True) -> Column:
    """In a header that is all in small letters, f may as well be F."""
    text = _words(name)
    if is_criterion(name):
        return Column.CRITERION
    if _OTHER.search(text):
        return Column.OTHER
    is_frequency = _F.match(text) or _PER_YEAR.search(text)
    if _N.match(text) and not (is_frequency and not re.match(r"\W*n\b", text)):
        return Column.DEATHS
    if not is_frequency:
        return Column.DEATHS if _N.search(text) else Column.UNKNOWN
    if _NOT_CUMULATIVE.search(text):
        return Column.OUTCOME
    if _CUMULATIVE.search(text) or re.search(r"(?<![A-Za-z])F(?![A-Za-z])", name):
        return Column.CUMULATIVE
    return Column.OUTCOME if case_matters and re.search(r"(?<![A-Za-z])f(?![A-Za-z])", name) else Column.FREQUENCY


def power_in(text: str) -> tuple[int, bool] | None:
    """Find a power of ten that scales a column, and whether its direction is beyond doubt.

    F (× 10⁻⁶) and F per million years are. F × 10⁶ is not: people write it for both directions.
    """
    text = normalise(text[:300])
    for match in _POWER.finditer(text):
        if _CONTOUR.search(text[: match.start()]) or re.match(r"\W{0,3}contour", text[match.end() :]):
            continue
        written, multiple, share, zeros, decimals = match.groups()
        if written:
            return int(written), int(written) < 0
        if share or decimals is not None:
            return (_SHARES[share], False) if share else (-len(decimals) - 1, True)
        power = _MULTIPLES[multiple] if multiple else zeros.count("0")
        is_per = bool(re.search(r"(?:per|/) ?(?:1 )?$", text[: match.start()])) or match[0].startswith(("per", "/"))
        return (-power, True) if is_per else (power, False)
    return None
