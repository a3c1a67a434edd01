"""What a deletion tells beforehand, and what it leaves behind."""

import pytest
from django.utils import translation
from shapely import Point

from projects.advice import actions as advice
from projects.common.errors import Refused
from projects.dossiers import actions, deleting
from projects.dossiers.models import Situation
from projects.regions.models import RegionChange
from projects.sources.models import Source
from projects.studies.methods import METHODS
from tests import world
from tests.projects.transfer import support

HISTORY = f"/regions/{world.REGION}/history/"


@pytest.mark.parametrize("model", [Source, Situation])
def test_every_model_that_goes_or_changes_with_it_has_its_words(model):
    """Add the model to `NAMED` in projects/dossiers/deleting.py."""
    assert {each._meta.label for each, _lookup in deleting.reached(model)} == set(deleting.NAMED[model._meta.label])


def test_all_that_goes_with_a_source_or_an_alternative_is_named(users, planner):
    with support.small_report_files():
        case = support.rich(users)
    key, here = case.smaller.key, Point(support.X, support.Y + 90)
    case.building(here, "school", key, name="School", pupils=100)
    case.building(here, "office", f"baseline {key}", name="Ook elders", floor_area=100)
    case.study(
        case.plant, "hand-method", plots=[METHODS["hand-method"].example.to_json()["plots"][0] | {"presence": [key]}]
    )
    with translation.override("en"):
        plant, station, safer, smaller = (
            deleting.consequences(type(each).objects.get(pk=each.pk))
            for each in (case.plant, case.station, case.safer, case.smaller)
        )
    assert plant == [
        "Its FN curves are deleted, in: “Baseline”, “Project situation”, “Veiliger”.",
        "All that was entered for 1 method is deleted.",
        "Its governing scenarios and the request for advice are deleted.",
        "The fire service's scores and their reasons are deleted.",
        "The signature of “Fire” is deleted. The report keeps the last advice and its scores.",
        "The scores that were proposed for “Veiliger” are deleted.",
        "These measures stay, with their costs, but no longer serve this source: “Muur”.",
        "It no longer shows in the monitoring.",
    ]
    for words in ("3 methods", "calculation on the map", "PR 10⁻⁶", "room to build"):
        assert words in " ".join(station)
    assert safer == [
        "It is the situation chosen in the report. You will have to choose another, and reread your reasoning.",
        "Its FN curves are deleted, for: “Fabriek”, “Tankstation”.",
        "The scores that were proposed for “Fabriek” are deleted.",
        "Its effects in the MKBA and their reasons are deleted.",
        "Its choice of measures is deleted. The measures themselves stay: “Muur”.",
    ]
    assert smaller == [
        "Its FN curves are deleted, for: “Tankstation”.",
        "Its effects in the MKBA and their reasons are deleted.",
        "1 object exists only in this alternative, and will count nowhere: “School”.",
        "In the methods for “Fabriek”, these rows exist only in this alternative, and will count nowhere: "
        "“without a name”.",
        "Its own layout of the LPG station “Tankstation” is lost.",
        "The map of the room to build has to be made again.",
    ]
    assert " ".join(safer) in planner.text(case.project.url("situation_delete", case.safer.pk))


def test_nothing_is_named_that_is_not_there(case):
    assert deleting.consequences(case.alternative("Leeg")) == []
    assert deleting.consequences(case.source(name="Weg", type="road")) == []


@pytest.mark.parametrize("source_goes_first", [False, True])
def test_deleting_a_signed_project_leaves_a_line_in_the_region(case, users, planner, administrator, source_goes_first):
    world.signed(case)
    if source_goes_first:
        advice.delete_source(users.planner, case.plant)
    assert "The region's history will name this project" in planner.text(case.project.url("project_delete"))
    planner.save(case.project.url("project_delete"))
    text = administrator.text(HISTORY)
    assert "Project with signed advice deleted: Fictief plan (Breda) Planner ·" in text
    assert "Advice signed: Fabriek Fire (fire@example.org)" in text and "Fictief advies" not in text
    assert "Advies ondertekend: Fabriek" in world.Browser(users.administrator, "nl").text(HISTORY)


def test_an_unsigned_project_and_a_refused_deletion_leave_none(case, users):
    actions.delete_project(users.planner, world.scored(world.with_curves(users)).project)
    with support.small_report_files():
        world.weighed(world.signed(case)).finalise()
    with pytest.raises(Refused):
        actions.delete_project(users.planner, case.project)
    assert not RegionChange.objects.exists()
