import csv
import io
import re
from collections import Counter
from collections.abc import Iterator
from itertools import islice

from django.utils.translation import gettext as _

from projects.common.files import limits
from projects.common.files.cells import Cell, Line, is_wkt, rough_number
from projects.common.files.dialogue import Dialogue, Refusal
from projects.common.files.results import MAX_FILE_BYTES
from projects.common.numbers import normalise
from projects.common.quantities import PER_YEAR

csv.field_size_limit(MAX_FILE_BYTES)  # One cell may hold a whole pipeline.

_SEPARATORS = {"tab": "\t", "semicolon": ";", "bar": "|", "comma": ",", "space": " "}
_LONGEST_TYPED_LINE = 1000
_DECLARED = re.compile(r'"?sep=(.)"?[;,\s]*')
_QUOTED = re.compile(r'"[^"]*"')
_SRID = re.compile(r"srid=\d+;", re.IGNORECASE)  # This semicolon belongs to a geometry.
_RULE = re.compile(r"[-=+|: ]*(?:---|===)[-=+|: ]*")
# The spaces inside 2,3 x 10^-8 and 2,3 E-8 separate nothing.
_SPACED_POWER = re.compile(r"(?<=\d) *([x×*·⋅]) *(?=10)|(?<=\d) +(?=[eE][-+−]?\d)| *(\^) *", re.IGNORECASE)
_UNIT = re.compile(rf" ?(?:{PER_YEAR.typed_units})\b", re.IGNORECASE)
_DECIMAL_COMMA = re.compile(r"\d+,\d+|\d,\d+ ?[e*].*")


def _compact(line: str) -> str:
    return _SPACED_POWER.sub(lambda match: match[1] or match[2] or "", " ".join(line.split())).strip("()[], ")


def words(line: str) -> list[str]:
    """Split a line that has only spaces between its cells."""
    return [cell.removesuffix(",").strip("\"'") for cell in _UNIT.sub("", _compact(line)).split() if cell != ","]


def is_one_number(line: str) -> bool:
    """Tell whether a line such as 2,3E-6 is one number with a decimal comma, and no pair."""
    return bool(_DECIMAL_COMMA.fullmatch(normalise(_compact(line))))


def _by_spaces(line: str) -> list[str]:
    if is_wkt(line) or len(line) > _LONGEST_TYPED_LINE:
        return [line]
    cells = words(line)
    if sum(rough_number(cell) is not None for cell in cells) > 1:
        return cells
    # This is a header. Its names may hold spaces, so a new one starts after a gap, or at a capital or a lone letter.
    if "  " in line:
        return re.split(r" {2,}", line)
    names = re.split(r" (?=[A-Z]|[fn]\b)(?![^(\[]*[)\]])", line)
    return names if len(names) > 1 else cells


def _is_spaced(line: str) -> bool:
    cells = words(line) if len(line) < _LONGEST_TYPED_LINE else []
    by_comma = [cell.strip() for cell in _compact(line).split(",")] if cells else []
    return len(cells) > 1 and cells != by_comma and all(rough_number(cell) is not None for cell in cells)


def _guess(lines: list[str]) -> str:
    """Guess the separator. Commas also stand in numbers, names and WKT, so they need the best evidence."""
    bare = _SRID.sub("", _QUOTED.sub("q", "\n".join(lines))).split("\n")
    holding = {name: [n for line in bare if (n := line.count(sign))] for name, sign in _SEPARATORS.items()}
    # A tab at the end of a line is padding.
    holding["tab"] = [n for line in bare if (n := line.strip().count("\t"))]
    other = max(("semicolon", "tab", "bar"), key=lambda name: len(holding[name]))
    commas, regular = (Counter(holding["comma"]).most_common(1) or [(0, 0)])[0]
    other_lines = len(holding[other])
    if other_lines and not (regular > other_lines and (regular > 2 * other_lines or commas > max(holding[other]))):
        return other
    body = bare[1:] or bare
    if any(map(_is_spaced, bare)) or all(is_wkt(line) and line.endswith(")") for line in body):
        return "space"
    return "comma" if any("," in line and not is_one_number(line[:100]) for line in bare) else "space"


def _records(file: io.TextIOWrapper, separator: str) -> Iterator[tuple[int, list[str]]]:
    if separator == " ":
        yield from ((number, _by_spaces(line.strip())) for number, line in enumerate(file, 1))
        return

    def lines() -> Iterator[str]:
        for line in file:
            if len(line) > 1_000_000 and _QUOTED.sub("", line).count(separator) > 100_000:
                limits.check_columns(len(line))
            yield line

    reader = csv.reader(lines(), delimiter=separator, skipinitialspace=True)
    number, width = 1, 2
    for cells in reader:
        if reader.line_num > number and any(_swallowed_rows(cell, separator, width) for cell in cells):
            raise Refusal(_("A quotation mark is opened and not closed."), number)
        yield number, cells
        number, width = reader.line_num + 1, max(width, len(cells))


def _swallowed_rows(cell: str, separator: str, width: int) -> bool:
    return cell.partition("\n")[2].count(separator) >= width - 1 and not (is_wkt(cell) and cell.rstrip()[-1] == ")")


def _rejoined(record: list[str]) -> list[str]:
    for at in reversed(range(len(record) - 1)):
        if _SRID.fullmatch(record[at] + ";") and is_wkt(record[at + 1]):
            record[at : at + 2] = [";".join(record[at : at + 2])]
    return record


def split(content: bytes, dialogue: Dialogue) -> Iterator[Line]:
    """Give the filled rows of a text in UTF-8, one at a time."""
    top = [line.strip("\n") for line in islice(filter(str.strip, io.TextIOWrapper(io.BytesIO(content), "utf-8")), 60)]
    declared = _DECLARED.fullmatch(top[0]) if top else None
    guess = next((name for name, sign in _SEPARATORS.items() if declared and sign == declared[1]), "") or _guess(top)
    labels = (_("Tab"), _("Semicolon"), _("Vertical bar"), _("Comma"), _("Spaces"))
    name = dialogue.choose("separator", _("Separator"), zip(_SEPARATORS, labels, strict=True), guess)
    stream, has_srid = io.BytesIO(content), name == "semicolon" and _SRID.search(" ".join(top))
    for number, record in _records(io.TextIOWrapper(stream, "utf-8"), _SEPARATORS[name]):
        if number % 5000 == 0:
            dialogue.options.progress(0.4 * stream.tell() / len(content))
            limits.check_rows(number // 4)  # Blank rows take time too.
        cells: list[Cell] = [cell.strip() for cell in (_rejoined(record) if has_srid else record)]
        if any(cells) and not (number < 60 and _is_decoration(record)):
            yield number, cells


def _is_decoration(record: list[str]) -> bool:
    text = "".join(record)[:300]
    return bool(_RULE.fullmatch(text)) or text.startswith("sep=")
