"""A block of 10 dwellings holds 24 persons at night, and 30 once the region counts 3 to a dwelling."""

from datetime import timedelta

import pytest
from django.utils import timezone
from kombu.exceptions import OperationalError
from shapely import Point

from projects import after_change
from projects.advice import actions as advice
from projects.advice.sign_off import sign_off_of
from projects.common.errors import Refused
from projects.dossiers import actions as dossiers
from projects.dossiers.models import Renewal
from projects.jobs import celery, renewing
from projects.mail.models import Letter
from projects.reports import finalising
from projects.transfer.actions import copy_project
from tests import world
from tests.grisk.api.caller import Caller

REGION = f"/regions/{world.REGION}/"


def with_block(case):
    case.building(Point(112_000, 400_000), "dwelling", dwellings=10)
    return case


def change(user, value=3):
    Caller(user).patch(f"regions/{world.REGION}/reference-values/dwelling_persons/", value=value, origin="Fictief")


def at_night(case):
    return case.project.population.get().night


@pytest.fixture
def marked(case, users):
    world.signed(with_block(case))
    change(users.administrator)
    assert at_night(case) == 24
    return case


@pytest.fixture
def three(users, monkeypatch):
    monkeypatch.setattr(renewing.time, "sleep", lambda seconds: None)
    cases = [with_block(world.bare(users)) for _ in range(3)]
    change(users.administrator)
    return cases


def spoil(monkeypatch, case, error):
    def run(project, user, real=after_change.run):
        real(project, user)
        if project == case.project:
            raise error

    monkeypatch.setattr(after_change, "run", run)


WAYS = {
    "job": lambda case: world.renew_projects(),
    "page": lambda case: world.Browser(case.adviser).text(case.project.url("curves")),
    "api": lambda case: Caller(case.planner).get(f"projects/{case.project.pk}/situations/"),
    "api list": lambda case: Caller(case.planner).get("projects/"),
    "save": lambda case: case.alternative("Anders"),
    "copy": lambda case: copy_project(case.planner, case.project, "Kopie"),
    "archive": lambda case: dossiers.archive_project(case.planner, case.project),
}


@pytest.mark.parametrize("way", WAYS)
def test_whatever_renews_a_project_voids_its_signature_once_in_the_administrators_name(marked, users, settings, way):
    settings.GRISK_SENDS_MAIL = True
    WAYS[way](marked)
    assert at_night(marked) == 30 and not Renewal.objects.exists()
    [lapse] = [line for line in marked.project.history.all() if line.words["en"]["title"].startswith("Signature void")]
    assert lapse.user == users.administrator and not lapse.as_planner
    assert {letter.to for letter in Letter.objects.all()} == {users.planner.email, users.fire.email}


def test_the_lists_show_no_result_until_the_project_is_renewed(marked, planner):
    start, monitoring = planner.text("/"), planner.text("/monitoring/")
    assert "Being counted again" in start and "Advice" not in start and "signed" not in start
    assert "Being counted again" in monitoring and "ranks highest" not in monitoring
    assert Caller(marked.planner).all("projects/")[0]["stage"] == "voided"
    start, monitoring = planner.text("/"), planner.text("/monitoring/")
    assert "Signature void" in start and "ranks highest" in monitoring and "Being counted" not in start + monitoring


def test_what_was_seen_before_the_change_cannot_be_signed_or_finalised(case, users):
    seen = advice.signing_token(sign_off_of(world.scored(with_block(case)).plant))
    change(users.administrator)
    with pytest.raises(Refused, match="nothing was signed"):
        advice.sign(users.fire, case.plant, seen, "", "no_objection")
    world.renew_projects()
    case.sign(case.plant)
    case.decide("leave", "Fictieve reden.")
    case.conclude(case.plan, "Afweging.", "Verantwoord.")
    change(users.administrator, 4)
    with pytest.raises(Refused, match="sign"):
        finalising.finalise(users.planner, case.project, finalising.finalising_token(case.project.afresh()))
    assert not case.project.reports.exists()


def test_a_second_change_marks_again_what_was_done(three, users, administrator):
    renewing.renew_next()
    assert "Done: 1 of 3." in administrator.text(REGION)
    change(users.administrator, 4)
    assert "Done: 0 of 3." in administrator.text(REGION)
    world.renew_projects()
    assert list(map(at_night, three)) == [40, 40, 40] and "counted again" not in administrator.text(REGION)


def test_a_project_that_fails_stays_closed_and_stops_no_other(three, monkeypatch, planner, administrator):
    with monkeypatch.context() as patch:
        spoil(patch, three[0], ValueError())
        world.renew_projects()
        assert list(map(at_night, three)) == [24, 30, 30]
        assert "1 project could not be counted" in administrator.text(REGION)
        assert "could not be counted again" in world.text_of(planner.get(three[0].project.url("curves")))
        api = Caller(three[0].planner)
        assert api.error("GET", f"projects/{three[0].project.pk}/")[0] == 403
        assert [project["stage"] for project in api.all("projects/")] == ["draft", "draft", "renewing"]
    planner.text(three[0].project.url("curves"))
    assert at_night(three[0]) == 30


def test_the_work_resumes_after_its_process_ended(three, monkeypatch):
    with monkeypatch.context() as patch, pytest.raises(SystemExit):
        spoil(patch, three[1], SystemExit())
        renewing.start_if_stalled(None)
    assert renewing.start_if_stalled(3) == 1 and at_night(three[2]) == 24  # The number fell, as if another is at work.
    renewing.start_if_stalled(1)
    assert list(map(at_night, three)) == [30, 24, 30]
    later = timezone.now() + timedelta(minutes=3)
    monkeypatch.setattr(timezone, "now", lambda: later)
    renewing.start_if_stalled(None)
    assert at_night(three[1]) == 30


def test_a_worker_does_the_work_unless_the_broker_is_away(three, monkeypatch, settings):
    settings.CELERY_BROKER_URL, queue = "memory://", []
    monkeypatch.setattr(celery.renew_projects, "delay", lambda: queue.append("task"))
    monkeypatch.setattr(renewing, "PROJECTS_AT_A_TIME", 2)
    renewing.start_if_stalled(None)
    assert queue == ["task"] and Renewal.objects.count() == 3
    celery.renew_projects.run()
    assert queue == ["task", "task"] and Renewal.objects.count() == 1

    def refuse():
        raise OperationalError

    monkeypatch.setattr(celery.renew_projects, "delay", refuse)
    renewing.start_if_stalled(None)
    assert list(map(at_night, three)) == [30, 30, 30]
