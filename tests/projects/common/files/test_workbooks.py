"""Error cells, merged cells, and headers of several rows."""

import io
import random
import struct
import zipfile
from pathlib import Path

import pytest
import xlsxwriter

from projects.common.files.dialogue import Dialogue
from projects.common.files.opening import open_file
from projects.common.files.results import File, Options
from projects.surroundings.readers.places import open_table
from projects.surroundings.readers.population import read_population
from tests.files import ods, read, zipped

ROW = "Merelhof;155100;463000;30;60"
HEADERS = {
    "Naam;X;Y;Personen;\n;;;dag;nacht": "Naam;X;Y;Personen dag;Personen nacht",
    "Naam;X;Y;Personen;Personen\nNaam;X;Y;dag;nacht": "Naam;X;Y;Personen dag;Personen nacht",
    "Tabel 1\n;;;Personen;\nNaam;X;Y;dag;nacht": "Naam;X;Y;Personen dag;Personen nacht",
    "Object;Ligging;;Personen;\n;X;Y;dag;nacht": "Object;X;Y;Personen dag;Personen nacht",
    "Naam;X;Y;Aanwezig;\n;;;dag;nacht\n;;;(%);(%)": "Naam;X;Y;Aanwezig dag (%);Aanwezig nacht (%)",
    "Naam;X;Y;Oppervlak;Dag\n;m;m;m²;%": "Naam;X m;Y m;Oppervlak m²;Dag %",
    "Naam;X;Y;Inwoners;\n;;;2023;2024": "Naam;X;Y;Inwoners 2023;Inwoners 2024",
    "Project;Merelhof\nNaam;X;Y;Dag;Nacht": "Naam;X;Y;Dag;Nacht",
}


def table(text):
    return open_table(File("", text.encode()), Dialogue(Options()))


def rows(content):
    return [cells for _row, cells in open_file(content, Dialogue(Options()), bool)]


def changed(content, member, *swaps):
    archive = zipfile.ZipFile(io.BytesIO(content))
    members = {name: archive.read(name).decode() for name in archive.namelist()}
    for old, new in swaps:
        assert old in members[member]
        members[member] = members[member].replace(old, new)
    return zipped(members)


@pytest.mark.parametrize("header", HEADERS)
def test_the_rows_of_a_header_are_joined(header):
    found = table(f"{header}\n{ROW}")
    assert (found.head, found.top) == (HEADERS[header].split(";"), [ROW.split(";")])


@pytest.mark.parametrize(
    "first", ["School;;;onbekend;", "School;;;veel;weinig", "School;-;-;-;-", ";;;#N/B;", ";;;2000;"]
)
def test_an_object_without_numbers_is_no_header(first):
    assert len(table(f"Naam;X;Y;Dag;Nacht\n{first}\n{ROW}").top) == 2


def test_a_damaged_header_gives_objects_or_a_problem(cases=100):
    chance = random.Random(1)
    for _case in range(cases):
        cells = f"{chance.choice(list(HEADERS))}\n{ROW}".split(";")
        for _change in range(3):
            cells.insert(chance.randrange(len(cells)), chance.choice(["", "\n", "(%)", "2024", "X", "#REF!", "dag"]))
        reading = read(read_population, ";".join(cells))
        assert bool(reading.items) != bool(reading.problem)


@pytest.mark.parametrize("error", ["#N/A", "#N/B", "#DEEL/0!", "#NAAM?", "Err:502", "#####"])
def test_an_error_counts_only_in_a_column_that_is_used(error):
    text = "Memo;X;Y;Personen dag;Personen nacht\n{};155000;463000;10;{}"
    assert read(read_population, text.format("", error)).problem.startswith(f"Row 2: “{error}”")
    assert len(read(read_population, text.format(error, 5)).items) == 1


def test_errors_and_merged_cells_of_an_xlsx():
    packed = io.BytesIO()
    with xlsxwriter.Workbook(packed, {"in_memory": True}) as book:
        sheet = book.add_worksheet()
        sheet.merge_range("B2:D2", "Titel")
        sheet.merge_range("B3:B4", "Huidig")
        sheet.merge_range("C3:D3", "F")
        for cell, value in {"C4": "#DIV/0!", "D4": 7, "B5": 0, "C5": 8, "D5": "tekst"}.items():
            sheet.write_formula(cell, "=A1", None, value)
    assert rows(changed(packed.getvalue(), "xl/worksheets/sheet1.xml", ("<v>8</v>", "<v />"))) == [
        ["Titel", "", ""],
        ["Huidig", "F", "F"],
        ["Huidig", "#DIV/0!", 7],
        ["#FORMULA!", "#FORMULA!", "tekst"],
    ]


def test_errors_and_merged_cells_of_an_ods():
    def number(value):
        return f'office:value-type="float" office:value="{value}"/>'

    error = 'office:value-type="string" office:string-value=""><text:p>#N/B</text:p></table:table-cell>'
    content = changed(
        ods([[1, 2, 3], [4, 5, 6], [7, 8, 9]]),
        "content.xml",
        (number(2), 'table:number-rows-spanned="2" table:number-columns-spanned="2" ' + number(2)),
        *((f"<table:table-cell {number(value)}", "<table:covered-table-cell/>") for value in (3, 5, 6)),
        (number(7), 'table:formula="of:=NA()" ' + error),
        (number(8), 'table:formula="of:=1+1"/>'),
        (number(9), 'table:formula="of:=3*3" ' + number(9)),
    )
    assert rows(content) == [[1, 2, 2], [4, 2, 2], ["#N/B", "#FORMULA!", 9]]


def test_an_error_in_an_xls():
    """The record of one number is made into that of the error #REF!."""
    content = bytearray((Path(__file__).parents[2] / "sources/fictional-curves.xls").read_bytes())
    at = content.index(struct.pack("<d", 3e-8)) - 10
    assert content[at : at + 4] == b"\x03\x02\x0e\x00"
    content[at : at + 4], content[at + 10 : at + 18] = b"\x05\x02\x08\x00", b"\x17\x01\xff\x0f\x02\x00\x00\x00"
    assert rows(bytes(content))[-1] == [100, 1e-9, "#REF!"]
