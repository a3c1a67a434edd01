from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

from projects.sources.curve_reader import read_curves
from tests.files import items, ods, open_questions, read, xlsx

POINTS = ((10, 2.3e-6), (1200, 1e-9))
ROWS = [["N", "F"], *map(list, POINTS)]
TABLES = {
    "typed": "10 2,3E-6\n1200 1E-9",
    "aligned": "Aantal doden   Frequentie per jaar\n    10    2.3e-6  \n  1200    1e-9",
    "spaced header": "Aantal doden Frequentie (per jaar)\n10 2,3 x 10^-6\n1200 10⁻⁹",
    "Dutch thousands": "N\tF (per jaar)\r\n10\t0,0000023\r\n1.200\t0,000000001\r\n",
    "English thousands": 'Deaths,Frequency\n10,2.30E-06\n"1,200",1.00E-09',
    "declared separator": "\ufeffsep=;\nAantal doden;Frequentie\n10;2,3·10⁻⁶\n;\n1200;1·10⁻⁹",
    "bare csv": "10,2.3e-6\n1200,1e-9",
    "small letters": "n,f\n10, 2.3e-6\n1200, 1e-9",
    "titles": "QRA Emmen, tabel 1 (2026-10-05)\nCoördinaten;255000;533000\n\nN;F\n(-);(1/jaar)\n10;2,3E-6\n1200;1E-9",
    "title, no header": "QRA Emmen, tabel 1\n10;2,3E-6\n1200;1E-9",
    "a contour in the title": "Buiten de PR 10⁻⁶\nN\tF\n10\t2,3E-6\n1200\t1E-9",
    "turned and falling": "1E-9|1200\n2,3E-6|10",
    "names the wrong way round": "F;N\n10;2,3E-6\n1200;1E-9",
    "unknown names": "x;y\n10;2,3E-6\n1200;1E-9",
    "row numbers": "1;10;2,3E-6\n2;1200;1E-9",
    "extra columns": "Nr;N;F;Oriëntatiewaarde;F·N²;Opmerking\n1;10;2,3E-6;1E-5;2E-4;zie p. 4\n2;1200;1E-9;7E-10;1E-3;",
    "f and F": "N;f;F\n10;2,299E-6;2,3E-6\n1200;1E-9;1E-9",
    "f and F in words": "Cumulatieve frequentie;Frequentie;Doden\n2,3E-6;2,299E-6;10\n1E-9;1E-9;1200",
    "f and F unnamed": "10;2,299E-6;2,3E-6\n1200;1E-9;1E-9",
    "totals and a source": "N;F\n10;2,3E-6\n1200;1E-9\nTotaal;2,301E-6\nBron: QRA 2026",
    "totals without a name": "N;F\n10;2,3E-6\n1200;1E-9\n;2,301E-6",
    "power in the header": "N;F (× 10⁻⁶ per jaar)\n10;2,3\n1200;0,001",
    "power below the header": "N;F\n;x 1E-6\n10;2,3\n1200;0,001",
    "per million years": "Doden;Kans per miljoen jaar\n10;2,3\n1200;0,001",
    "markdown": "| N | F |\n|---|---|\n| 10 | 2,3E-6 |\n| 1200 | 1E-9 |",
    "old line ends": "10\t2,3E-6\r1200\t1E-9\r",
    "utf-16": "N\tF\n10\t2,3·10⁻⁶\n1200\t1E-9".encode("utf-16"),
    "windows": "N;F\n10;2,3·10-6\n1200;1E-9".encode("cp1252"),
    "xlsx": xlsx({"Toelichting": [["Gemaakt voor de proef"]], "FN": [["Tabel 1"], [], *ROWS]}, corner=(2, 1)),
    "ods": ods(ROWS),
}


def curves(content, answers=None, **options):
    return [
        (each.name, each.curve.shape, each.curve.points) for each in items(read_curves, content, answers, **options)
    ]


@pytest.mark.parametrize("language", ["nl", "en"])
@pytest.mark.parametrize("name", TABLES)
def test_a_table_reads_the_same_however_it_was_saved(name, language):
    assert curves(TABLES[name], language=language) == [("proef", "line", POINTS)]


@pytest.mark.parametrize(
    "text",
    [
        "N;Huidig;Plan\n10;1E-6;2E-6\n100;-;1E-8",
        "Huidig;;;Plan;\nN;F;;N;F\n10;1E-6;;10;2E-6\n;;;100;1E-8",
        "Huidig;;Plan;\nF;N;F;N\n1E-6;10;2E-6;10\n;;1E-8;100",
        "Huidig;;;Plan;;\nN;f;F;N;f;F\n10;1E-6;1E-6;10;1,99E-6;2E-6\n;;;100;1E-8;1E-8",
        "Situatie;N;F\nHuidig;10;1E-6\nHuidig;100;0\nPlan;10;2E-6\nPlan;100;1E-8",
    ],
)
def test_several_curves(text):
    assert curves(text) == [("Huidig", "line", ((10, 1e-6),)), ("Plan", "line", ((10, 2e-6), (100, 1e-8)))]


def test_years_can_name_the_curves_and_one_can_be_left_out():
    text = "N;2026;2036\n10;1E-6;2E-6"
    assert [name for name, *_rest in curves(text)] == ["2026", "2036"]
    assert curves(text, {"f": "none"})[0][2] == ((10, 2e-6),)


