"""The example gives 1.1 times the orientation value at 220 deaths, at 1,000 m³ in situation 6C."""

import re

import pytest
from shapely import Point

from calculations.fn_curve import assess
from projects.advice.sign_off import sign_off_of
from projects.dossiers.models import Project
from projects.sources.models import Source
from tests import world


@pytest.fixture
def lpg(users):
    case = world.bare(users)
    case.plant = case.source(name="Station", type="lpg_station")
    case.study(case.plant, "lpg")
    case.page = case.project.url("study", case.plant.pk, "lpg")
    case.edit = case.page + "edit/"
    return case


def ratio(case, situation):
    source = Source.objects.get(pk=case.plant.pk)
    curve = source.curve_for(situation)
    return curve and assess(source.kind, curve).max_ratio


def about(value):
    return pytest.approx(value, rel=0.005, abs=0)


def test_the_curves_follow_the_input_and_void_the_signature(lpg, planner):
    assert ratio(lpg, lpg.plan) == about(1.1)
    assert ratio(lpg, lpg.baseline) == about(2.27e-8 * 160**2 / 1e-3)  # without the second office
    world.signed(lpg)
    planner.save(lpg.edit, **{"objects-0-name": "Andere naam"})
    assert sign_off_of(lpg.plant).is_signed
    planner.save(lpg.edit, throughput_m3="500")
    assert ratio(lpg, lpg.plan) == about(0.55)
    assert "Was: 1,000 m³ per year Now: 500 m³ per year" in planner.text(lpg.project.url("advice"))


def test_an_option_becomes_an_alternative_that_goes_on_following(lpg, planner):
    world.signed(lpg)
    offer = next(block for block in planner.get(lpg.page).context["blocks"] if block.type == "offers").offers[0]
    assert "912 m³" in offer.text  # 1000 / (0.44 × (2.96555 + 2.18295)·10⁻⁸ × 220² / 10⁻³)
    planner.post(lpg.page + "alternative/", {"offer": offer.value})
    made = lpg.project.situations.last()
    assert ratio(lpg, made) == about(1) and sign_off_of(lpg.plant).is_signed
    planner.save(lpg.edit, **{"objects-1-persons0": "0"})
    assert ratio(lpg, made) == about(0.912 * 2.27e-8 * 160**2 / 1e-3)
    assert "Choose again" in world.text_of(planner.post(lpg.page + "alternative/", {"offer": offer.value}, follow=True))


def test_room_for_more_persons_becomes_an_alternative(lpg, planner):
    planner.save(lpg.edit, throughput_m3="500")
    offers = next(block for block in planner.get(lpg.page).context["blocks"] if block.type == "offers").offers
    # By day F(220) = 1.1327·10⁻⁸, which the orientation value reaches at N = 297.1.
    assert "77 more persons fit in 0–100" in offers[1].text
    planner.post(lpg.page + "alternative/", {"offer": offers[1].value})
    assert ratio(lpg, lpg.project.situations.last()) == about(1)
    assert ratio(lpg, lpg.plan) == about(0.55)


def test_the_plan_can_have_its_own_station_and_alternatives_start_from_it(lpg, planner):
    later = lpg.alternative("Later")
    planner.save(lpg.project.url("lpg_station", lpg.plant.pk, lpg.plan.pk), throughput_m3="2000")
    assert (ratio(lpg, lpg.baseline), ratio(lpg, lpg.plan), ratio(lpg, later)) == (
        about(0.58),
        about(2.19),
        about(2.19),
    )
    assert "not meant for a throughput above 1,500" in planner.text(lpg.page)


def test_where_the_steps_do_not_hold_there_is_no_curve(lpg, planner):
    planner.save(lpg.edit, reservoir_is_far="True")
    assert ratio(lpg, lpg.plan) is None and not sign_off_of(lpg.plant).result.has_basis
    assert "do not hold for this station" in planner.text(lpg.page)


def test_a_coating_is_warned_of_and_follows_the_regions_factor(lpg, planner, administrator):
    planner.save(lpg.edit, coating="on")
    # Full: (1.254 + 2.9)·10⁻⁸ / 20 + 8.25·10⁻¹⁰; two-thirds: 3.036·10⁻⁸ / 20 + 8.25·10⁻¹⁰.
    assert ratio(lpg, lpg.plan) == about(5.245e-9 * 0.7 * 0.44 * 220**2 / 1e-3)
    assert "ECLI:NL:RVS:2022:11" in planner.text(lpg.page)
    assert "by fire 20 An assumption of grisk" in planner.text(lpg.project.url("draft")).split("Unconfirmed values")[-1]
    world.signed(lpg)
    administrator.save(f"/regions/{world.REGION}/references/lpg_coating/", value="1", source="Fictief")
    world.renew_projects()
    assert ratio(lpg, lpg.plan) == about(1.1) and not sign_off_of(lpg.plant).is_signed


