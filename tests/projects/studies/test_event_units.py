import pytest

from projects.common.files.results import File, Options
from projects.studies.spatial.spreadsheet import read_events

PLAIN = ["Gebeurtenis", "Frequentie per km per jaar", "Afstand (m)", "Letaliteit buiten", "Overdag (%)"]


def read(head):
    return read_events(File("events.csv", (";".join(head) + "\nKnal;0,5;300;1;40").encode()), Options())


def test_the_units_of_the_template_are_read_as_they_stand():
    [event] = read(PLAIN).items
    assert (event.frequency, event.table, event.day_percent) == (0.5, [[300, 1, 1]], 40)


@pytest.mark.parametrize(
    ("column", "heading"), [(1, "Frequentie per miljoen jaar"), (2, "Afstand (km)"), (3, "Letaliteit buiten (%)")]
)
def test_another_unit_is_refused_by_name(column, heading):
    assert heading in read([*PLAIN[:column], heading, *PLAIN[column + 1 :]]).problem
