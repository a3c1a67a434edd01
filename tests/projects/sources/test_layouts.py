"""FN tables on their side, below each other, and beside a criterion line."""

import random

import pytest

from projects.sources.curve_reader import read_curves
from tests.files import open_questions, read
from tests.projects.sources.test_reading import curves

NOW, PLAN = ((10, 2e-6), (100, 3e-8)), ((20, 1e-6), (200, 2e-8))
A, B = "10;2e-6\n100;3e-8\n", "20;1e-6\n200;2e-8\n"
BOTH = [
    "Situatie;N;F\nHuidig;10;2e-6\n;100;3e-8\nPlan;20;1e-6\n;200;2e-8",
    "Omschrijving;N;F\nHuidig;10;2e-6\n;100;3e-8\nPlan;20;1e-6\n;200;2e-8",
    "Situatie;N;F\nHuidig;;\n;10;2e-6\n;100;3e-8\nPlan;;\n;20;1e-6\n;200;2e-8",
    f"QRA Emmen\nHuidig\nN;F\n{A}\nPlan\nN;F\n{B}",
    f"Huidig\nN;F\n(-);(1/jaar)\n{A}Plan\nN;F\n(-);(1/jaar)\n{B}",
    f"N;F\nHuidig\n{A}Plan\n{B}0,1 × OW\n10;1e-6\n100;1e-8",
    f"Huidig\n{A}Plan\n{B}",
    f"N;Huidig\n{A}N;Plan\n{B}",
    ";F (per jaar);\nN;Huidig;Plan\n10;2e-6;\n20;;1e-6\n100;3e-8;\n200;;2e-8",
    "N;Frequentie;\n;Huidig;Plan\n10;2e-6;\n20;;1e-6\n100;3e-8;\n200;;2e-8",
    "Huidig;;Plan;;Richtwaarde;\nN;F;N;F;N;F\n10;2e-6;20;1e-6;10;1e-5\n100;3e-8;200;2e-8;100;1e-7",
    "Tabel 3\nN;10;20;100;200\nHuidig;2e-6;;3e-8\nPlan;;1e-6;;2e-8\nOriëntatiewaarde;1e-5;2,5e-6;1e-7;2,5e-8",
    "Doden;(-);10;20;100;200\nHuidig;1/jaar;2e-6;;3e-8\nPlan;1/jaar;;1e-6;;2e-8",
    "Huidig;N;10;100\n;F;2e-6;3e-8\nPlan;N;20;200\n;F;1e-6;2e-8",
    "Huidig\nN;10;100\nF;2e-6;3e-8\nPlan\nN;20;200\nF;1e-6;2e-8",
]
ONE = [
    "N;10;100\nF;2e-6;3e-8",
    "10;100\n2e-6;3e-8",
    "Aantal doden 10 100\nF 2e-6 3e-8",
    "F (× 10⁻⁶);2;0,03\nDoden;10;100",
    "N;10;100\n2030;2e-6;3e-8",
    "Coördinaten;255000;533000\nN;10;100\nF;2e-6;3e-8",
    "AantalDoden;CumFreq\n" + A,
    "N;F;Toets\n10;2e-6;voldoet\n100;3e-8;OW niet overschreden",
    "N;F;Opmerking\n10;2e-6;#REF!\n100;3e-8;",
]


@pytest.mark.parametrize("text", BOTH)
def test_two_curves_stay_apart(text):
    assert [(name.split()[-1], points) for name, _shape, points in curves(text)] == [("Huidig", NOW), ("Plan", PLAN)]


@pytest.mark.parametrize("text", ONE)
def test_one_curve(text):
    assert curves(text) == [("proef", "line", NOW)]


@pytest.mark.parametrize("name", ["Richtwaarde", "OW", "0,1 × OW", "0.1xOW", "F norm", "Guide value", "10% van de OW"])
def test_a_criterion_is_no_curve(name):
    for text in (
        f"N;F;{name}\n10;2e-6;1e-5\n100;3e-8;1e-7\n1000;;1e-9",
        f"N;10;100\nF;2e-6;3e-8\n{name};1e-5;1e-7",
        f"Curve;N;F\nHuidig;10;2e-6\n;100;3e-8\n{name};10;1e-5\n;100;1e-7",
    ):
        reading = read(read_curves, text)
        assert [item.curve.points for item in reading.items] == [NOW]
        assert f"Left out, because a criterion line is no curve: {name}." in reading.notes


def test_years_below_a_merged_name():
    assert curves("N;F;\n;2026;2036\n10;2e-6;3e-6") == [("F 2026", "line", NOW[:1]), ("F 2036", "line", ((10, 3e-6),))]


def test_a_name_that_only_resembles_a_criterion_is_a_curve():
    assert len(curves(f"N;F\nNormaal\n{A}Plan, onder de OW\n{B}")) == 2