def test_typed_curves_stay_until_the_planner_replaces_them(users, planner):
    case = world.with_curves(users, type="lpg_station")
    case.study(case.plant, "lpg")
    page = case.project.url("study", case.plant.pk, "lpg")
    assert ratio(case, case.baseline) == about(0.4) and "does not count in the advice" in planner.text(page)
    planner.save(page + "use/")
    assert ratio(case, case.baseline) == about(0.58)
    planner.save(page + "delete/")
    assert ratio(case, case.baseline) is None


@pytest.mark.parametrize(
    ("answers", "field", "says"),
    [
        ({"periods-1-percent": "50"}, "periods-1-percent", "add up to 94%"),
        ({"objects-2-zone1": "1"}, "objects-2-zone0", "more than 100%"),
        ({"objects-2-zone0": ""}, "objects-2-zone0", "at least one zone"),
        ({"objects-0-persons1": ""}, "objects-0-persons1", "required"),
        ({"building_m": "8"}, "building_m", "ticked as not there"),
        ({"fire_situation": "3"}, "situation_reason", "required"),
        ({"periods-keys": ""}, "__all__", "1 to 24 periods"),
    ],
)
def test_bad_input_names_its_field(lpg, planner, answers, field, says):
    assert says in planner.refusal(lpg.edit, **answers)[field]


def test_rows_come_and_go_without_saving_or_losing_what_was_typed(lpg, planner):
    form = world.fields_of(planner.submit(lpg.edit, add_row="periods", throughput_m3="12x"))
    assert form["throughput_m3"] == ["12x"] and "objects-0-persons2" in form
    form = world.fields_of(planner.submit(lpg.edit, form, remove_row="periods-0", throughput_m3="1000"))
    form = world.fields_of(planner.submit(lpg.edit, form, remove_row="objects-1"))
    assert ratio(lpg, lpg.plan) == about(1.1)
    planner.save(lpg.edit, form, **{"periods-1-percent": "100"})  # the added period is left blank
    assert ratio(lpg, lpg.plan) == about(5.1485e-8 * 44**2 / 1e-3)


def test_a_row_that_another_added_is_not_silently_lost(lpg, planner):
    opened = planner.form(lpg.edit)
    other = world.fields_of(planner.submit(lpg.edit, add_row="objects"))
    planner.save(lpg.edit, other, **{f"objects-3-{part}": "5" for part in ("name", "persons0", "persons1", "zone0")})
    opened = world.fields_of(planner.submit(lpg.edit, opened, add_row="periods"))
    assert "Somebody saved" in planner.refusal(lpg.edit, opened)["__all__"]


def test_a_try_stores_nothing_until_it_is_saved(users, planner, fire):
    form = planner.form("/try/lpg/?example")
    assert "most at 220 deaths (1.1 times)" in world.text_of(fire.post("/try/lpg/", form))
    assert not Project.objects.exists()
    assert planner.submit("/try/lpg/", form, keep="").url == "/try/lpg/save/"
    made = planner.save("/try/lpg/save/", name="P", source_name="S", municipality=world.BREDA, decision="plan")
    assert "most at 220 deaths (1.1 times)" in planner.text(made.url)


def test_the_zoning_follows_the_steps_and_can_be_varied(lpg, planner):
    page = lpg.project.url("study", lpg.plant.pk, "lpg-zoning")
    planner.save(page + "edit/")
    assert "At 1,000 m³ per year, the PR in this model is 10⁻⁶ or more out to 45 m" in planner.text(page)
    planner.save(page + "edit/", throughput_m3="1500")
    text = planner.text(lpg.project.url("draft"))
    for expected in (
        "out to 117 m",
        "no safe distance",
        "Legal distance before 2016 110 m",
        "Present legal distance 40 m",
    ):
        assert expected in text


def test_the_fixed_distances_follow_the_throughput_and_may_not_contradict_it(lpg, planner):
    source_page = lpg.project.url("source", lpg.plant.pk)
    assert planner.form(source_page)["standard"] == ["lpg_large"]
    planner.save(lpg.edit, throughput_m3="999")
    assert planner.form(source_page)["standard"] == ["lpg_medium"]
    assert "too high for" not in planner.text(lpg.page)
    planner.save(source_page, standard="lpg_small")
    for page in (lpg.page, lpg.project.url("report")):
        assert "too high for the source's fixed distances" in planner.text(page)


@pytest.mark.parametrize(("throughput", "told"), [("999", "45 m .* beyond it"), ("1000", "110 m .* within it")])
def test_the_distance_without_a_coating_is_given_too(lpg, planner, throughput, told):
    lpg.place(lpg.plant, Point(155_000, 463_000))
    lpg.building(Point(155_070, 463_000), "dwelling", dwellings=40)
    planner.save(lpg.edit, throughput_m3=throughput)
    assert re.search(f"without a coating the distance was {told}", planner.text(lpg.project.url("zones")))


def test_a_result_that_does_not_count_says_so_in_the_report(lpg, planner):
    assert "for comparison only" not in planner.text(lpg.project.url("draft"))
    for situation in (lpg.baseline, lpg.plan):
        lpg.curve(lpg.plant, situation, world.PLAN)
    assert "for comparison only" in planner.text(lpg.project.url("draft"))
