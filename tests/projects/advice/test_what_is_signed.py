"""A signature covers all that was shown, and its outcome travels with it."""

import pytest
from django.db import transaction
from shapely import Point, box

from projects.advice import actions as advice
from projects.advice import snapshots
from projects.advice.models import Signature
from projects.advice.sign_off import sign_off_of
from projects.common.descriptions import checksum
from projects.common.errors import Refused
from projects.dossiers import actions as dossiers
from projects.dossiers.access import rights_of
from projects.dossiers.models import Participant
from projects.regions.models import Member
from projects.surroundings import actions as surroundings
from projects.surroundings.uses import NewObject
from projects.transfer import actions as transfer
from tests import papers, world
from tests.grisk.api.caller import Caller
from tests.projects.transfer import support

X, Y = 155_000, 463_000
BLAST = {"name": "Knal", "presence": ["baseline", "plan"], "frequency": 1e-9, "table": [[100, 1, 1]]}


def advice_edition(case, browser):
    browser.save(case.project.url("report_settings"), edition="advice")
    return browser.text(case.project.url("draft"))


@pytest.fixture
def full(users):
    """A request with something in every row of the signing page."""
    case = world.with_curves(users, type="lpg_station")
    case.describe("Nu weiland.", "Straks woningen.")
    case.plant.description, case.plant.no_curve_reason = "Onbemand.", "Eerst geen QRA."
    case.place(case.plant, Point(X, Y))
    case.outline = case.area("plan", box(X + 900, Y, X + 950, Y + 50))
    case.existing(
        [NewObject(Point(X + 50, Y), "dwelling", dwellings=20), NewObject(Point(X, Y + 9), "care")], "Fictief"
    )
    case.study(case.plant, "lpg")
    case.study(case.plant, "spatial", from_lpg=False, day_percent=None, qra=None, events=[BLAST])
    case.run_jobs()
    case.state(case.plant, "Leegstand.")
    case.ask(case.plant, ["bleve"], note="Geen school.")
    case.score(case.plant, "bleve", (2, 1, 1, 2), world.REASONS)
    return case


def _forms(case):
    url, source = case.project.url, case.plant.pk
    item = case.project.population.get(use="dwelling").pk
    return [
        url("project_edit"),
        url("situation", case.baseline.pk),
        url("situation", case.plan.pk),
        url("source", source),
        url("no_curve", source),
        url("scenarios", source),
        url("curve", source, case.baseline.pk),
        url("curve", source, case.plan.pk),
        url("study_edit", source, "lpg"),
        url("lpg_station", source, case.plan.pk),
        url("study_edit", source, "spatial"),
        url("object", item),
        *(url("caveat", source, statement.caveat) for statement in case.plant.statements.all()),
    ]


def _other_values(field, value):
    if hasattr(field, "choices"):
        others = [str(getattr(key, "value", key)) for key, _label in field.choices if str(key) not in ("", *value)]
        return [[other] for other in others[:1]]
    if getattr(field.widget, "input_type", "") == "checkbox":
        return [[] if value else ["True"]]
    text = "".join(value)
    return [[text.replace("1", "2", 1)], [text + "1"], ["3"]]


def _changes(case, planner):
    """One other value for each field of each form that the planner has."""
    for url in _forms(case):
        response = planner.get(url)
        entered, fields = world.fields_of(response), response.context["form"].fields
        for name, field in fields.items():
            yield url, name, [entered | {name: value} for value in _other_values(field, entered.get(name, []))]


def test_each_value_on_the_signing_page_voids_the_signature_or_is_printed_as_signed(full, planner, fire):
    def shown(page="advice_source"):
        parts = fire.get(full.project.url(page, full.plant.pk)).context["shown"]
        return [block for block in (*parts.request, *parts.suggestion, *parts.working) if block.type != "figure"]

    on_signing = shown("advise")
    assert {"map", "table", "facts", "notice"} <= {block.type for block in on_signing}
    full.sign(full.plant)
    assert shown() == on_signing
    printed = advice_edition(full, planner).split("What was signed for")[1]
    assert all(word in printed for word in ("Geen school.", "Eerst geen QRA.", "900 m", "Knal", "Leegstand."))

    voiding, free = set(), set()
    for url, name, attempts in _changes(full, planner):
        with transaction.atomic():
            before = full.project.history.count()
            if any(
                planner.post(url, each).status_code == 302 and full.project.history.count() > before
                for each in attempts
            ):
                is_signed = sign_off_of(full.plant).is_signed
                (free if is_signed else voiding).add(name.split("-")[-1])
                if is_signed:
                    assert shown() == on_signing, name
                    assert printed.split("Caveat")[0] in planner.text(full.project.url("draft")), name
            transaction.set_rollback(True)
    assert voiding >= {
        "note",
        "no_curve_reason",
        "regime",
        "decision",
        "frequency",
        "reason",
        "throughput_m3",
        "points",
    }
    assert len(voiding) > 35
    assert free <= {"name", "description", "case_number", "basis", "origin", "origin_date", "reliant", "class_"}


def test_moving_the_plan_area_voids_the_signature(full):
    full.sign(full.plant)
    full.outline.shape = box(X + 10, Y, X + 60, Y + 50).wkb
    surroundings.save_area(full.planner, full.outline)
    assert [change.label for change in sign_off_of(full.plant).changes_since_signing()] == ["Plangebied"]


