import pytest
from django.core.exceptions import ValidationError
from django.utils import translation
from hypothesis import given
from hypothesis import strategies as st

from calculations.curves import MAX_POINTS
from projects.common import formats
from projects.sources.forms import PointsField
from projects.sources.pasting import MAX_CHARACTERS, read_points

TABLES = {
    "typed": "10 2,3E-6\n1200 1E-9",
    "aligned": "    10    2.3e-6  \n  1200    1e-9",
    "Dutch spreadsheet": "N\tF (per jaar)\r\n10\t2,30E-06\r\n1200\t1,00E-09\r\n",
    "Dutch thousands": "10\t0,0000023\n1.200\t0,000000001",
    "English thousands": "10\t2.30E-06\n1,200\t1.00E-09",
    "a line typed below the stored ones": "10\t2,3E-6\n1200 1E-9",
    "a line typed above the stored ones": "10 2,3E-6\n1200\t1E-9",
    "a line typed below a header": "N\tF\n10 2,3E-6\n1200\t1E-9",
    "per million years": "N\tF per miljoen jaar\n10\t2,3\n1200\t0,001",
    "per billion years": "N\tF per miljard jaar\n10\t2300\n1200\t1",
    "a power in the header": "N\tF (× 10⁻⁶)\n10\t2,3\n1200\t0,001",
    "spaced thousands": "10\t2,3E-6\n1\u00a0200\t1E-9",
    "semicolons": "\ufeffsep=;\nAantal doden;Frequentie\n10;2,3E-6\n;\n1200;1E-9",
    "csv": "N,F\n10,2.3e-6\n1200,1e-9",
    "csv with spaces": "10, 2.3e-6\n1200 , 1e-9",
    "csv with quotes": '"N","F"\n"10","2,3E-6"\n"1200","1E-9"',
    "csv with empty columns": ",N,,F,\n,10,,2.3e-6,\n,,,,\n,1200,,1e-9,",
    "csv with remarks": "N,F,note\n10,2.3e-6,see page 4\n1200,1e-9,",
    "labels and remarks": "Punt\tN\tF\tOpmerking\nA\t10\t2,3E-6\tafgelezen\nB\t1200\t1E-9\t",
    "empty columns": "\t10\t\t2,3E-6\t\n\t\t\t\n\t1200\t\t1E-9" + "\t" * 2000,
    "title": "QRA Emmen, tabel 1 (2026-10-05)\n\n10 2,3E-6\n1200 1E-9",
    "numbers above the header": "2026\nBuiten de PR 10⁻⁶\nN\tF\n(-)\t(1/jaar)\n10\t2,3E-6\n1200\t1E-9",
    "F first": "2,3E-6\t10\n1E-9\t1200",
    "powers of ten": "10 2,3 x 10^-6\n1200 10⁻⁹",
    "lost superscripts": "10 2,3·10-6\n1200 10-9",
    "units": "10 2,3 E-6 per jaar\n1200 1E-9/jr",
    "bars": "| N | F |\n|---|---|\n| 10 | 2,3E-6 |\n| 1200 | 1E-9 |",
    "pairs": "[10, 2.3e-6],\n[1200, 1e-9]",
    "old line ends": "10 2,3E-6\r1200 1E-9\r",
}


def points(text):
    return [(row.n, row.f) for row in read_points(text)]


def refusal(text):
    with translation.override("en"), pytest.raises(ValidationError) as caught:
        read_points(text)
    with translation.override("en"):
        return caught.value.messages[0]


@pytest.mark.parametrize("language", ["nl", "en"])
@pytest.mark.parametrize("name", TABLES)
def test_a_table_reads_the_same_however_it_was_saved(language, name):
    with translation.override(language):
        assert points(TABLES[name]) == [(10, 2.3e-6), (1200, 1e-9)]


