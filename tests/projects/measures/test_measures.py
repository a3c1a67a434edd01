"""Measures without an MKBA, against hand sums.

The station has 1,000 m³ a year. The plan puts 100 persons by day and 200 at night 90 m from the fill point, where every
BLEVE kills all. With f for the chance of any BLEVE, F(200) = 0.56 f, and the ratio to 10⁻³/N² is 0.56 f · 200² / 10⁻³.
Half the throughput halves that, and half the people leave a quarter. Unloading by day leaves f · 100² / 10⁻³.
"""

import pytest
from django.utils import translation
from shapely import LineString, Point, box

from projects.advice.assessment import assess_project
from projects.advice.models import Signature
from projects.advice.sign_off import sign_off_of
from projects.common.errors import Refused
from projects.dossiers.actions import delete_situation
from projects.dossiers.models import Project
from projects.measures.actions import save_choices
from projects.measures.changes import DAY, DENSITY, DISTANCE, PRESENCE, THROUGHPUT, UNLOADING
from projects.measures.forms import MeasuresForm
from projects.measures.results import alternative_of, measures_of, offered, project_measures, taken_words
from projects.mkba.catalogue.entries import national
from projects.mkba.catalogue.models import RegionalMeasure
from projects.mkba.weighing import Weighing
from projects.studies.source_results import result_of
from projects.surroundings.actions import save_object
from projects.surroundings.population import COPY_BATCH
from projects.surroundings.project_map import ProjectMap
from projects.surroundings.uses import NewObject
from tests import world

X, Y = 155_000, 463_000
PIPE = {"model": "gas-pipeline", "diameter_inch": 36, "pressure_bar": 66.2}
RAIL = {"model": "rail", "amounts": {"A": 4000, "B2": 2000, "C3": 1000}}
PERIODS = [{"name": "Dag", "percent": 44, "counts_as": "day"}, {"name": "Nacht", "percent": 56, "counts_as": "night"}]


@pytest.fixture(autouse=True)
def in_english():
    with translation.override("en"):
        yield


def by_a_station(users, neighbours=(), use="dwelling"):
    case = world.bare(users)
    case.existing([NewObject(Point(X + 900, Y), "dwelling", dwellings=1), *neighbours], "Fictief", world.EVERYWHERE)
    case.flats = case.building(Point(X, Y + 90), use, day=100, night=200)
    case.plant = case.source(name="Station", type="lpg_station", x=X, y=Y)
    case.study(case.plant, "lpg", from_map=True, objects=[], periods=PERIODS)
    return case


def by_a_route(users, model, shape, use, **amounts):
    case = world.bare(users)
    case.existing([NewObject(Point(X + 900, Y + 300), "dwelling", dwellings=1)], "Fictief", world.EVERYWHERE)
    case.building(shape, use, **amounts)
    kind = "rail" if model is RAIL else "gas_pipeline"
    line = LineString([(X - 1500, Y), (X + 1500, Y)])
    case.plant = case.source(name="Bron", type=kind, details={"model": model}, shape=line.wkb)
    case.run_jobs()
    return case


def take(case, amounts):
    save_choices(
        case.planner, case.project, dict.fromkeys(amounts, (True, "")), {k: v for k, v in amounts.items() if v}
    )
    case.run_jobs()


def ratios(case):
    """Give the ratio of the plan, and that of the situation that is decided."""
    result = result_of(case.plant)
    return result.comparison.plan.figures.max_ratio, result.comparison.of(result.decided).figures.max_ratio


def choice(case, key):
    return project_measures(case.project).choice(key)


def weighing(case):
    return Weighing(case.project, assess_project(case.project))


@pytest.mark.parametrize(
    ("key", "amount", "share"),
    [(THROUGHPUT, 500, 0.5), (DENSITY, 50, 0.25), (UNLOADING, DAY, 0.25 / 0.56), (PRESENCE, DAY, 0.25 * 0.44 / 0.56)],
)
def test_the_effect_that_is_shown_is_that_of_the_alternative(users, key, amount, share):
    case = by_a_station(users, use="meeting")
    take(case, {key: amount})
    plan, decided = ratios(case)
    [effect] = choice(case, key).effects
    assert decided == pytest.approx(plan * share) and (effect.before, effect.after) == pytest.approx((plan, decided))


def test_measures_make_one_alternative_that_follows_the_plan_and_goes_without_a_trace(users):
    case = by_a_station(users)
    before = list(case.project.population.values()), case.plant.studies.get().data
    take(case, {THROUGHPUT: 500, DENSITY: 50})
    plan, decided = ratios(case)
    assert decided == pytest.approx(plan / 8) and case.project.afresh().alternatives == [alternative_of(case.project)]
    with pytest.raises(Refused, match="Untick"):
        delete_situation(users.planner, alternative_of(case.project))

    for night in (400, 200):
        case.flats.night = night
        save_object(users.planner, case.flats)
        assert ratios(case)[1] == pytest.approx(plan / 8 * (night / 200) ** 2)

    form = MeasuresForm({}, case.project)
    assert form.is_valid()
    form.save(users.planner)
    assert not case.project.afresh().alternatives and not measures_of(case.project)
    assert list(case.project.population.values()) == before[0]
    assert case.plant.studies.get().data == before[1] | {"changes": {}}
    assert [change.after for change in case.project.history.first().changes] == [
        "Not decided; at most 500 m³ per year",
        "Not decided; 50% of the plan",
    ]


