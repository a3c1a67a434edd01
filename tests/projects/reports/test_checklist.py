import pytest
from django.utils import translation
from shapely import LineString, Point, box

from projects.advice.sign_off import sign_off_of
from projects.common.errors import Refused
from projects.dossiers.models import Project
from projects.reports.data import ReportData
from projects.surroundings.uses import NewObject
from tests import world

X, Y = 155_000, 463_000


def checklist(case):
    return ReportData(Project.objects.get(pk=case.project.pk)).checklist


def states(case):
    return {item.topic: item.state for item in checklist(case).items}


def old_law(users, *types, decision="plan"):
    case = world.bare(users, regime="old_law", decision=decision)
    case.sources = [case.source(name=each, type=each, orientation="establishment") for each in types]
    return case


def with_ratios(case, before, after):
    """For a route, whose orientation value at 10 deaths is 10⁻⁴."""
    for situation, ratio in ((case.baseline, before), (case.plan, after)):
        case.curve(case.sources[0], situation, [(10, ratio * 1e-4)], "steps")
    return case


BEVI_12 = "a density, b risk, c future_measures, d response, e self_rescue, 3 advice"
BEVI_13 = (
    "a density, b risk, c operator_measures, d decision_measures, e permit_conditions, f alternatives, "
    "g future_measures, h response, i self_rescue, 3 advice"
)
BEVT = "a response, b self_rescue, a density, b risk, c decision_measures, d alternatives, 9 advice"
BEVB = "a density, b risk, c operator_measures, d alternatives, e future_measures, f response, g self_rescue, 2 advice"


@pytest.mark.parametrize(
    ("type", "decision", "title", "parts", "is_choice"),
    [
        ("lpg_station", "permit", "Bevi, article 12", BEVI_12, False),
        ("establishment", "plan", "Bevi, article 13", BEVI_13, False),
        ("categorial", "project_decision", "Bevi, article 13", BEVI_13, True),
        ("other", "plan", "Bevi, article 13", BEVI_13, True),
        ("rail", "plan", "Bevt, articles 7 to 9", BEVT, False),
        ("water", "permit", "Bevt, articles 7 to 9", BEVT, True),
        ("pipeline", "plan", "Bevb, article 12", BEVB, False),
    ],
)
def test_the_list_follows_the_source_and_the_decision(users, type, decision, title, parts, is_choice):
    with translation.override("en"):
        [(article, _sources)] = checklist(old_law(users, type, decision=decision)).articles
    assert (article.title, ", ".join(f"{x.number[-1]} {x.topic}" for x in article.parts)) == (title, parts)
    assert ("grisk's choice" in article.scope) == is_choice


def test_what_several_articles_ask_is_asked_once(users, planner):
    case = old_law(users, "establishment", "road", "pipeline")
    assert len(checklist(case).items) == 10
    assert "Bevi 13, item i; Bevt 7, item b; Bevb 12, item g" in planner.text(case.project.url("justification_draft"))


@pytest.mark.parametrize(
    ("type", "before", "after", "is_offered"),
    [
        ("road", 0.01, 0.1, True),
        ("road", 0.01, 0.11, False),
        ("road", 0.5, 0.55, True),
        ("pipeline", 0.5, 0.55, False),
        ("pipeline", 0.5, 0.54, True),
        ("road", 1, 1.01, False),
    ],
)
def test_a_short_cut_is_offered_only_where_the_figures_allow_it(users, type, before, after, is_offered):
    assert ("optional" in states(with_ratios(old_law(users, type), before, after)).values()) == is_offered


def test_a_short_cut_needs_reasons_and_lapses_with_the_figures(users, planner):
    case = with_ratios(old_law(users, "road"), 0.01, 0.05)
    assert states(case)["alternatives"] == "open"
    planner.save(case.project.url("justification_draft"), short_route="Ver onder 0,1.", save="")
    assert set(states(case)) == {"short_route", "response", "self_rescue", "advice"}
    assert planner.text(case.project.url("draft")).count("Skipped, with reasons") == 4
    assert states(with_ratios(case, 0.01, 0.5))["alternatives"] == "open"
    assert "short_route" not in states(case)


def test_a_short_cut_spares_nothing_that_another_article_asks(users):
    case = with_ratios(old_law(users, "pipeline", "road"), 0.01, 0.05)
    case.answer(short_pipeline="Ver onder 0,1.")
    assert "operator_measures" not in states(case) and states(case)["alternatives"] == "open"


