import pytest
from django.core.exceptions import PermissionDenied

from projects.advice import actions
from projects.advice.assessment import assess_project
from projects.advice.models import Review, Scores, Signature, State
from projects.advice.sign_off import NotSigned, sign_off_of
from projects.common.errors import Refused
from projects.common.models import FrozenError
from projects.sources.models import FnCurve, Source
from tests import world

ANSWERS = {"z": 2, "one_route": "False", "b": 2, "ic": 1, "bc": 3, "reason": "Omdat.", "draft": ""}


def test_the_fire_service_sees_a_project_only_once_advice_is_asked(case, fire):
    assert fire.get(case.project.url("project")).status_code == 404
    case.ask(case.plant, ["bleve"])
    assert "Breda asks for your advice." in fire.text("/")
    assert fire.get(case.project.url("project")).status_code == 200


def test_advice_cannot_be_asked_without_curves(case):
    road = case.source(name="Weg", type="road")
    with pytest.raises(Refused, match="FN-curve"):
        case.ask(road, ["bleve"])


def test_a_route_has_no_warehouse_fire(case, planner):
    road = case.source(name="Weg", type="road")
    assert "scenario_types" in planner.refusal(case.project.url("scenarios", road.pk), scenario_types="warehouse_fire")


def test_one_access_route_forces_b_to_0(case, fire):
    case.ask(case.plant, ["bleve"])
    fire.save(case.project.url("advise", case.plant.pk), **ANSWERS | {"one_route": "True"})
    assert Scores.objects.get().b == 0


def test_the_scores_need_a_reason(case, fire):
    case.ask(case.plant, ["bleve"])
    url = case.project.url("advise", case.plant.pk)
    assert list(fire.refusal(url, **ANSWERS | {"reason": " "})) == ["reason"]
    assert "hospitals and other care institutions" in fire.text(url)


def test_every_scenario_must_be_scored_before_signing(case):
    case.ask(case.plant, ["bleve", "pool_fire"])
    case.score(case.plant, "bleve", (0, 0, 0, 0), world.REASONS)
    with pytest.raises(Refused):
        case.sign(case.plant)
    assert not Signature.objects.exists()


def test_nothing_is_signed_that_changed_after_the_page_was_opened(case, fire):
    url = world.scored(case).project.url("advise", case.plant.pk)
    opened = fire.form(url)
    case.curve(case.plant, case.plan, [(10, 1e-4)])
    response = fire.submit(url, opened, checked="on", outcome="no_objection", advice="Mijn advies")
    assert "nothing was signed" in world.text_of(response)
    assert world.fields_of(response)["advice"] == ["Mijn advies"]
    assert not Signature.objects.exists()


def test_signing_twice_gives_one_signature(case, fire):
    url = world.scored(case).project.url("advise", case.plant.pk)
    opened = fire.form(url)
    fire.save(url, opened, checked="on", outcome="no_objection")
    assert "cannot be done now" in fire.refusal(url, opened, checked="on", outcome="no_objection")["__all__"]
    assert Signature.objects.count() == 1


def test_nobody_signs_a_project_that_they_plan(users):
    users.fire = users.planner = world.member("both", "is_planner", "is_fire_service")
    with pytest.raises(PermissionDenied):
        world.scored(world.with_curves(users))


def test_leaving_the_project_does_not_make_its_planner_a_signer(case, users):
    both = world.member("both", "is_planner", "is_fire_service")
    case.invite(both, "edit")
    case.planner = case.adviser = both
    case.ask(case.plant, ["bleve"])
    both.participations.all().delete()
    with pytest.raises(PermissionDenied):
        case.score(case.plant, "bleve", (0, 0, 0, 0), world.REASONS)