@pytest.mark.parametrize(
    ("text", "key", "answer", "points"),
    [
        (f"N;F\n{A}{B}", "blocks", "several", [NOW, PLAN]),
        (f"N;F\n{A}{B}", "blocks", "one", [tuple(sorted(NOW + PLAN))]),
        (f"N;F\n{A}N;F\n200;2e-8", "blocks", "one", [(*NOW, PLAN[1])]),
        ("N;F;Reeks 2\n10;2e-6;1e-5\n100;3e-8;1e-7", "line2", "criterion", [NOW]),
        ("N;F;Reeks 2\n10;2e-6;1e-5\n100;3e-8;1e-7", "line2", "curve", [NOW, ((10, 1e-5), (100, 1e-7))]),
        ("N;Kans (f)\n" + A, "kind", "cumulative", [NOW]),
        ("N;Kans (f)\n" + A, "kind", "outcomes", [((10, 2.03e-6), (100, 3e-8))]),
        ("Aantal woningen;F\n" + A, "n", "Aantal woningen", [NOW]),
    ],
)
def test_doubt_is_a_question(text, key, answer, points):
    assert open_questions(read(read_curves, text)) == [key]
    assert [curve[2] for curve in curves(text, {key: answer})] == points


@pytest.mark.parametrize(
    ("text", "problem"),
    [
        ("N;F huidig;F plan\n10;1e-6;2e-6\n100;1e-8;#N/B", "Row 3: “#N/B”"),
        ("N;Huidig;Plan\n10;1e-6;#N/A\n100;1e-8;#N/A", "Row 2: “#N/A”"),
        (f"N;F\n{A}Err:502;#WAARDE!", "Row 4: “Err:502”"),
        (f"N;F\n#VERW!;#VERW!\n{A}", "Row 2: “#VERW!”"),
        ("N;10;100\nHuidig;2e-6;3e-8\nPlan;#DIV/0!;3e-8", "Row 3: “#DIV/0!”"),
        ("N;1O;100\nF;2e-6;3e-8", "Row 1: “1O”"),
        (f"N;F\n{A}N;F (× 10⁻⁶)\n10;0,5", "Row 4: This table has other columns or units"),
        ("N;F;N;F\n10;2e-6;10;3e-6\n100;3e-8;100;4e-8\n;;10;1e-6\n;;100;2e-8", "Row 4: N starts again"),
        ("N;Kans per uur\n" + A, "The column “Kans per uur” is not per year"),
    ],
)
def test_a_problem_names_its_row(text, problem):
    assert read(read_curves, text).problem.startswith(problem)


def test_unused_numbers_are_named():
    reading = read(read_curves, "N;F;Wind\n10;2e-6;0,5\n100;3e-8;0,2")
    assert len(reading.items) == 1
    assert reading.notes == ["Columns that were not used: Wind."]


def layouts(deaths, table):
    """Write curves, as {name: frequencies}, in each layout."""
    points = {name: list(zip(deaths, row, strict=True)) for name, row in table.items()}
    wide = [["N", *table], *zip(deaths, *table.values(), strict=True)]
    for rows in (
        wide,
        zip(*wide, strict=True),
        [["Situatie", "N", "F"], *([name, *point] for name in table for point in points[name])],
        [["Naam", "N", "F"], *([name * (n == deaths[0]), n, f] for name in table for n, f in points[name])],
        [row for name in table for row in ([name], ["N", "F"], *points[name])],
        [["N", "F"], *(point for name in table for point in points[name])],
    ):
        yield "\n".join(";".join(map(str, row)) for row in rows)


@pytest.mark.parametrize("count", [2, 3, 7, 50, 51])
def test_each_layout_gives_the_same_curves_up_to_the_limit(count):
    chance = random.Random(count)
    deaths = sorted(chance.sample(range(1, 900), chance.randint(2, 6)))
    table = {f"Variant {at}": sorted(chance.uniform(1e-9, 1e-5) for _n in deaths)[::-1] for at in range(count)}
    for text in layouts(deaths, table):
        if count > 50:
            assert read(read_curves, text).problem == "A file can hold at most 50 curves."
        else:
            assert [each[2] for each in curves(text)] == [tuple(zip(deaths, f, strict=True)) for f in table.values()]


def test_a_damaged_table_gives_curves_or_a_problem(cases=300):
    chance = random.Random(1)
    pieces = ["", "", "\n", "N", "F", "f", "OW", "#REF!", "Totaal", "0", "1.200", "1e-6", "2030", "(%)", "1e300", "-"]
    for _case in range(cases):
        cells = chance.choice(BOTH + ONE).replace("\n", ";\n;").split(";")
        for _change in range(chance.randint(1, 4)):
            at = chance.randrange(len(cells))
            cells[at : at + chance.randint(0, 2)] = [chance.choice(pieces)]
        reading = read(read_curves, ";".join(cells).replace(";\n;", "\n"))
        assert bool(reading.items) != bool(reading.problem)


@pytest.mark.parametrize("n", ["≥{}", ">= {}", "N ≥ {}", "{} of meer"])
def test_every_n_may_say_or_more(n):
    assert curves(f"N;F\n{n.format(10)};2e-6\n{n.format(100)};3e-8")[0][2] == NOW


def test_a_small_f_among_small_letters_is_cumulative_and_says_so():
    reading = read(read_curves, "n,f\n10,2e-6\n100,3e-8")
    assert reading.items[0].curve.points == NOW and "cumulative F" in reading.notes[0]
