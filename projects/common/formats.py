import math
from datetime import datetime
from decimal import ROUND_HALF_UP, Context, Decimal
from functools import lru_cache

from django.utils import dateformat, timezone
from django.utils.translation import get_language

from calculations.checks import exceeds

NOTHING = "–"
MINUS = "−"
_SUPERSCRIPT = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")
_WIDE = Context(prec=400, rounding=ROUND_HALF_UP)


def decimal_mark() -> str:
    return "." if (get_language() or "").startswith("en") else ","


def _decimal(value: float) -> Decimal:
    return Decimal(f"{value:.15g}")


@lru_cache(maxsize=4096)
def _significant(value: float, digits: int) -> Decimal:
    return Context(prec=digits, rounding=ROUND_HALF_UP).plus(_decimal(value)).normalize()


def _written(value: Decimal, grouped: bool = True) -> str:
    text = f"{value.copy_abs():{',' if grouped else ''}f}"
    if decimal_mark() == ",":
        text = text.translate(str.maketrans(",.", ".,"))
    return MINUS + text if value < 0 else text


def fixed(value: float, decimals: int = 0) -> str:
    return _written(_WIDE.quantize(_decimal(value), Decimal(1).scaleb(-decimals)))


def power_of_ten(exponent: int) -> str:
    return "10" + str(exponent).translate(_SUPERSCRIPT)


def scientific(value: float, digits: int = 2) -> str:
    """Write a number such as 2,3·10⁻⁸."""
    if not value:
        return "0"
    rounded = _significant(value, digits)
    return f"{_written(rounded.scaleb(-rounded.adjusted()))}·{power_of_ten(rounded.adjusted())}"


def number(value: float, digits: int = 2) -> str:
    """Round to so many significant digits, but keep all digits before the decimal mark."""
    if value and not 1e-3 <= abs(value) < 1e15:
        return scientific(value, digits)
    return fixed(value) if abs(value) >= 10**digits else _written(_significant(value, digits))


def deaths(value: float) -> str:
    """Write a number of deaths as a whole number."""
    return fixed(value)


def persons(value: float) -> str:
    """Write a computed number of persons. Below ten it keeps a decimal, since a dwelling holds 2,4."""
    return number(value)


def exact(value: float) -> str:
    return number(value, 15)


def for_input(value: float, grouped: bool = False) -> str:
    """Give the text for a form field, which reads back as the same number in either language."""
    digits = Decimal(repr(float(value))).normalize()
    if value and abs(value) < 1e-3:
        return f"{digits:E}".replace(".", decimal_mark())
    text = _written(digits, grouped).replace(MINUS, "-")
    could_be_thousands = digits.as_tuple().exponent == -3 and 1 <= abs(value) < 1000
    return text + "0" if could_be_thousands else text


def ratio(value: float, digits: int = 2) -> str:
    """Write a ratio to a limit, with more digits where rounding would put it on the limit or on its tenth."""
    for limit in (0.1, 1.0):
        beside_it = exceeds(value, limit) or exceeds(limit, value)
        while beside_it and float(_significant(value, digits)) == limit:
            digits += 1
    return number(value, digits)


def ratio_pair(before: float, after: float) -> tuple[str, str]:
    digits = 2
    while digits < 10 and ratio(before, digits) == ratio(after, digits) and differ(before, after):
        digits += 1
    return ratio(before, digits), ratio(after, digits)


def differ(a: float, b: float) -> bool:
    return not math.isclose(a, b, rel_tol=1e-9, abs_tol=0)


def growth(before: float, after: float) -> str:
    """Write a change as a percentage. A tenfold rise or more keeps only two digits."""
    change = (after / before - 1) * 100
    return signed(number(float(_significant(change, 2)) if change >= 900 else change)) + "%"


def signed(text: str) -> str:
    """Put a plus before a written number that is above zero."""
    return text if text.startswith(MINUS) or not text.strip("0.,") else "+" + text


def euros(value: float, decimals: int = 0) -> str:
    return "€\u00a0" + fixed(value, decimals)


def rough_euros(value: float) -> str:
    return euros(float(_significant(value, 2)))


def percent(value: float) -> str:
    return exact(value) + "%"


def date(moment: datetime) -> str:
    return dateformat.format(timezone.localtime(moment), "j F Y")


def date_time(moment: datetime) -> str:
    return dateformat.format(timezone.localtime(moment), "j F Y, H:i")
