"""A date is read as the text yyyymmdd, which sorts, and which also holds a register's year 9999."""

import re
from collections.abc import Sequence
from datetime import date, timedelta

from projects.common.files.cells import Cell, is_blank

_MONTHS = ("jan", "feb", "mrt|maa|mar", "apr", "mei|may", "jun", "jul", "aug", "sep", "okt|oct", "nov", "dec")
_NUMBER = re.compile(r"-?\d{1,20}(?:[.,]\d{1,20})?(?:e\+?\d\d?)?", re.ASCII)
_YEAR_FIRST = re.compile(r"(\d{4})[-/.](\d\d?)[-/.](\d\d?)(?!\d)|(\d{4})(\d\d)(\d\d)[t ]", re.ASCII)
_YEAR_LAST = re.compile(r"(\d\d?|[a-z]{3,9})[-/. ]+(\d\d?|[a-z]{3,9})[-/., ]+(\d{4}|\d\d)(?![\d:])", re.ASCII)
_WEEKDAY = re.compile(r"^[a-z]{3,6}da[gy],? ")
_SPREADSHEET_START, _UNIX_START = date(1899, 12, 30), date(1970, 1, 1)
_LAST_SPREADSHEET_DAY = 2_958_465
# Programs write these for a date that was left empty.
_NO_DATE = ("00000000", "00010101", "18991230", "18991231", "19000100", "19000101", "19700101")


def _joined(year: int, month: int, day: int) -> str | None:
    text = f"{year:04}{month:02}{day:02}"
    return "" if text in _NO_DATE else text if 1 <= month <= 12 and day <= 31 else None


def _after(start: date, days: float) -> str | None:
    day = start + timedelta(days=days)
    return _joined(day.year, day.month, day.day)


def _from_number(number: float) -> str | None:
    """Its size shows what a number is: a year, a spreadsheet's day, yyyymmdd with a time, or Esri's milliseconds."""
    digits = f"{number:.0f}"
    if number == 0:
        return ""
    if 1900 <= number <= 2299 or number == 9999:
        return f"{digits}1231"
    if 10_000 <= number <= _LAST_SPREADSHEET_DAY:
        return _after(_SPREADSHEET_START, number)
    if number > 0 and (len(digits) in (8, 14, 16, 17) or (len(digits) == 12 and digits[:2] in ("19", "20"))):
        return _joined(int(digits[:4]), int(digits[4:6]), int(digits[6:8]))
    if 1e9 <= number < 1e10:
        return _after(_UNIX_START, number / 86_400)
    return _after(_UNIX_START, number / 86_400_000) if 1e11 <= abs(number) < 1e13 or 2e14 < number < 2.534e14 else None


def _month(text: str) -> int:
    named = (number for number, names in enumerate(_MONTHS, 1) if re.match(names, text))
    return int(text) if text.isdigit() else next(named, 0)


def _day(text: str, month_first: bool) -> str | None:
    if is_blank(text) or text in ("nat", "nan", "<null>"):
        return ""
    if _NUMBER.fullmatch(text):
        return _from_number(float(text.replace(",", ".")))
    if match := _YEAR_FIRST.match(text):
        return _joined(*(int(part) for part in match.groups() if part))
    if not (match := _YEAR_LAST.match(text)):
        return None
    day, month, year = match.groups()
    if day.isalpha() or (month_first and month.isdigit()):
        day, month = month, day
    if len(year) == 2:
        year = ("19" if "69" <= year < "99" else "20") + year  # A register writes 99 for no end.
    return _joined(int(year), _month(month), int(day)) if day.isdigit() else None


def days(cells: Sequence[Cell]) -> list[str | None]:
    """Give an empty text where there is no date, and None for what cannot be read as one.

    The day goes before the month, unless a date in the column shows otherwise.
    """
    texts = {cell: _WEEKDAY.sub("", str(cell)[:60].lower()) for cell in set(cells)}
    matches = filter(None, map(_YEAR_LAST.match, texts.values()))
    month_first = any(match[1].isdigit() and match[2].isdigit() and int(match[2]) > 12 for match in matches)
    read = {cell: _day(text, month_first) for cell, text in texts.items()}
    return [read[cell] for cell in cells]
