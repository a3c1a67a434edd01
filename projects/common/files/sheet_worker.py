"""This script turns a workbook on standard input into JSON on standard output.

It has a process of its own because calamine lays out a whole sheet in memory. One cell in the far corner of a tiny
file asks for gigabytes, and the failure to get them ends the process.

Calamine gives an error cell as empty. So errors are made into text before it reads XLSX or ODS, and put back after XLS.
"""

import html
import io
import json
import re
import struct
import sys
import zipfile
from collections.abc import Iterator
from contextlib import suppress
from typing import Any

from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

MAX_MEMORY_BYTES = 900 * 2**20
UNREADABLE = 3
NO_VALUE = "#FORMULA!"  # This stands for a formula whose result was not stored.

Merge = tuple[tuple[int, int], tuple[int, int]]  # These are the row and column of the first and of the last cell.

# Most sheets show none of these signs of an error or a formula without a value, and need no closer look.
_XLSX_SIGNS = (rb'"e"', rb"'e'", rb"</f>(?!<v>[^<])", rb"<f(?:\s[^<>]*)?/>(?!<v>[^<])", rb":f[\s>/]")
_XLSX_CELL = re.compile(
    rb"<(?P<prefix>(?:\w+:)?)c(?P<attributes>\s[^<>]*+|)(?<!/)>\s*"
    rb"(?P<formula><(?P=prefix)f\b[^<>]*+(?:(?<=/)>|>[^<]*</(?P=prefix)f>))?\s*"
    rb"(?:<(?P=prefix)v\b[^<>]*+(?:(?<=/)>|>(?P<value>[^<]*)</(?P=prefix)v>))?\s*</(?P=prefix)c>"
)
_XLSX_TYPE = re.compile(rb"""\st=["'](\w+)["']""")
_ODS_CELL = re.compile(
    rb"""<table:table-cell(\s[^<>]*?(?:table:formula=|value-type=["']error)(?:"[^"]*"|[^<>])*+)"""
    rb"(?:(?<=/)>|>(.*?)</table:table-cell>)",
    re.DOTALL,
)
_ODS_TAG = re.compile(rb"<table:(table|table-row|table-cell|covered-table-cell)(?=[\s/>])([^<>]*)")
_XLS_ERRORS = {0: "#NULL!", 7: "#DIV/0!", 23: "#REF!", 29: "#NAME?", 36: "#NUM!", 42: "#N/A"}
_XLS_FORMULA, _XLS_END, _XLS_SHEET, _XLS_BOOL_OR_ERROR, _XLS_BEGIN = 0x06, 0x0A, 0x85, 0x205, 0x809


def _xlsx_with_errors(xml: bytes, is_uncalculated: bool) -> bytes:
    """A program that cannot calculate stores 0 or nothing for a formula, and asks to calculate on opening."""

    def as_text(cell: re.Match[bytes]) -> bytes:
        prefix, attributes, formula, value = cell.groups()
        if not formula and b"e" not in attributes:
            return cell[0]
        kind = found[1] if (found := _XLSX_TYPE.search(attributes)) else b"n"
        is_missing = value in (None, b"", b"0") if is_uncalculated else value is None or not (value or kind == b"str")
        if kind != b"e" and not (formula and is_missing):
            return cell[0]
        text = (value or b"#VALUE!") if kind == b"e" else NO_VALUE.encode()
        return b'<%bc%b t="str"><%bv>%b</%bv></%bc>' % (
            prefix,
            _XLSX_TYPE.sub(b"", attributes),
            prefix,
            text,
            prefix,
            prefix,
        )

    may_be_zero = is_uncalculated and (b"</f><v>0</v>" in xml or b"/><v>0</v>" in xml)
    return _XLSX_CELL.sub(as_text, xml) if may_be_zero or any(re.search(sign, xml) for sign in _XLSX_SIGNS) else xml


def _ods_with_errors(xml: bytes) -> bytes:
    def as_text(cell: re.Match[bytes]) -> bytes:
        attributes, inside = cell[1], cell[2] or b""
        shown = re.search(rb"<text:p>(#[A-Z][^<]*|\w+: ?\d{3})</text:p>", inside)
        if shown or re.search(rb"""value-type=["']error""", attributes):
            text = shown[1] if shown else b"#VALUE!"
        elif re.search(rb"office:(?:\w+-)?value=", attributes) or b"<text:p" in inside:
            return cell[0]
        else:
            text = NO_VALUE.encode()
        kept = b"".join(re.findall(rb"""\stable:number-[\w-]+=["']\d+["']""", attributes))
        return b'<table:table-cell%b office:value-type="string"><text:p>%b</text:p></table:table-cell>' % (kept, text)

    return _ODS_CELL.sub(as_text, xml) if b"table:formula=" in xml or re.search(rb"type=.error", xml) else xml