@pytest.mark.parametrize(("distance", "is_asked"), [(200, True), (201, False)])
def test_article_8_holds_within_200_metres(users, distance, is_asked):
    case = old_law(users, "rail")
    case.place(case.sources[0], LineString([(X - 500, Y), (X + 500, Y)]))
    case.area("plan", box(X, Y + distance, X + 10, Y + 300))
    assert ("density" in states(case)) == is_asked


def test_the_density_comes_from_the_map(users, planner):
    case = world.bare(users, regime="old_law")
    case.source(name="Fabriek", type="establishment", x=X, y=Y, influence_distance=100)
    case.building(Point(X + 50, Y), "office", day=30, night=0)
    assert states(case)["density"] == "open"  # the surroundings are not on the map
    case.building(Point(X, Y + 50), "dwelling", "baseline plan", day=33, night=66)
    case.building(Point(X, Y + 101), "dwelling", "baseline plan", day=500, night=500)
    assert states(case)["density"] == "open"  # Drawn buildings do not show that there are no others.
    case.existing([NewObject(Point(X, Y + 900), "dwelling", dwellings=1)], "Fictief", world.EVERYWHERE)
    assert states(case)["density"] == "from_project"
    # π · 100² m² is 3.14 ha: 63 / 3.14 = 20 and 66 / 3.14 = 21.
    expected = "63 persons by day and 66 at night. Over 3.1 ha, that is 20 and 21 per hectare."
    assert expected in planner.text(case.project.url("justification_draft"))


def test_the_map_fills_only_what_it_can_show(users, planner):
    case = world.bare(users)
    plant = case.source(name="Fabriek", type="establishment", x=X, y=Y, pr_6=40, fire_distance=60)
    case.area("plan", box(X + 500, Y, X + 550, Y + 50))
    topics = ("pr_limit", "pr_standard", "voorschriftengebied", "protection")
    assert [states(case)[key] for key in topics] == ["from_project", "from_project", "open", "open"]
    planner.save(case.project.url("source", plant.pk), explosion_distance="160", toxic_distance="600")
    assert [states(case)[key] for key in topics] == ["from_project"] * 3 + ["open"]

    case.answer(pr_limit="Er ligt niets binnen de contour.")
    case.building(Point(X + 30, Y), "childcare", name="Opvang", day=20, night=0)
    assert states(case)["pr_breach"] == "open"
    text = planner.text(case.project.url("justification_draft"))
    assert "break the limit: Opvang." in text and "must be and is designated" in text and "must therefore" in text


def test_the_lpg_distances_of_the_bal_clear_nothing(users):
    case = world.bare(users)
    case.source(name="Tankstation", type="lpg_station", x=X, y=Y, standard="lpg_small")
    case.area("plan", box(X + 30, Y, X + 50, Y + 50))
    assert states(case)["pr_limit"] == "open"


def test_an_open_item_shows_everywhere_and_stops_finalising(case, planner):
    world.weighed(world.signed(case))
    url = case.project.url
    planner.save(url("justification_draft"), pr_limit=" \n", save="")
    assert f'href="{url("justification_draft")}#field-pr_limit"' in planner.get(url("report")).content.decode()
    assert "This item is still open." in planner.text(url("draft"))
    with pytest.raises(Refused, match="PR 10⁻⁶"):
        case.finalise()
    assert "Name the contour" in planner.text(url("justification_draft"))
    planner.save(url("justification_draft"), pr_limit="Er ligt niets binnen de contour.", save="")
    assert sign_off_of(case.plant).is_signed and not checklist(case).open


def test_drafted_sentences_follow_the_project_and_words_cannot_replace_them(case, planner):
    url = case.project.url("justification_draft")
    assert "rises from 0.4 to 1.1 times" in planner.text(url)
    case.curve(case.plant, case.plan, world.BASELINE)
    assert "stays at 0.4 times" in planner.text(url)
    case.source(name="Weg", type="road")
    case.answer(risk="Het valt mee.")
    assert states(case)["risk"] == "open"


def test_words_are_kept_when_the_list_changes_meanwhile(case, planner):
    url = case.project.url("justification_draft")
    opened = planner.form(url)
    planner.save(case.project.url("project_edit"), regime="old_law")
    planner.save(url, opened, medical_aid="Niet kwijt.", save="")
    assert case.project.answers.get().text == "Niet kwijt."
