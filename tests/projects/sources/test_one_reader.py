"""The field for points and the import read a text alike."""

import pytest
from django.core.exceptions import ValidationError
from django.utils import translation
from hypothesis import given, settings
from hypothesis import strategies as st

from projects.sources.curve_reader import read_curves
from projects.sources.forms import PointsField, checked_points
from tests.files import read
from tests.projects.sources.test_reading import POINTS, TABLES

PER_MILLION = "N\tF per miljoen jaar\n1\t0,9\n10\t0,5\n100\t0,01"
IN_FULL = [[1, 9e-7], [10, 5e-7], [100, 1e-8]]


def pasted(text, shape="line"):
    return checked_points(shape, PointsField().clean(text))


@pytest.mark.parametrize("name", [name for name, table in TABLES.items() if isinstance(table, str)])
def test_the_field_takes_every_table_that_the_import_takes(name):
    assert pasted(TABLES[name]) == [list(point) for point in POINTS]


def test_the_curve_form_applies_the_factor_in_a_header(case, planner):
    planner.save(case.project.url("curve", case.plant.pk, case.plan.pk), points=PER_MILLION)
    assert case.plant.curves.get(situation=case.plan).points == IN_FULL


@pytest.mark.parametrize(
    ("text", "steps"),
    [("N;f per scenario\n10;2E-6\n100;1E-6", [[10, 3e-6], [100, 1e-6]]), ("N;F (trapjes)\n10;2E-6", [[10, 2e-6]])],
)
def test_steps_are_not_taken_for_a_line(text, steps):
    assert pasted(text, "steps") == steps
    with translation.override("en"), pytest.raises(ValidationError, match="cannot be read as a line"):
        pasted(text)


@st.composite
def tables(draw):
    def one_of(*options):
        return draw(st.sampled_from(options))

    count = draw(st.integers(1, 4))
    deaths = one_of(["1", "10", "100", "1000"], ["10", "1.200", "2.000", "3.000"], ["1,500", "2,5", "≥ 30", "40"])
    frequencies = one_of(["0,9", "0,5", "0,01", "0"], ["2.3e-6", "1e-7", "1e-8", "1e-9"], ["1E-7", "2E-7", "-", "x"])
    names = one_of("F", "f", "Kans", "F per miljoen jaar", "F (× 10⁻⁶)", "F × 10^6", "F (%)", "F (steps)", "log F", "")
    rows = [["N", names]] * bool(names) + [list(pair) for pair in zip(deaths[:count], frequencies, strict=False)]
    extra, direction = one_of([], [], ["zie p. 4"], ["1E-9"]), one_of(1, -1)
    lines = [one_of("\t", "\t", "\t", " ").join(row[::direction] + extra) for row in rows]
    text = one_of("\n", "\r\n").join([one_of("", "Tabel 1", "Per miljoen jaar"), *lines, one_of("", "Bron: QRA")])
    return text.replace("\t", one_of("\t", ";", " | ", "  "))


@settings(max_examples=400)
@given(tables(), st.sampled_from(["nl", "en"]))
def test_pasted_and_imported_agree(text, language):
    imported = read(read_curves, text)
    with translation.override(language):
        if len(imported.items) == 1:
            curve = imported.items[0].curve
            assert pasted(text, curve.shape) == [list(point) for point in curve.points]
        else:
            with pytest.raises(ValidationError) as caught:
                pasted(text)
            # The field has nothing to choose from.
            assert not any(word in caught.value.messages[0] for word in ("Choose", "Kies"))