def test_points_are_sorted_and_those_without_a_frequency_dropped():
    assert points("N F\n\n100 1e-7\n\n10 1e-5\n200 0") == [(10, 1e-5), (100, 1e-7)]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("F\tN\n0,001\t0,5", [(0.5, 0.001)]),  # only the header can tell
        ("F\tN\n10\t0,001", [(10, 0.001)]),  # the values go before the header
        ("10,1e-5\n100,0", [(10, 1e-5)]),
        ("0,2 1e-4\n0,5 1e-5\n10 1e-6", [(0.2, 1e-4), (0.5, 1e-5), (10, 1e-6)]),
        ("N\tF per eeuw\n10\t0,005", [(10, 5e-5)]),
        ("N,F\n1,1e-4\n5,1e-5", [(1, 1e-4), (5, 1e-5)]),
        ("1.259\t2.5E-5\n10\t1.5E-6", [(1.259, 2.5e-5), (10, 1.5e-6)]),  # as 1259, F would rise
    ],
)
def test_tables_that_need_a_second_look(text, expected):
    assert points(text) == expected


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("N\tF\n10\t1e-5\n20\t#DEEL/0!", "Line 3: “#DEEL/0!” cannot be read"),
        ("10\t1e-5\n20\tNaN", "Line 2: “NaN” cannot be read"),
        ("10\t0,001%", "No columns with N and F"),
        ("10\t1e-5\n20\t", "Line 2: A point needs both"),
        ("10\t1e-5\t2e-5", "This table holds several curves"),
        ("10\t1e-5" + " " * 2000 + "\t2e-5", "This table holds several curves"),
        ("10 1e-5\nN F\n10 2e-5", "Line 2: “N” cannot be read"),
        # One column of numbers with a decimal comma is no table of two.
        ("2,3E-6\n1,5E-5", "No columns with N and F"),
        ("10 2,3E-6\n1,5E-5", "Line 2: A point needs both"),
        # A slip in the first row does not make it a title.
        ("1O\t0,001\n100\t1e-7", "Line 1: “1O” cannot be read"),
        ("l0\t10^-5\n100\t1e-7", "Line 1: “l0” cannot be read"),
        ("ca. 10 1e-5\n100 1e-7", "Line 2: A point needs both"),
        ("10\t\n20\t1e-6", "Line 1: A point needs both"),
        ("\t1e-5\n20\t1e-6", "Line 1: A point needs both"),
        ("ca. 10\tca. 2e-5\n20\t1e-6", "Line 1: “ca. 10” cannot be read"),
        ("N\tF\nca. 10\tca. 2e-5\n20\t1e-6", "Line 2: “ca. 10” cannot be read"),
        # Nor does a slip in the last row make it a remark.
        ("10\t1e-5\n20\t1e-6\n>100\t<1e-9", "Line 3: “>100” cannot be read"),
        # The import asks about these.
        ("1.000\t1E-9", "Line 1: “1.000” can be read in two ways. Leave out"),
        ("10\t1,5E-7\n1.000\t1,5E-5", "Line 2: F rises with N here. Correct it, or import"),
        ("Scenario;Doden;Kans\nA;10;4E-6\nB;100;1E-6", "The rows seem to be separate accidents. Import"),
        ("N\tF × 10^6\n10\t0,5", "A power of ten is named that may apply to “F × 10^6”. Leave it out"),
        ("Per miljoen jaar\nN\tF\n10\t0,5", "A power of ten is named"),
        ("N\tF (ppm)\n10\t0,5", "A power of ten is named"),
        ("N\tF (‰)\n10\t0,5", "A power of ten is named"),
        ("10\t2\n20\t1", "No columns with N and F were found. Put"),
        ("N,F\nabout 1,0.0001\n100,1e-7", "Line 2: “about 1” cannot be read"),
        ("N\tF", "No points were found"),
        ("x" * 200_000, "No points were found"),
        ("10 1e-5\n" * (MAX_POINTS + 21), "A curve can have at most"),
        ("10 1e-5".ljust(MAX_CHARACTERS + 1), "A curve can have at most"),
    ],
    ids=lambda value: value[:30],
)
def test_a_refusal_names_the_line_and_the_cause(text, message):
    assert refusal(text).startswith(message)


@st.composite
def curves(draw, lowest):
    deaths = draw(st.lists(st.integers(lowest, 10**7) | st.integers(lowest, 3000), min_size=1, max_size=6, unique=True))
    frequencies = draw(st.lists(st.floats(1e-15, 0.5), min_size=len(deaths), max_size=len(deaths)))
    return [(n / 1000, f) for n, f in zip(sorted(deaths), sorted(frequencies, reverse=True), strict=True)]


@given(curves(1), st.sampled_from(["nl", "en"]))
def test_a_stored_curve_comes_back_from_its_field_unchanged(stored, language):
    with translation.override(language):
        assert points(PointsField().prepare_value(stored)) == stored


@given(
    curves(1001),
    st.tuples(*[st.sampled_from(["nl", "en"])] * 2),
    st.sampled_from(["\t", ";", " ", " | ", ", "]),
    st.sampled_from(["\n", "\r\n", "\n\n"]),
    st.sampled_from([1, -1]),
    st.booleans(),
)
def test_written_points_read_back(expected, languages, separator, line_end, direction, with_header):
    with translation.override(languages[0]):
        rows = [("N", "F")] * with_header + [tuple(map(formats.for_input, point)) for point in expected]
    with translation.override(languages[1]):
        assert points(line_end.join(separator.join(row[::direction]) for row in rows)) == expected


@given(st.text('0123456789.,;\t\n\r\0 "eE-^NF', max_size=30))
def test_any_text_gives_points_or_a_message(text):
    try:
        assert read_points(text)
    except ValidationError as error:
        assert error.messages[0]