def test_an_exception_is_stated_of_the_plans_object_and_holds_for_its_copy(users, planner):
    case = by_a_station(users)
    case.source(name="Fabriek", type="establishment", x=X, y=Y + 100, pr_6=50)
    take(case, {DENSITY: 50})
    url, field = case.project.url("legal_exceptions"), f"object_{case.flats.pk}"
    assert list(planner.get(url).context["form"].fields) == [field]
    planner.save(url, **{field: "tied"})
    project = case.project.afresh()
    assert project.decided() == alternative_of(project)
    assert project.population.get(batch=COPY_BATCH).exception == "tied"
    assert not any(finding.is_barred for finding in ProjectMap(project).screening(project.decided()).findings)


def test_a_situation_that_the_planner_chose_goes_first(users):
    case = world.signed(by_a_station(users))
    case.conclude(case.plan, "Afweging.", "Conclusie.")
    take(case, {DENSITY: 50})
    assert alternative_of(case.project) and case.project.afresh().decided() == case.plan


def test_more_distance_names_what_is_kept_and_says_when_it_does_not_fit(users):
    case = by_a_station(users, [NewObject(Point(X, Y - 90), "dwelling", dwellings=1)])
    case.area("plan", box(X - 20, Y + 80, X + 20, Y + 120))
    assert choice(case, DISTANCE).amount == 25  # At 115 m the emptiest tanker no longer reaches them.
    assert "at least 115 m from the fill point of “Station”" in choice(case, DISTANCE).rule
    assert "plan area" not in choice(case, DISTANCE).effect
    take(case, {DISTANCE: 70})
    assert ratios(case)[1] == 0 and "no longer fit inside the plan area" in choice(case, DISTANCE).effect
    assert "effect is not reached" in world.Browser(users.planner).text(case.project.url("plan_measures"))


def test_no_measure_voids_a_signature(users):
    """The copy is the 31st object within reach, and above 30 the steps sum them in another way."""
    houses = [NewObject(Point(X + 98, Y + index).buffer(7), "dwelling", dwellings=7) for index in range(29)]
    case = world.signed(by_a_station(users, houses))
    take(case, {DISTANCE: 20, DENSITY: 60, THROUGHPUT: 400})
    sign_off = sign_off_of(case.plant)
    assert sign_off.is_signed and not sign_off.needs_new_advice and sign_off.result.decided.is_alternative


def test_a_typed_curve_and_a_gap_give_no_effect(users):
    case = by_a_station(users)
    case.building(Point(X, Y - 50), "unknown")
    assert choice(case, DENSITY).effect == ""
    case = world.with_curves(users)
    case.building(Point(X, Y), "dwelling", dwellings=41)
    assert choice(case, DENSITY).effect == "" and choice(case, DENSITY).rule.endswith("than: 30 dwellings.")


def test_an_upper_bound_shows_only_deaths(users):
    case = by_a_route(users, PIPE, Point(X, Y + 90), "school", day=400, night=0)
    assert choice(case, DENSITY).effect == "The worst accident goes from about 400 to 300 deaths."
    assert choice(case, DISTANCE).amount == 100  # All die within 180 m.
    keys = [entry.key for entry in offered(case.project)]
    assert {"pipeline-cover", "supervised-digging"} <= set(keys) and "exclude-vulnerable-uses" not in keys[:5]


def test_a_score_is_named_before_the_signature_and_moves_the_threshold_after_it(case, users):
    assert choice(case, "escape-routes").score_effect == "This bears on: self-reliance."
    world.signed(case, classes=(1, 1, 1, 2))
    assert choice(case, "escape-routes").score_effect.startswith("With Z one class better (not signed): from ")
    world.signed(other := world.with_curves(users), classes=(2, 1, 1, 2))
    signed, better = (weighing(row).assessments[0].scenarios[0].plan.result.max_ratio for row in (case, other))
    assert f"from {signed:.2g} to {better:.2g} times" in choice(case, "escape-routes").score_effect


def test_every_measure_that_a_plan_secures_has_a_rule_in_both_languages():
    for entry in national().values():
        assert bool(entry.rule.nl) == bool(entry.rule.en) == ("omgevingsplan" in entry.securing.en), entry.key
        assert "{" not in entry.draft_rule()