def test_signed_scores_cannot_be_changed_without_withdrawing(case, users):
    world.signed(case)
    scores = Scores.objects.get()
    scores.z = 3
    with pytest.raises(Refused):
        actions.save_scores(users.fire, scores)
    actions.revise(users.fire, case.plant)
    actions.save_scores(users.fire, scores)
    assert sign_off_of(case.plant).state == State.ASKED


@pytest.mark.parametrize(
    "change",
    [
        lambda: Source.objects.update(type="lpg_station"),
        lambda: Source.objects.update(address="Elders 1"),
        lambda: Source.objects.update(pr_6=41),
        lambda: FnCurve.objects.filter(situation__kind="plan").update(points=[[10, 1e-6]]),
        lambda: FnCurve.objects.filter(situation__kind="baseline").update(shape="steps"),
        lambda: FnCurve.objects.filter(situation__kind="baseline").delete(),
        lambda: Review.objects.update(scenario_types=["bleve", "pool_fire"]),
        lambda: Review.objects.update(special=["intercity_station"]),
        lambda: Scores.objects.update(z=3),
    ],
)
def test_a_change_voids_the_signature_by_whatever_path(case, change):
    world.signed(case)
    change()
    assert sign_off_of(case.plant).state == State.VOIDED
    assert sign_off_of(case.plant).changes_since_signing()
    with pytest.raises(NotSigned):
        assess_project(case.project)


def test_prose_and_alternatives_leave_the_signature_valid(case, planner):
    world.weighed(world.signed(case))
    planner.save(case.project.url("source", case.plant.pk), name="Andere naam", description="Tekst")
    planner.save(case.project.url("curve", case.plant.pk, case.plan.pk), basis="QRA 2026")
    assert sign_off_of(case.plant).is_signed


def test_both_sides_see_what_changed_and_undoing_it_restores_the_signature(case, planner, fire):
    url = world.signed(case).project.url("source", case.plant.pk)
    planner.save(url, pr_6="55")
    for browser in (planner, fire):
        assert "Distance to PR 10⁻⁶ Was: 40 m Now: 55 m" in browser.text(case.project.url("advice"))
    planner.save(url, pr_6="40")
    history = planner.text(case.project.url("project_history"))
    assert history.index("Signature valid again") < history.index("Signature voided")


def test_one_unsigned_source_closes_the_later_steps(case, planner):
    world.weighed(world.signed(case)).source(name="Weg", type="road")
    url = case.project.url
    closed = [url(name) for name in ("threshold", "mkba", "mkba_result", "mkba_decision", "mkba_settings")]
    closed += [url("measure_add"), url("measure", case.wall.pk), url("measure_delete", case.wall.pk)]
    closed += [url("effects", case.safer.pk), url("proposals", case.safer.pk)]
    for each in closed:
        assert (planner.get(each).status_code, planner.post(each).status_code) == (403, 403), each
    for step in (case.finalise, lambda: case.measure([], name="Dak", investment=1), lambda: case.decide("leave", "x")):
        with pytest.raises(NotSigned):
            step()
    draft = planner.text(url("draft"))
    assert "is advised." not in draft.split("Methods and sources")[1] and "1,319,504" not in draft


def test_text_typed_into_a_page_that_has_closed_is_given_back(case, planner):
    url = world.signed(case).project.url("mkba_decision")
    opened = planner.form(url)
    case.curve(case.plant, case.plan, [(10, 1e-4)])
    assert "Mijn lange reden" in world.text_of(planner.submit(url, opened, choice="make", reason="Mijn lange reden"))


def test_a_signature_is_never_edited(case):
    world.signed(case)
    for edit in (Signature.objects.get().save, Signature.objects.all().delete, Signature.objects.update):
        with pytest.raises(FrozenError):
            edit()


def test_any_page_tells_that_a_signature_is_void(case, planner):
    world.signed(case)
    assert "has voided" not in planner.text(case.project.url("curves"))
    case.curve(case.plant, case.plan, world.BASELINE)
    assert "has voided" in planner.text(case.project.url("curves"))
