"""A type of source is one entry. These tests fail on a gap in it, and on code that goes round it."""

import ast
from pathlib import Path

import pytest
from django.conf import settings
from shapely import LineString, Point

from calculations import threshold
from calculations.fn_curve import Kind
from projects.law.distances import FIXED_ZONES, Standard
from projects.law.old_law import DECREES
from projects.mkba.catalogue.entries import national
from projects.regions.references import REFERENCES
from projects.sources.types import OTHER_DISTANCES, PR_DISTANCES, SOURCE_TYPES
from projects.studies.methods import METHODS
from tests import world


@pytest.mark.parametrize("key", SOURCE_TYPES)
def test_an_entry_is_whole(key):
    entry = SOURCE_TYPES[key]
    assert entry.decree in DECREES
    assert (entry.shapes == ("line",)) == (entry.orientation == Kind.TRANSPORT)
    assert entry.shapes and set(entry.shapes) <= {"point", "line", "polygon"}
    assert set(entry.fields) <= {"x", "y", "standard", *PR_DISTANCES, *OTHER_DISTANCES}
    assert entry.scenarios and set(entry.scenarios) <= set(
        threshold.scenario_types(entry.orientation or Kind.ESTABLISHMENT)
    )
    assert set(entry.methods) <= set(METHODS)
    for zones in (entry.zones, *(FIXED_ZONES[standard] for standard in entry.standards)):
        assert set(filter(None, zones.values())) <= set(REFERENCES)
    own_measures = [measure for measure in national().values() if len(measure.source_types) < len(SOURCE_TYPES)]
    assert not entry.has_rules or any(key in measure.source_types for measure in own_measures)


def test_every_method_and_every_fixed_distance_belongs_to_a_type():
    assert {key for entry in SOURCE_TYPES.values() for key in entry.methods} == set(METHODS)
    assert {key for entry in SOURCE_TYPES.values() for key in entry.standards} == set(Standard.values)


@pytest.mark.parametrize("key", SOURCE_TYPES)
def test_a_source_of_each_type_reaches_a_signed_draft(users, planner, key):
    case = world.bare(users, regime="old_law")
    source = case.source(name="Bron", type=key, orientation="" if SOURCE_TYPES[key].orientation else "establishment")
    case.place(
        source, LineString([(150_000, 463_000), (160_000, 463_000)]) if source.is_route else Point(155_000, 463_000)
    )
    case.building(Point(155_000, 463_050), "dwelling", dwellings=1)
    for situation in (case.baseline, case.plan):
        case.curve(source, situation, world.PLAN)
    case.ask(source, source.possible_scenarios[:1])
    case.score(source, source.possible_scenarios[0], (0, 0, 0, 0), world.REASONS)
    case.sign(source)
    assert "The fire service has no objection." in planner.text(case.project.url("draft"))


def test_nothing_else_compares_with_the_key_of_a_type():
    keys, places = set(SOURCE_TYPES) - {"other"}, []  # That word is also a use, and a place to park.
    for path in (path for folder in ("projects", "grisk") for path in Path(settings.ASSETS_DIR, folder).rglob("*.py")):
        for node in ast.walk(ast.parse(path.read_text("utf-8"))):
            if isinstance(node, ast.Compare | ast.MatchValue):
                constants = {part.value for part in ast.walk(node) if isinstance(part, ast.Constant)}
                places += [f"{path}:{node.lineno}"] if constants & keys else []
    assert not places
