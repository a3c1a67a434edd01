"""This reads a number as people type it: 2,3E-8, 2.3e-8, 2,3·10⁻⁸, 2,3 x 10^-8, € 1.200.000,-"""

import math
import re
import unicodedata
from decimal import Decimal
from enum import Enum, auto
from typing import NamedTuple

from projects.common.formats import decimal_mark

MAX_LENGTH = 60


class LoneMark(Enum):
    """This says what the mark in 1.200 or 1,200 means."""

    BY_LANGUAGE = auto()  # This suits counts and distances.
    THOUSANDS = auto()  # Money, coordinates, areas and volumes never have three decimals.
    DECIMAL = auto()  # Frequencies, factors and percentages never run into thousands.


class ParsedNumber(NamedTuple):
    value: float
    ambiguous: bool


_FROM_SUPERSCRIPT = str.maketrans("⁻⁺⁰¹²³⁴⁵⁶⁷⁸⁹", "-+0123456789")
_LOOKALIKES = str.maketrans(
    dict.fromkeys("−–—‐‑", "-")
    | dict.fromkeys("·⋅∙•×x", "*")
    | dict.fromkeys("'’", " ")
    | dict.fromkeys("\u200b\u200e\u200f\ufeff", "")
)
_WORDS = {"miljoen": 6, "million": 6, "mln": 6, "miljard": 9, "billion": 9, "mld": 9}
_NUMBER = re.compile(
    r"""(?P<sign>[-+]?)\ ?
    (?: (?P<digits>[0-9.,][0-9., ]*?)
        (?: \ ?e\ ?(?P<e>[-+]?[0-9]{1,3})
          | \ ?[*.]\ ?10\ ?(?:\^\ ?|(?=-))[({]?(?P<power>[-+]?[0-9]{1,3})[)}]?
          | \ ?(?P<word>miljoen|million|mln|miljard|billion|mld)\.?
        )?
      | 10\ ?\^\ ?[({]?(?P<bare>[-+]?[0-9]{1,3})[)}]?
    )""",
    re.VERBOSE,
)


def normalise(text: str) -> str:
    """Use lower case, plain signs and spaces, and ^ for superscripts."""
    text = re.sub("[⁻⁺⁰¹²³⁴⁵⁶⁷⁸⁹]+", lambda run: "^" + run[0].translate(_FROM_SUPERSCRIPT), text)
    return unicodedata.normalize("NFKC", text).lower().replace("**", "^").translate(_LOOKALIKES)


def read_number(text: str, lone_mark: LoneMark = LoneMark.BY_LANGUAGE, units: str = "") -> ParsedNumber:
    """Raise ValueError for what is no finite number. `units` is a pattern for the units that may stand beside it."""
    if len(text) > MAX_LENGTH:
        raise ValueError(text)
    cleaned = normalise(text)
    if units:
        parts = re.split(rf"(?<![a-z])(?:{units})(?![a-z])", cleaned)
        if sum(bool(re.search(r"\d", part)) for part in parts) > 1:  # The text 1m200 is not 1 200.
            raise ValueError(text)
        cleaned = " ".join(parts)
    cleaned = re.sub(r"(?<=\d)[,.](?:--?|=)$", "", " ".join(cleaned.split()))
    if lone_mark is LoneMark.DECIMAL:
        cleaned = re.sub(r"^10(?=-\d+$)", "10^", cleaned)  # A pasted 10⁻⁶ may lose its superscript.
    match = _NUMBER.fullmatch(cleaned)
    if not match:
        raise ValueError(text)
    exponent = match["e"] or match["power"] or match["bare"] or _WORDS.get(match["word"])
    if exponent is not None:
        lone_mark = LoneMark.BY_LANGUAGE if match["word"] else LoneMark.DECIMAL
    digits, ambiguous = _plain_digits((match["digits"] or "1").strip(), lone_mark)
    written = Decimal(f"{match['sign']}{digits}e{exponent or 0}")
    value = float(written)
    if not math.isfinite(value) or (written and not value):
        raise ValueError(text)
    return ParsedNumber(value + 0.0, ambiguous)


def _plain_digits(digits: str, lone_mark: LoneMark) -> tuple[str, bool]:
    if lone := re.fullmatch(r"[1-9]\d{0,2}([.,])\d{3}", digits):
        mark = lone[1]
        is_decimal = lone_mark is LoneMark.DECIMAL or (lone_mark is LoneMark.BY_LANGUAGE and mark == decimal_mark())
        plainly_so = lone_mark is not LoneMark.BY_LANGUAGE and is_decimal == (mark == decimal_mark())
        return digits.replace(mark, "." if is_decimal else ""), not plainly_so
    if re.fullmatch(r"\d+[.,]?\d*|[.,]\d+", digits):
        return digits.replace(",", "."), False
    if grouped := re.fullmatch(r"([1-9]\d{0,2}([., ])\d{3}(?:\2\d{3})*)(?:(?!\2)[.,](\d+))?", digits):
        return f"{grouped[1].replace(grouped[2], '')}.{grouped[3] or 0}", False
    raise ValueError(digits)