def test_a_regional_measure_has_its_own_rule_and_outlives_its_withdrawal(case):
    traits = {"scenarios": ["bleve"], "source_types": ["establishment"], "takers": ["municipality"], "works_on": ["b"]}
    own = RegionalMeasure.objects.create(
        region=case.project.region, state="accepted", name_nl="Poort", rule_nl="Een poort.", group="response", **traits
    )
    assert own.key in [entry.key for entry in offered(case.project)]
    take(case, {own.key: None})
    RegionalMeasure.objects.update(state="withdrawn")
    assert own.key not in [entry.key for entry in offered(case.project)] and not alternative_of(case.project)
    assert [row.rule for row in measures_of(case.project)] == ["Een poort."]
    assert taken_words(case.project) == {own.key: {"nl": "Poort", "en": "Poort"}}
    with pytest.raises(Refused, match="no measure “nonsense”"):
        take(case, {"nonsense": None})


def test_the_page_takes_another_amount_and_refuses_a_bad_one(users, planner):
    case = by_a_station(users)
    url = case.project.url("plan_measures")
    assert "1,000" in planner.refusal(url, **{f"amount_{THROUGHPUT}": "1200"})[f"amount_{THROUGHPUT}"]
    assert "99%" in planner.refusal(url, **{f"amount_{DENSITY}": "150"})[f"amount_{DENSITY}"]
    planner.save(url, measures=[THROUGHPUT], **{f"amount_{THROUGHPUT}": "250"})
    plan, decided = ratios(case)
    assert decided == pytest.approx(plan / 4)
    text = planner.text(url)
    assert "is at most 250 m³ per year" in text and "language model" in text and "FN curves of Station" in text


def test_a_copy_keeps_its_measures_in_step(users):
    case = by_a_station(users)
    take(case, {DENSITY: 50, THROUGHPUT: 500, UNLOADING: DAY})
    expected = ratios(case)
    world.Browser(users.planner).save(case.project.url("project_copy"), name="Kopie")
    world.run_jobs()
    case.project = Project.objects.get(name="Kopie")
    case.plant = case.project.sources.get()
    assert ratios(case) == pytest.approx(expected) and case.project.population.count() == 3
    save_choices(users.planner, case.project, dict.fromkeys((DENSITY, THROUGHPUT, UNLOADING), (False, "Te duur.")))
    assert case.project.population.count() == 2 and not case.project.afresh().alternatives


def test_an_mkba_on_a_modelled_railway_starts_from_the_measures(users, planner):
    """Deaths are linear in the people, so half the flats halve what the plan adds."""
    case = by_a_route(users, RAIL, box(X - 40, Y + 40, X + 40, Y + 100), "dwelling", dwellings=300)
    assert "ventilation-shut-off" not in [entry.key for entry in offered(case.project)]
    world.signed(case)
    take(case, {DENSITY: 50, "escape-routes": None})
    plan, decided = ratios(case)
    assert choice(case, DENSITY).effects[0].after == pytest.approx(decided, rel=0.01)
    assert decided == pytest.approx(plan / 4, rel=0.02) and sign_off_of(case.plant).is_signed

    case.decide("make", "Geadviseerd.")
    assert (
        not weighing(case).has_result
        and "The costs of “Limiting the number of people” are not known yet." in weighing(case).missing()
    )
    assert "T1 casualties unknown" in planner.text(case.project.url("mkba"))
    for measure in case.project.measures.all():
        url = case.project.url("measure", measure.pk)
        assert "investment" in planner.refusal(url)
        planner.save(url, investment="1000")
    planned, halved = weighing(case).result.alternatives[1:]
    assert halved.balance == -2000 and halved.t1_change is None
    assert halved.deaths_change == pytest.approx(planned.deaths_change / 2, rel=0.02)


def test_the_later_steps_wait_for_the_calculation_of_a_measure(users, planner):
    case = by_a_route(users, RAIL, box(X - 40, Y + 40, X + 40, Y + 100), "dwelling", dwellings=300)
    save_choices(case.planner, case.project, {DENSITY: (True, "")})
    urls = [case.project.url(name) for name in ("advice", "justification", "justification_draft")]
    assert all("grisk is still working" in planner.text(url) for url in urls)
    case.run_jobs()
    assert "Ask for advice" in planner.text(urls[0])


def test_casualties_follow_the_fire_services_ratio_unless_typed(case, planner):
    world.signed(case)
    signature = Signature.objects.get()
    signature.pk, signature._state.adding, signature.t1_per_death = None, True, 3
    signature.save()
    take(case, {"escape-routes": None, "second-access": None})
    case.decide("make", "Geadviseerd.")
    planner.save(case.project.url("effects", case.plan.pk), t1_per_year="0.5")
    baseline, plan, alternative = weighing(case).alternatives
    assert alternative.t1_per_year == pytest.approx(3 * alternative.deaths_per_year) and plan.t1_per_year == 0.5
    assert baseline.t2_per_year is None
    save_choices(case.planner, case.project, {"second-access": (None, "")})
    assert [measure.catalogue_key for measure in case.project.measures.all()] == ["escape-routes"]