def test_what_belongs_to_an_alternative_leaves_the_signature_valid(full, planner):
    full.sign(full.plant)
    later = full.alternative("Later")
    planner.save(full.project.url("lpg_station", full.plant.pk, later.pk), throughput_m3="200")
    full.building(Point(X + 70, Y), "dwelling", later.key, dwellings=3)
    full.run_jobs()
    assert sign_off_of(full.plant).is_signed


def test_a_signature_of_the_first_release_holds_for_what_it_covered(case, planner):
    sign_off = sign_off_of(world.signed(case).plant)
    old = snapshots.take(sign_off.result, sign_off.review, layout=1)
    assert set(old) == {"municipality", "source", "curves", "scenarios", "special", "scores"}
    kept = {"review": sign_off.review, "user": case.adviser, "name": "Fire", "words": sign_off.signature.words}
    Signature.objects.create(snapshot=old, checksum=checksum(old), **kept)
    planner.save(case.project.url("scenarios", case.plant.pk), note="Later geschreven.")
    assert sign_off_of(case.plant).is_signed
    text = advice_edition(case, planner)
    assert "It does not cover the texts" in text and "advice is not stated" in text
    planner.save(case.project.url("source", case.plant.pk), pr_6="41")
    assert not sign_off_of(case.plant).is_signed


def test_the_outcome_shows_wherever_the_signature_does_and_departing_needs_a_reason(case, users, planner, fire):
    url = world.scored(case).project.url("advise", case.plant.pk)
    assert "outcome" in fire.refusal(url, checked="on")
    assert "objections" in fire.refusal(url, checked="on", outcome="against")["advice"]
    fire.save(url, checked="on", outcome="against", advice="Niet bouwen.")
    pages = [
        case.project.url(name) for name in ("project", "advice", "justification_draft", "draft", "project_history")
    ]
    for page in ("/", *pages, case.project.url("advice_source", case.plant.pk)):
        assert "advises against" in planner.text(page).lower(), page
    assert "Fire (fire@example.org)" in advice_edition(case, planner)
    signature = Caller(users.planner).get(f"projects/{case.project.pk}/advice/{case.plant.pk}/")["signature"]
    assert (signature["outcome"], signature["email"]) == ("against", "fire@example.org")

    case.decide("leave", "Fictief.")
    case.conclude(case.plan, "Afweging.", "Conclusie.")
    case.answer(departure="")
    with pytest.raises(Refused, match="departs from the advice"):
        case.finalise()
    case.answer(departure="De woningnood weegt zwaarder.")
    first_page = papers.pages_of(case.finalise().files.get(edition="summary", format="pdf").content)[0]
    assert "Niet bouwen." in first_page and "De woningnood weegt zwaarder." in first_page


def test_a_program_need_not_give_an_outcome(case, users, planner):
    program, url = Caller(users.fire), f"projects/{world.scored(case).project.pk}/advice/{case.plant.pk}/"
    assert (
        program.post(url + "sign/", seen=program.get(url + "signing/")["seen"])["signature"]["outcome"] == "not_stated"
    )
    case.decide("leave", "Fictief.")
    case.conclude(case.plan, "Afweging.", "Conclusie.")
    case.finalise()
    text = planner.text(case.project.url("version", 1))
    assert "advice is not stated" in text and "zones are not tested" in text


def test_a_source_that_is_deleted_after_advice_stays_in_the_report(case, users, planner):
    world.signed(case)
    depot = case.source(name="Depot", type="categorial", no_curve_reason="Geen QRA.")
    world.scored(case, depot).sign(depot, "Niet bouwen.", "against")
    advice.delete_source(case.planner, case.source(name="Vergissing", type="road"))
    url = case.project.url("source_delete", depot.pk)
    assert "the report goes on naming it" in planner.text(url) and "scores and their reasons" in planner.text(url)
    planner.save(url)
    text = planner.text(case.project.url("draft"))
    assert "Depot (deleted). The fire service advises against the decision. “Niet bouwen.”" in text
    assert "Reden Z" in text.split("Depot (deleted)")[-1] and "Vergissing" not in text
    assert "Why the decision departs from the advice" in planner.text(case.project.url("report"))
    copy = transfer.copy_project(users.planner, case.project, "Kopie").project
    assert "no signature here stands behind them" in planner.text(copy.url("draft"))


@pytest.mark.parametrize("by_file", [False, True])
def test_whoever_edited_a_project_cannot_sign_a_copy(case, users, by_file):
    both = world.member("both", "is_planner", "is_fire_service")
    case.invite(both, "edit")
    world.Browser(both).save(case.project.url("source", case.plant.pk), pr_6="41")
    dossiers.remove_participant(users.planner, Participant.objects.get(user=both))
    project = case.project
    for _generation in range(2):
        if by_file:
            project = support.imported(users.planner, support.exported(users.planner, project))
        else:
            project = transfer.copy_project(users.planner, project, "Kopie").project
    case.project = project
    case.ask(project.sources.get(), ["bleve"])
    assert rights_of(users.fire, project).advise and not rights_of(both, project).advise


def test_the_report_says_if_the_signer_gave_themselves_the_role(case, users, planner):
    assert "gave themselves" not in planner.text(world.signed(case).project.url("draft"))
    Member.objects.filter(user=users.fire).update(gave_self_fire_service=True)
    advice.revise(users.fire, case.plant)
    case.sign(case.plant)
    assert planner.text(case.project.url("draft")).count("gave themselves the fire service's role") >= 2
