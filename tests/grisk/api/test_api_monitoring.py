import pytest

from projects.monitoring.models import Level
from tests import world
from tests.grisk.api.caller import Caller


def test_the_ranking_counts_the_unknown_apart_and_hides_the_projects_of_others(users):
    case, api = world.with_curves(users), Caller(users.planner)
    unknown = api.post(f"projects/{case.project.pk}/sources/", name="Onbekend", type="establishment")["id"]
    Level.objects.update(caveats=None)  # Release 0.1.0 left it so.
    ranking = api.get("monitoring/ranking/?by=ratio")
    (level,) = ranking["results"]
    # At N = 50 the orientation value is 4e-7. The plan has 4.4e-7 there, and the baseline 1.6e-7.
    assert (level["source"]["id"], level["ratio"]) == (case.plant.pk, pytest.approx(1.1))
    assert level["baseline_ratio"] == pytest.approx(1.6e-7 / 4e-7)
    assert level["caveats"] == Level.objects.get().caveats["en"]
    assert (ranking["unranked"], [source["id"] for source in api.all("monitoring/unranked/")]) == (1, [unknown])
    for empty in api.get("monitoring/ranking/?type=rail"), Caller(users.outsider).get("monitoring/ranking/"):
        assert (empty["count"], empty["unranked"]) == (0, 0)
    assert api.error("GET", "monitoring/ranking/?by=name") == (400, "invalid", "by")
