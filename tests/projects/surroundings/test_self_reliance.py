"""The site has PR 10⁻⁷ at 300 m, PR 10⁻⁸ at 500 m and its area of influence at 700 m."""

import re

import pytest
from django.utils import translation
from shapely import Point

from projects.surroundings.self_reliance import suggestion
from tests import world


def suggested(case, **options):
    """The suggested value or None, and all that is said."""
    with translation.override("en"):
        blocks = suggestion(case.plant, **options)
    titles = [getattr(block, "title", "") for block in blocks]
    value = next((float(title.split()[-1]) for title in titles if re.match(r"The map suggests \d", title)), None)
    return value, " ".join([*titles, *(block.text for block in blocks)])


def put(case, use, east, north=0):
    case.building(case.at(east, north), use, name="Het Voorbeeld", day=10, night=0)


@pytest.mark.parametrize("use", ["care", "school"])
@pytest.mark.parametrize(("east", "expected"), [(250, 0), (450, 0.2), (650, 0.2), (750, 1)])
def test_a_care_home_or_school_within_reach_gives_the_second_class(site, use, east, expected):
    put(site, use, east)
    value, text = suggested(site)
    assert value == expected
    assert ("names care homes and schools" in text) == (east == 650)


@pytest.mark.parametrize(("use", "expected"), [("meeting", 0.5), ("cells", 0.5), ("education", 1)])
def test_other_uses_do_not(site, use, expected):
    put(site, use, 650)
    assert suggested(site)[0] == expected


@pytest.mark.parametrize(("use", "north", "expected"), [("care", 150, 0.2), ("cells", 150, 0.5), ("care", 250, 1)])
def test_a_route_reaches_200_m(route, use, north, expected):
    case = route(pr_7=20, pr_8=60, influence_distance=900)
    put(case, use, 0, north)
    assert suggested(case)[0] == expected


@pytest.mark.parametrize(
    ("unknown", "use", "east", "expected"),
    [
        ("pr_7", "care", 50, 0),  # inside PR 10⁻⁶
        ("pr_7", "care", 250, None),
        ("pr_7", "care", 650, None),
        ("pr_7", "dwelling", 250, None),
        ("pr_8", "cells", 450, None),
        ("pr_8", "care", 450, 0.2),  # on either side of that contour
        ("pr_8", "dwelling", 450, None),
        ("influence_distance", "cells", 450, 0.2),
        ("influence_distance", "cells", 650, None),
    ],
)
def test_no_class_follows_from_a_contour_that_is_unknown(site, unknown, use, east, expected):
    setattr(site.plant, unknown, None)
    put(site, use, east)
    value, text = suggested(site)
    name = {"pr_7": "PR 10⁻⁷", "pr_8": "PR 10⁻⁸", "influence_distance": "Area of influence"}[unknown]
    assert value == expected
    assert (f"not known here ({name}" in text) == (expected is None)


def test_those_who_were_found_are_named_also_without_a_class(site):
    site.plant.pr_7 = site.plant.pr_8 = None
    put(site, "care", 250)
    assert "Het Voorbeeld" in suggested(site)[1]


@pytest.mark.parametrize(("east", "expected"), [(250, 0), (450, 0.2), (650, 0.5), (750, None)])
def test_an_incomplete_map_shows_no_absence(site, east, expected):
    put(site, "cells", east)
    value, text = suggested(site, is_complete=False)
    assert value == expected
    assert ("may be lower" in text) == bool(expected)
    assert "may be lower" not in suggested(site)[1]


def test_a_building_of_unknown_use_may_be_a_care_home(site):
    put(site, "unknown", 600)
    value, text = suggested(site)
    assert value is None and "It is not known what “Het Voorbeeld" in text
    put(site, "cells", 650)
    value, text = suggested(site)
    assert value == 0.5 and "may be lower" in text


def test_the_prescribed_area_around_lpg_is_not_the_limit_of_lethality(users):
    case = world.bare(users)
    case.plant = case.source(name="Station", type="lpg_station", pr_7=60, pr_8=120)
    case.place(case.plant, Point(155_000, 463_000))
    case.building(Point(155_200, 463_000), "care", day=10, night=10)
    value, text = suggested(case)
    assert value is None and "beyond the prescribed area" in text
