import pytest
from django.urls import reverse

from projects.sources import actions as sources
from tests import world

ON_THE_LINE = [(10, 1e-5), (1000, 1e-9)]  # ratio 1 and indicator 1
# Steps: up to 200 deaths at 5·10⁻⁸. Ratio 5·10⁻⁸ · 200² / 10⁻³ = 2; indicator (2 − 0.005) / (2 ln 10) / 2 = 0.217.
PEAK = [(200, 5e-8)]


def ranking(user, query=""):
    levels = world.Browser(user).get(reverse("monitoring") + query).context["levels"]
    return [(level.source.name, round(level.indicator, 3), round(level.ratio, 3)) for level in levels]


@pytest.fixture
def case(users):
    case = world.bare(users)
    case.curve(case.source(name="Piek", type="lpg_station"), case.plan, PEAK, "steps")
    case.wide = case.source(name="Breed", type="establishment")
    case.curve(case.wide, case.plan, ON_THE_LINE)
    case.source(name="Zonder", type="rail")
    return case


def test_the_indicator_and_the_ratio_rank_differently(case, users):
    assert ranking(users.planner) == [("Breed", 1, 1), ("Piek", 0.217, 2)]
    assert ranking(users.planner, "?by=ratio") == [("Piek", 0.217, 2), ("Breed", 1, 1)]
    assert ranking(users.planner, "?type=lpg_station") == [("Piek", 0.217, 2)]
    text = world.Browser(users.planner).text(reverse("monitoring"))
    assert "Breed ranks highest, with an indicator of 1 and a largest ratio of 1." in text


def test_the_ranking_follows_the_chosen_situation(case, users):
    safer = case.alternative("Veiliger")
    case.scale(case.wide, safer, n_factor=0.1)
    case.conclude(safer, "", "")
    assert [(name, ratio) for name, _indicator, ratio in ranking(users.planner)] == [("Piek", 2), ("Breed", 0.01)]


def test_nobody_sees_more_than_their_projects(case, users):
    assert [ranking(user) for user in (users.outsider, users.fire, users.administrator)] == [[], [], []]


def test_a_source_is_followed_over_versions_and_projects(users):
    def finalised(name, x, planner=users.planner):
        case = world.with_curves(type(users)(**vars(users) | {"planner": planner}), name)
        case.plant.x, case.plant.y = x, 400_000
        sources.save_source(planner, case.plant)
        world.weighed(world.signed(case)).finalise()
        return case

    first = finalised("Eerste", 112_000)
    first.scale(first.plant, first.safer, f_factor=0.2)
    first.conclude(first.safer, "Afweging.", "Verantwoord.")
    first.finalise()
    finalised("Zelfde fabriek", 112_010)
    finalised("Andere fabriek", 112_100)
    finalised("Van een ander", 112_000, users.outsider)
    response = world.Browser(users.planner).get(reverse("timeline", args=[first.plant.pk]))
    found = [(each.report.project.name, round(each.ratio, 3)) for each in response.context["reported_levels"]]
    assert found == [("Eerste", 0.55), ("Eerste", 0.22), ("Zelfde fabriek", 0.55)]
    assert "as it was on" in world.text_of(response)
