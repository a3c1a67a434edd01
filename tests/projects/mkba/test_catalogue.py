import re

import pytest
from django.core.exceptions import PermissionDenied
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.urls import reverse

from calculations import threshold
from calculations.fn_curve import Kind
from projects.advice.assessment import assess_project
from projects.common.errors import Refused
from projects.mkba.catalogue import actions
from projects.mkba.catalogue.entries import TEXTS, national
from projects.mkba.catalogue.fit import Use, fitting
from projects.mkba.catalogue.models import CostExample, RegionalMeasure
from projects.mkba.catalogue.vocabulary import TRAITS, Group
from projects.regions.models import Member, RegionChange
from projects.sources.types import SOURCE_TYPES
from tests import world

CATALOGUE, PROPOSE, OWN = reverse("catalogue"), reverse("catalogue_propose"), reverse("catalogue_proposals")
MANAGE = reverse("region_measures", args=[world.REGION])
TRAITS_OF_GATE = {
    "group": "response",
    "scenarios": ["bleve"],
    "source_types": ["establishment"],
    "takers": ["municipality"],
    "works_on": ["b"],
}
GATE = {"name_en": "Fictional gate", "description_en": "Opens.", "securing_en": "By contract.", **TRAITS_OF_GATE}
COSTS = {"covers": "Fictional: 200 m", "basis": "quote"}


def page_of(key):
    return reverse("catalogue_measure", args=[key])


def found(browser, **filters):
    return [entry.key for _group, rows in browser.get(CATALOGUE, filters).context["groups"] for entry, _costs in rows]


def fits_of(case):
    return {fit.entry.key: fit for fit in fitting(national().values(), assess_project(case.project))}


def proposed(user, **changes):
    return actions.propose_measure(user, RegionalMeasure(region_id=world.REGION, **GATE | changes))


@pytest.fixture
def weighed(case):
    return world.weighed(world.signed(case), response_way="money")


def test_the_national_list_holds_the_eleven_measures_of_the_mal():
    assert {entry.mal: entry.key for entry in national().values() if entry.mal} == {
        "a": "fire-compartments",
        "b": "fire-detection-extinguishing",
        "c": "pipe-sections",
        "d": "underground-tanks",
        "e": "gas-detection",
        "f": "runaway-prevention",
        "g": "in-situ-production",
        "h": "safer-loading",
        "i": "indoor-loading",
        "j": "bleve-coating",
        "k": "bunds",
    }


def test_each_national_measure_is_complete_and_has_no_price():
    entries = national().values()
    assert len(entries) >= 40
    assert {entry.group for entry in entries} == set(Group)
    for entry in entries:
        assert re.fullmatch("[a-z-]{1,60}", entry.key)
        assert max(len(entry.name.nl), len(entry.name.en)) <= 120
        for text in (getattr(entry, name) for name in TEXTS):
            assert text.nl and text.en and text.nl != text.en
            assert not re.search(r"€|%|\beuro", text.nl + text.en)
        for trait, (_question, answers) in TRAITS.items():
            assert set() < set(getattr(entry, trait)) <= set(answers), entry.key


def test_every_source_and_scenario_has_a_measure_for_the_curve_and_for_each_score():
    for source_type in SOURCE_TYPES:
        for scenario in threshold.scenario_types(Kind.ESTABLISHMENT):
            serving = [x for x in national().values() if source_type in x.source_types and scenario in x.scenarios]
            assert {effect for entry in serving for effect in entry.works_on} == {"f", "n", "z", "b", "ic", "bc"}


def test_searching_and_filtering(planner):
    assert found(planner, q="FOSGEEN") == found(planner, q="phosgene toxic") == ["in-situ-production"]
    assert found(planner, q="beeindigen") == ["end-activity"]
    assert found(planner, source_types="rail", scenarios="toxic_gas", group="chance") == ["rail-safeguards"]
    assert found(planner, list=world.REGION) == []
    assert "not one of the available choices" in planner.text(CATALOGUE + "?works_on=luck")


