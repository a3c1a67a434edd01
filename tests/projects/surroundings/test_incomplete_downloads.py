import json
from dataclasses import replace

import pytest

from projects.advice.sign_off import sign_off_of
from projects.common.files.results import Incomplete
from projects.dossiers.models import Project
from projects.studies.source_results import source_results
from projects.surroundings import actions, choosing, downloads
from projects.surroundings.downloads import Download
from projects.surroundings.importing.storing import store_population, store_shapes
from projects.surroundings.readers.geometry import Shape
from projects.surroundings.uses import NewObject
from tests import world
from tests.projects.studies.gaps import finish, gaps, state, summary
from tests.projects.surroundings.conftest import at
from tests.projects.surroundings.test_imev import HERE, station, thing
from tests.projects.transfer.support import exported, imported

PART = Incomplete(3, 740)
SAID = "The download “deel.csv” holds only 3 of 740 objects."


def told(project):
    results = source_results(Project.objects.get(pk=project.pk))
    return [caveat.text for caveat in results[0].verdict().caveats if caveat.kind == "incomplete_download"]


def cut_short(read):
    return lambda file, options: replace(read(file, options), incomplete=PART)


@pytest.fixture
def case(site, planner):
    planner.save(
        planner.save(
            site.project.url("curve_import", site.plant.pk), text="N;F huidig;F plan\n10;1E-8;2E-8\n20;1E-9;2E-9"
        ).url,
        tool="Fictief",
    )
    return site


def load(case, batch, incomplete=None, completes=(), size=10, **given):
    given |= {"situations": ["baseline", "plan"], "origin_date": "2026-01-01"}
    objects = [NewObject(at(0, 0, size), given=(1, 2))]
    store_population(case.planner, case.project, objects, Download("deel.csv", batch, incomplete, completes), given)


def test_an_incomplete_population_blocks_and_travels(case, planner):
    house = {"type": "Feature", "properties": {"personen": 4}, "geometry": at(0, 0).__geo_interface__}
    content = json.dumps({"type": "FeatureCollection", "numberMatched": 740, "features": [house] * 3})
    text = planner.text(page := planner.upload(case.project.url("population_import"), "deel.json", content))
    assert text.count("it holds 3 of 740 objects") == 1 and "holds everyone" not in text
    planner.save(page, origin="deel.csv", is_complete="on")
    world.run_jobs()
    assert not case.project.coverage.exists() and gaps(case.plant) == ["incomplete_download"]
    assert SAID in planner.text(case.project.url("population"))
    state(case, planner, "De rest ligt ver weg.")
    finish(case)
    assert SAID in summary(case, planner) and sign_off_of(case.plant).signature.snapshot["downloads"]
    copy = imported(case.planner, exported(case.planner, case.project))
    assert told(copy) == [f"{SAID} People may be missing from the map."] and not gaps(copy.sources.get())
    actions.delete_batch(case.planner, case.project, case.project.downloads.get().batch, "")
    assert not told(case.project)


def test_the_caveat_goes_with_the_rest_and_returns_without_it(case):
    load(case, "a", PART, is_complete=True)
    assert not case.project.coverage.exists()
    first = [case.project.downloads.get().pk]
    actions.estimate_population(case.planner, case.project, at(-50, -50, 200), 10)
    load(case, "unrelated", size=100)
    assert told(case.project)
    for rest in (
        {"is_complete": True, "size": 100},
        {"completes": first},
        {"completes": first, "incomplete": Incomplete(737, 740)},
    ):
        load(case, "b", **rest)
        assert not told(case.project)
        actions.delete_batch(case.planner, case.project, "b", "")
        assert len(told(case.project)) == 1
    load(case, "c", Incomplete(736, 740), first)
    assert len(told(case.project)) == 2


def test_incomplete_shapes_warn_until_they_are_removed(case):
    given = {"target": "plan", "source": None, "skip": False}
    world.signed(case, case.plant)
    assert "downloads" not in sign_off_of(case.plant).signature.snapshot
    store_shapes(case.planner, case.project, [Shape(1, "", at(0, 0), "")], Download("deel.csv", "a", PART), given)
    assert told(case.project)[0].startswith(SAID) and not gaps(case.plant)
    assert told(imported(case.planner, exported(case.planner, case.project))) == told(case.project)
    actions.delete_area(case.planner, case.project.areas.get())
    assert not told(case.project)


def test_an_incomplete_imev_file_warns_while_its_sources_stay(case, planner, monkeypatch):
    monkeypatch.setattr(choosing, "read_imev", cut_short(choosing.read_imev))
    content = json.dumps(station(thing("Vulpunt", HERE)))
    planner.save(planner.upload(case.project.url("imev_import"), "deel.json", content), chosen=["0"])
    copy = imported(case.planner, exported(case.planner, case.project))
    assert "Risk sources may be missing" in planner.text(case.project.url("zones"))
    assert len(downloads.still_open(Project.objects.get(pk=copy.pk))) == 1
    case.project.sources.exclude(pk=case.plant.pk).delete()
    assert not told(case.project)


@pytest.mark.parametrize("target", ["plan", "new establishment"])
def test_the_warning_returns_when_the_rest_of_the_shapes_or_sources_goes(case, target):
    def store(name, *download):
        given = {"target": target, "source": None, "skip": False}
        shapes = [replace(Shape(1, "", at(0, 0), ""), name=name)]
        store_shapes(case.planner, case.project, shapes, Download("deel.csv", name, *download), given)

    store("a", PART)
    first = [case.project.downloads.get().pk]
    brought = case.project.areas if target == "plan" else case.project.sources
    for name, incomplete in (("b", None), ("c", Incomplete(737, 740))):
        store(name, incomplete, first)
        assert not told(case.project)
        if not incomplete:
            assert not told(imported(case.planner, exported(case.planner, case.project)))
        brought.get(name=name).delete()
        assert [text.startswith(SAID) for text in told(case.project)] == [True]
    store("d", None, first)
    brought.get(name="a").delete()
    assert not told(case.project)