@pytest.mark.parametrize(
    ("header", "answers"),
    [("f;N", {}), ("Frequentie per scenario;Doden", {}), ("Kans;Doden", {"kind": "outcomes"})],
)
def test_outcomes_are_summed_where_the_header_or_the_user_says_so(header, answers):
    [(_name, shape, points)] = curves(f"{header}\n1E-6;10\n4E-6;100\n2E-6;10\n9E-4;0", answers)
    assert shape == "steps"
    assert [value for point in points for value in point] == pytest.approx([10, 7e-6, 100, 4e-6], rel=1e-12, abs=0)


@pytest.mark.parametrize(
    ("text", "key"),
    [
        ("10;1E-6\n100;4E-6", "kind"),
        ("Scenario;Doden;Frequentie\nFakkel;10;4E-6\nBLEVE;100;1E-6", "kind"),
        ("N;F\n1.000;1E-8\n2.000;1E-9", "decimal"),
        ("N;F × 10^6\n10;0,5", "factor2"),
        ("N;F (× 10⁻⁶)\n10;5E-7", "factor2"),
        ("N (× 1000);F\n1;5E-7", "factor1"),
        ("Frequenties in 10⁻⁶ per jaar\nN;F\n10;0,5", "factor2"),
        ("N;Kans (%)\n10;0,5", "factor2"),
    ],
)
def test_what_must_not_be_guessed_is_asked(text, key):
    reading = read(read_curves, text)
    assert open_questions(reading) == [key]
    assert reading.head and reading.sample
    assert curves(text, {key: reading.choices[-1].options[-1][0]})


def test_the_only_reading_under_which_f_falls_decides_the_decimal_mark():
    assert curves("10;1E-6\n1.200;1E-9")[0][2] == ((10, 1e-6), (1200, 1e-9))
    assert curves("1.200;1E-6\n10;1E-9")[0][2] == ((1.2, 1e-6), (10, 1e-9))


def test_steps_by_the_header_or_the_user():
    assert curves("N;F (steps)\n10;1E-6")[0][1] == curves("10;1E-6", {"shape": "steps"})[0][1] == "steps"


@pytest.mark.parametrize(
    ("content", "problem"),
    [
        ("N;F\n10;1E-6\n\n100;4E-6", "Row 4: F rises"),
        ("N;F\n10;1e-5\n20;#DEEL/0!\n30;1e-7", "Row 3: “#DEEL/0!” cannot be read"),
        ("N;F\n10;1e-5\n20;", "Row 3: A point needs both"),
        ("N;F\n1O;1e-5\n20;1e-6", "Row 2: “1O” cannot be read"),
        ("l0;1e-5\n20;1e-6", "Row 1: “l0” cannot be read"),
        ("N;F\n10;1e-5\nF;N\n2e-5;10", "Row 3: “F” cannot be read"),
        ("N,F\n10,2,3E-6\n20,1,5E-7", "Row 2:"),
        ("N;f\n10;1e-5\n20;-1e-6", "Row 3: F must lie between"),
        ("log N;F\n1;1e-5\n2;1e-6", "The column “log N” holds logarithms"),
        (xlsx({"FN": [*ROWS, [2000, 7]]}, corner=(4, 2)), "Row 8: F must lie between"),
        ("2,3E-6\n1,5E-5", "No columns with N and F"),
        ("N;F", "No points were found"),
        ("", "The file is empty"),
        ("10;1e-5\n" * 50_001, "A curve can have at most"),
    ],
    ids=lambda value: repr(value)[:30],
)
def test_a_problem_names_the_cause_and_the_row(content, problem):
    assert read(read_curves, content).problem.startswith(problem)


@given(
    st.lists(st.integers(1, 10**5), min_size=1, max_size=6, unique=True).map(sorted),
    st.sampled_from([(";", ","), (";", "."), ("\t", ","), (",", "."), (" ", ","), (" | ", ".")]),
    st.sampled_from([1, -1]),
    st.sampled_from([1, -1]),
    st.booleans(),
)
def test_written_points_read_back(deaths, signs, across, down, with_header):
    points = tuple((n, float(f"{1.5e-3 / n:.3e}")) for n in deaths)
    rows = [("N", "F")] * with_header + [(str(n), f"{f:.3E}".replace(".", signs[1])) for n, f in points[::down]]
    assert curves("\n".join(signs[0].join(row[::across]) for row in rows))[0][2] == points


@given(st.text('0123456789.,;\t\n\r\0 "eE-^NFf%', max_size=40))
def test_any_text_gives_curves_or_a_problem(text):
    reading = read(read_curves, text)
    assert bool(reading.items) != bool(reading.problem)


def test_an_xls_file():
    """Saved by LibreOffice: a title, a blank row, two curves side by side, and one number as text."""
    assert curves(Path(__file__).with_name("fictional-curves.xls").read_bytes()) == [
        ("Nulsituatie", "line", ((10, 2e-6), (50, 1.6e-7), (100, 1e-9))),
        ("Projectsituatie", "line", ((10, 2e-6), (50, 4.4e-7), (100, 3e-8))),
    ]