@pytest.mark.parametrize(
    ("points", "uses"),
    [
        # The scores add up to 1.6, so the threshold of a BLEVE is 10^(−5 + 0.8)/N² = 2.5·10⁻⁸ at N = 50.
        ([(50, 2.4e-8)], [Use.NOT_EXCEEDED] * 3),
        # B from 0.3 to 1 lifts it by 10^0.35, to 5.7·10⁻⁸.
        ([(50, 5.5e-8)], [Use.CAN_CLEAR] * 3),
        ([(50, 5.8e-8)], [Use.CAN_CLEAR, Use.CAN_CLEAR, Use.HELPS]),
        # Above the group size, only fewer deaths will do.
        ([(2000, 1e-6)], [Use.CAN_CLEAR, Use.HELPS, Use.HELPS]),
    ],
)
def test_a_measure_ranks_by_what_it_can_do_about_the_threshold(case, points, uses):
    case.curve(case.plant, case.plan, points, "steps")
    fits = fits_of(world.signed(case))
    assert [fits[key].use for key in ("more-distance", "bleve-coating", "second-access")] == uses
    assert [fit.use for fit in fits.values()] == sorted(fit.use for fit in fits.values())


def test_only_what_serves_the_scenario_and_the_source_is_offered(users):
    fits = fits_of(world.signed(world.with_curves(users, type="rail"), classes=(2, 2, 1, 2)))
    assert not {"bleve-coating", "ditch", "shelter-room"} & set(fits)
    assert list(fits).index("train-composition") < list(fits).index("more-distance")
    assert [fit.use for fit in fits.values()][-1] == fits["second-access"].use == Use.NO_GAIN


def test_a_copy_stands_alone_and_needs_the_planners_own_costs(weighed, users, planner, administrator):
    gate = proposed(users.fire)
    url = weighed.project.url("measure_copy", gate.key)
    assert planner.get(url).status_code == 404
    administrator.save(gate.url("region_measure_accept"))
    assert url in planner.get(weighed.project.url("mkba_catalogue")).content.decode()
    assert list(planner.refusal(url)) == ["investment"]
    planner.save(url, investment="5000")
    assert "In this project" in planner.text(weighed.project.url("mkba_catalogue"))

    administrator.save(gate.url("region_measure_withdraw"), {"confirm": ""})
    assert planner.get(page_of(gate.key)).status_code == 404
    copy = weighed.project.measures.get(catalogue_key=gate.key)
    assert (copy.name, copy.investment, list(copy.sources.all())) == ("Fictional gate", 5000, [weighed.plant])
    assert "Who takes it: The municipality" in copy.description and "By contract." in copy.description
    planner.save(weighed.project.url("measure", copy.pk), investment="6000")
    assert weighed.project.measures.get(catalogue_key=gate.key).investment == 6000


def test_a_proposed_measure_is_edited_accepted_and_shown_to_its_region_alone(users, planner, fire, administrator):
    assert set(fire.refusal(PROPOSE, name_en=" ")) == set(GATE)
    fire.save(PROPOSE, **GATE)
    assert "already is a measure" in fire.refusal(PROPOSE, **GATE)["__all__"]
    gate = RegionalMeasure.objects.get()
    assert "measures 1 proposal" in administrator.text(reverse("members", args=[world.REGION]))
    assert found(planner, q="fictional") == []

    name = "<script>=1+1 🚒"
    administrator.save(gate.url("region_measure_accept"), name_en=name, description_nl="Gaat open.")
    assert "1 proposal" not in administrator.text(MANAGE)
    assert "Accepted" in fire.text(OWN) and name not in planner.text(OWN)
    assert f"{name} Gaat open." in world.Browser(users.planner, "nl").text(page_of(gate.key))
    assert f"{name} Opens." in planner.text(page_of(gate.key))
    elsewhere = world.Browser(users.other_region)
    assert elsewhere.get(page_of(gate.key)).status_code == 404
    foreign = reverse("region_measure", args=[world.OTHER_REGION, "measure", gate.pk])
    assert elsewhere.get(foreign).status_code == 404

    administrator.save(gate.url("region_measure"), securing_en="By permit.")
    changed, accepted = RegionChange.objects.filter(of_settings=False)
    assert accepted.words["en"]["title"] == f"Proposal accepted: {name}"
    assert changed.words["en"]["changes"] == [["How it is secured (English)", "By contract.", "By permit."]]


def test_a_declined_proposal_tells_why_and_stays_declined(users, fire, administrator):
    gate = proposed(users.fire)
    opened = administrator.form(gate.url("region_measure_accept"))
    assert list(administrator.refusal(gate.url("region_measure_decline"))) == ["reason"]
    administrator.save(gate.url("region_measure_decline"), reason="Too vague.")
    assert "dealt with" in administrator.refusal(gate.url("region_measure_accept"), opened)["__all__"]
    assert "Too vague." in fire.text(OWN)
    assert "Too vague." in administrator.text(reverse("region_history", args=[world.REGION]))


