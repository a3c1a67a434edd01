import pytest
from django.utils import translation

from projects.advice import snapshots

PLACES = {"0758": "Breda"}
HIDDEN = "Changed by less than the rounded figures show"


def snapshot(deaths=65.99, by_day=115.2):
    return {
        "municipality": "0758",
        "source": {"type": "lpg_station"},
        "curves": {"plan": {"shape": "steps", "points": [[deaths, 2.883456e-8]]}},
        "map": {"mark": "0" * 12, "baseline": [0, 0, 0], "plan": [1, by_day, 2.4]},
        "scenarios": [],
        "special": [],
        "scores": {},
    }


def changed(**figures):
    with translation.override("en"):
        return {change.label: change for change in snapshots.changes_between(snapshot(), snapshot(**figures), PLACES)}


def test_deaths_and_persons_are_whole():
    listed = changed(deaths=80.4, by_day=130.7)
    curve = listed["Project situation: FN curve"]
    assert curve.before.endswith("N = 66: F = 2.88·10⁻⁸") and curve.after.endswith("N = 80: F = 2.88·10⁻⁸")
    assert listed["Project situation: population"].after == "Objects: 1. Persons: 131 by day, 2.4 at night."
    assert HIDDEN not in [change.after for change in listed.values()]


@pytest.mark.parametrize(("figures", "part"), [({"deaths": 66.01}, "FN curve"), ({"by_day": 115.3}, "population")])
def test_a_change_that_rounding_hides_is_still_listed(figures, part):
    assert list(changed(**figures).values()) == [(f"Project situation: {part}", "", HIDDEN)]