def _ods_merges(xml: bytes) -> dict[str, list[Merge]]:
    def count(name: bytes, attributes: bytes) -> int:
        found = name in attributes and re.search(name + rb"=.(\d+)", attributes)
        return int(found[1]) if found else 1

    merges: dict[str, list[Merge]] = {}
    sheet: list[Merge] = []
    row = next_row = column = 0
    last = xml.rfind(b"-spanned=")
    for match in _ODS_TAG.finditer(xml):
        if match.start() > last:
            break
        tag, attributes = match.groups()
        if tag == b"table":
            name = re.search(rb"""table:name=(["'])(.*?)\1""", attributes)
            sheet, next_row = merges.setdefault(html.unescape(name[2].decode()) if name else "", []), 0
        elif tag == b"table-row":
            row, next_row, column = next_row, next_row + count(b"rows-repeated", attributes), 0
        else:
            if b"-spanned" in attributes:
                down, across = count(b"rows-spanned", attributes), count(b"columns-spanned", attributes)
                sheet += [((at, column), (at + down - 1, column + across - 1)) for at in range(row, next_row)]
            column += count(b"columns-repeated", attributes)
    return merges


def _prepared(content: bytes) -> tuple[bytes, dict[str, list[Merge]]]:
    """Give a zipped workbook with its errors as text, and the merged cells of an ODS, which calamine does not give."""
    archive, changed, merges = zipfile.ZipFile(io.BytesIO(content)), {}, {}
    names = archive.namelist()
    books = (archive.read(name) for name in names if name.lower().endswith("workbook.xml"))
    is_uncalculated = any(re.search(rb"fullCalcOnLoad=.(?:1|true)", book) for book in books)
    for name in names:
        if name == "content.xml":
            xml = archive.read(name)
            merges, new = _ods_merges(xml), _ods_with_errors(xml)
        elif name.lower().endswith(".xml") and b"sheetData" in (xml := archive.read(name)):
            new = _xlsx_with_errors(xml, is_uncalculated)
        else:
            continue
        if new != xml:
            changed[name] = new
    if not changed:
        return content, merges
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as copy:
        for name in dict.fromkeys(names):
            copy.writestr(name, changed.pop(name, b"") or archive.read(name))
    return packed.getvalue(), merges


def _xls_records(stream: bytes, at: int) -> Iterator[tuple[int, int]]:
    """Give the type and the place of each record of one part. A chart is a part within a sheet."""
    depth = 0
    while at + 4 <= len(stream):
        kind, size = struct.unpack_from("<HH", stream, at)
        depth += (kind == _XLS_BEGIN) - (kind == _XLS_END)
        if depth < 1:
            return
        if depth == 1:
            yield kind, at + 4
        at += 4 + size


def _xls_errors(content: bytes) -> list[list[tuple[int, int, str]]]:
    """Give the row, column and text of the errors of each sheet. The records are those of [MS-XLS] 2.4."""
    import olefile

    storage = olefile.OleFileIO(io.BytesIO(content))
    stream = storage.openstream("Workbook" if storage.exists("Workbook") else "Book").read()

    def errors(start: int) -> Iterator[tuple[int, int, str]]:
        for kind, at in _xls_records(stream, start):
            if kind == _XLS_BOOL_OR_ERROR and stream[at + 7]:
                code = stream[at + 6]
            elif kind == _XLS_FORMULA and stream[at + 6] == 2 and stream[at + 12 : at + 14] == b"\xff\xff":
                code = stream[at + 8]
            else:
                continue
            row, column = struct.unpack_from("<HH", stream, at)
            yield row, column, _XLS_ERRORS.get(code, "#VALUE!")

    starts = [struct.unpack_from("<I", stream, at)[0] for kind, at in _xls_records(stream, 0) if kind == _XLS_SHEET]
    return [list(errors(start)) for start in starts]


def _print_sheets(content: bytes, max_cells: int) -> int:
    is_zip = content.startswith(b"PK")
    content, merges = _prepared(content) if is_zip else (content, {})
    book = CalamineWorkbook.from_filelike(io.BytesIO(content))
    errors = {} if is_zip else dict(zip(book.sheet_names, _xls_errors(content), strict=True))
    for info in sorted(book.sheets_metadata, key=lambda info: info.visible != SheetVisibleEnum.Visible):
        if info.typ != SheetTypeEnum.WorkSheet:
            continue
        sheet = book.get_sheet_by_name(info.name)
        max_cells -= sheet.height * sheet.width
        if max_cells < 0:
            return 1
        if sheet.start:
            top, left = sheet.start
            rows: list[list[Any]] = sheet.to_python()
            for row, column, text in errors.get(info.name, []):
                rows[row - top][column - left] = text
            merged = merges.get(info.name) or sheet.merged_cell_ranges or []
            spans = [(first[0] - top, first[1] - left, last[0] - top, last[1] - left) for first, last in merged]
            print(json.dumps([info.name, top + 1, rows, spans], default=str))
    return 0


def main(max_cells: int) -> int:
    if sys.platform != "win32":
        import resource

        with suppress(ValueError, OSError):
            resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
            resource.setrlimit(resource.RLIMIT_AS, (MAX_MEMORY_BYTES, MAX_MEMORY_BYTES))
    try:
        return _print_sheets(sys.stdin.buffer.read(), max_cells)
    except MemoryError:
        return 1
    except BaseException as error:  # A panic in calamine is no Exception.
        return 1 if "limit exceeded" in str(error) else UNREADABLE


if __name__ == "__main__":
    sys.exit(main(int(sys.argv[1])))