def test_each_step_checks_the_role(users, weighed):
    gate = proposed(users.fire)
    costs = CostExample(measure_key="bunds", price_year=2026, investment=1, **COSTS)
    for step in (
        lambda: proposed(users.administrator),
        lambda: actions.propose_costs(users.fire, costs, weighed.project),
        lambda: actions.propose_costs(users.reader, costs, weighed.project),
        lambda: actions.accept(users.fire, gate),
        lambda: actions.accept(users.other_region, gate),
        lambda: actions.retract(users.planner, gate),
    ):
        with pytest.raises(PermissionDenied):
            step()
    with pytest.raises(Refused):
        actions.save(users.administrator, gate)
    actions.retract(users.fire, gate)
    assert not RegionalMeasure.objects.exists()


def test_somebody_in_two_regions_chooses_one(users, planner):
    Member.objects.create(user=users.planner, region_id=world.OTHER_REGION, is_fire_service=True)
    assert list(planner.refusal(PROPOSE, **GATE, region="VR01")) == ["region"]
    planner.save(PROPOSE, **GATE, region=world.REGION)
    assert RegionalMeasure.objects.get().region_id == world.REGION


def test_a_proposal_from_a_project_cannot_name_it(weighed, fire):
    url = weighed.project.url("measure_propose", weighed.wall.pk)
    form = fire.form(url)
    assert (form["name_en"], form["scenarios"], form["source_types"]) == (["Muur"], ["bleve"], ["establishment"])
    assert "must not name the project" in fire.refusal(url, **GATE | {"securing_en": "In fictief\nPLAN."})["__all__"]
    fire.save(url, **GATE)
    for model in (RegionalMeasure, CostExample):
        related = {field.related_model.__name__ for field in model._meta.get_fields() if field.is_relation}
        assert related <= {"Region", "User", "RegionalMeasure"}


def test_accepted_costs_are_a_pointer_and_are_never_filled_in(weighed, users, planner, administrator):
    share, copy = (
        weighed.project.url("measure_share_costs", weighed.wall.pk),
        weighed.project.url("measure_copy", "bunds"),
    )
    given = {"measure_key": "bunds", **COSTS}
    assert list(planner.refusal(share, **given, investment="-5")) == ["investment"]
    assert list(planner.refusal(share, **given, investment="", annual="")) == ["investment"]
    assert "name the project" in planner.refusal(share, **given | {"covers": "Fictief plan"})["__all__"]
    planner.save(share, **given)
    assert "already has" in planner.refusal(share, **given)["__all__"]
    assert "Costs proposed to the region" in planner.text(weighed.project.url("project_history"))
    shown = "€ 1,200,000 once; € 10,000 per year (prices of 2026)"
    assert shown not in planner.text(copy)

    administrator.save(CostExample.objects.get().url("region_measure_accept"))
    assert shown in planner.text(copy) and shown in planner.text(page_of("bunds"))
    assert planner.form(copy)["investment"] == [""]
    assert shown not in world.Browser(users.other_region).text(page_of("bunds"))


def test_costs_of_emergency_response_reach_the_form_that_asks_for_them(weighed, planner, administrator):
    weighed.effects(weighed.plan, response_annual=-2500)
    share = weighed.project.url("response_share_costs", weighed.plan.pk)
    assert share in planner.get(weighed.project.url("mkba")).content.decode()
    planner.save(share, **COSTS)
    costs = CostExample.objects.get()
    assert (costs.investment, costs.annual) == (None, -2500)
    administrator.save(costs.url("region_measure_accept"), price_year="2025")
    effects = weighed.project.url("effects", weighed.safer.pk)
    for url in (effects, reverse("catalogue_response_costs")):
        assert "2,500 per year (prices of 2025)" in planner.text(url)
    administrator.save(costs.url("region_measure_withdraw"), {"confirm": ""})
    assert "prices of 2025" not in planner.text(effects)


def test_more_contributions_take_no_more_queries(weighed, users, planner, administrator):
    def add_and_count(number):
        gate = proposed(users.planner, name_en=f"Gate {number}")
        actions.accept(users.administrator, gate)
        costs = CostExample(measure_key=gate.key, price_year=2026, investment=1, **COSTS)
        actions.propose_costs(users.planner, costs, weighed.project)
        with CaptureQueriesContext(connection) as queries:
            for url in (CATALOGUE, OWN, weighed.project.url("mkba"), weighed.project.url("mkba_catalogue")):
                planner.text(url)
            administrator.text(MANAGE)
        return len(queries)

    assert add_and_count(1) == add_and_count(2)
