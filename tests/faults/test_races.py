"""Never a valid signature or a final report over data that was not seen."""

import json
from itertools import count

import pytest
from django.db import connection
from shapely import Point

from projects.advice.models import Signature, State
from projects.advice.sign_off import sign_off_of
from projects.common.charts import paper
from projects.dossiers.models import Project
from projects.jobs import actions as jobs
from projects.jobs import runner
from projects.regions.models import Region
from projects.reports import actions as reports
from projects.reports import files
from projects.reports.models import Justification
from projects.surroundings import actions as surroundings
from tests import world
from tests.faults.racing import COMMIT, elsewhere, overlap
from tests.grisk.api.caller import Caller
from tests.papers import picture

SIGNING, FINALISING = 'INSERT INTO "advice_signature"', 'INSERT INTO "reports_report"'


@pytest.fixture
def case(committed, monkeypatch):
    monkeypatch.setattr(jobs, "_dispatch", lambda job_id: None)  # the test says when a job runs
    monkeypatch.setattr(files, "render", lambda tree, file_format: json.dumps(tree).encode())  # PDFs are slow
    monkeypatch.setattr(paper, "svg", lambda chart: "<svg/>")
    case = world.with_curves(committed)
    case.users = committed
    case.flat = case.building(Point(112_000, 400_000), "dwelling", day=10, night=20)
    yield world.scored(case)
    Project.objects.update(archived=True)  # so that the region's next change passes it by
    Region.objects.update(class_values={}, reference_values={})


def opened(user, url, **answers):
    """Opens a form now, and returns what sends it."""
    browser = world.Browser(user)
    form = browser.form(url)
    return lambda: browser.submit(url, form, **answers)


def succeeded(response):
    return response.status_code in (200, 201) if "json" in response["Content-Type"] else response.status_code == 302


def curve(case):
    url = case.project.url("curve", case.plant.pk, case.plan.pk)
    send = opened(case.planner, url, points="10 1e-4\n100 1e-6")
    return lambda: succeeded(send())


def population(case):
    send = opened(case.planner, case.project.url("object", case.flat.pk), night="700")
    return lambda: succeeded(send())


def job(case, content="x;y;personen\n112100;400000;7\n"):
    planner = world.Browser(case.planner)
    planner.save(planner.upload(case.project.url("population_import"), "plan.csv", content))
    queued = case.project.jobs.get().pk
    return lambda: runner.run(queued) or case.project.jobs.get().state == "done"


def class_value(case):
    send = opened(case.users.administrator, f"/regions/{world.REGION}/classes/z/", z2_value="0.61")
    return lambda: succeeded(send())


def conclusion(case):
    send = opened(case.planner, case.project.url("justification_draft"), conclusion="Toch niet.", save="")
    return lambda: succeeded(send())


def sign(case):
    return opened(case.adviser, case.project.url("advise", case.plant.pk), checked="on", outcome="no_objection")


def sign_by_api(case):
    caller, advice = Caller(case.adviser), f"projects/{case.project.pk}/advice/{case.plant.pk}/"
    seen = caller.get(advice + "signing/")["seen"]
    return lambda: caller.send("POST", advice + "sign/", {"seen": seen})


def ready(case):
    case.sign(case.plant)
    case.decide("leave", "Fictieve reden.")
    case.conclude(case.plan, "Afweging.", "Verantwoord.")
    return case


def finalise(case):
    return opened(case.planner, case.project.url("justification_draft"), read="on")


def signatures(case):
    return Signature.objects.filter(review__source=case.plant)


RACES = [(sign, curve), (sign, population), (sign, job), (sign, class_value), (sign_by_api, curve)]


@pytest.mark.parametrize(("signer", "editor"), RACES)
def test_signing_during_an_edit_is_refused(case, signer, editor):
    saved, answer = overlap(editor(case), COMMIT, signer(case))
    assert saved and "so nothing was signed" in answer.content.decode()
    assert not signatures(case).exists()


@pytest.mark.parametrize(("signer", "editor"), RACES)
def test_an_edit_during_signing_voids_the_signature(case, signer, editor):
    seen = sign_off_of(case.plant).snapshot
    answer, saved = overlap(signer(case), SIGNING, editor(case))
    assert saved and succeeded(answer) and signatures(case).get().snapshot == seen
    world.renew_projects()
    sign_off = sign_off_of(case.plant)
    assert sign_off.state == sign_off.review.state == State.VOIDED
    assert case.project.history.first().words["en"]["title"] == "Signature voided: Fabriek"


def test_signing_twice_at_once_gives_one_signature(case):
    first, second = overlap(sign(case), SIGNING, sign(case))
    assert succeeded(first) and "cannot be done now" in world.text_of(second)
    assert signatures(case).count() == 1 and sign_off_of(case.plant).is_signed


@pytest.mark.parametrize(("editor", "reason"), [(conclusion, "Somebody saved this"), (curve, "was not finalised")])
def test_finalising_during_an_edit_is_refused(case, editor, reason):
    saved, answer = overlap(editor(ready(case)), COMMIT, finalise(case))
    assert saved and reason in world.text_of(answer) and not case.project.reports.exists()


@pytest.mark.parametrize(("editor", "unseen"), [(conclusion, "Toch niet."), (class_value, "0.61")])
def test_an_edit_during_finalising_stays_out_of_the_report(case, editor, unseen):
    answer, saved = overlap(finalise(ready(case)), FINALISING, editor(case))
    assert saved and succeeded(answer)
    report = case.project.reports.get()
    assert 0.61 not in report.data["region"]["class_values"]["z"]
    assert not any(f'"{unseen}"'.encode() in bytes(file.content) for file in report.files.all())
    assert case.project.history.first().time > report.time


def test_finalising_twice_at_once_gives_one_version(case):
    first, second = overlap(finalise(ready(case)), FINALISING, finalise(case))
    assert succeeded(first) and "was not finalised" in world.text_of(second)
    assert case.project.reports.count() == 1


def finalise_by_api(case):
    caller, project = Caller(case.planner), f"projects/{case.project.pk}/"
    seen = caller.get(project + "draft/")["seen"]
    return lambda: caller.send("POST", project + "reports/", {"seen": seen})


def while_the_files_are_made(monkeypatch, work):
    """Do the work once, on another connection. It would wait in vain for a lock that finalising held."""
    to_do, outcomes = [work], []

    def render(tree, file_format):
        if to_do:
            outcomes.append(elsewhere(to_do.pop()))
        return b"file"

    monkeypatch.setattr(files, "render", render)
    return outcomes


@pytest.mark.parametrize(("finaliser", "editor"), [(finalise, curve), (finalise_by_api, class_value)])
def test_an_edit_while_the_files_are_made_goes_first(case, monkeypatch, finaliser, editor):
    saved = while_the_files_are_made(monkeypatch, editor(ready(case)))
    answer = finaliser(case)()
    assert saved == [True] and not succeeded(answer) and "was not finalised" in answer.content.decode()
    assert not case.project.reports.exists()


def test_of_two_who_make_the_files_one_stores_a_version(case, monkeypatch):
    quicker = while_the_files_are_made(monkeypatch, finalise_by_api(ready(case)))
    assert finalise_by_api(case)().status_code == 409 and quicker[0].status_code == 201
    assert case.project.reports.get().files.count() == 9


def test_who_loses_the_right_while_the_files_are_made_stores_nothing(case, monkeypatch):
    while_the_files_are_made(monkeypatch, lambda: case.project.participants.update(right="read"))
    assert finalise(ready(case))().status_code == 403 and not case.project.reports.exists()


def test_finalising_that_breaks_off_keeps_the_words_and_no_version(case, monkeypatch):
    while_the_files_are_made(monkeypatch, lambda: 1 / 0)
    send = opened(ready(case).planner, case.project.url("justification_draft"), conclusion="Nieuw.", read="on")
    with pytest.raises(ZeroDivisionError):
        send()
    assert not case.project.reports.exists() and Justification.objects.get(project=case.project).conclusion == "Nieuw."
    assert case.project.history.first().words["en"]["title"] == "Reasoning written"


def test_an_import_counts_with_the_key_figure_that_was_changed_while_it_read(case):
    run = job(case, "x;y;gebruiksdoel;woningen\n112100;400000;woonfunctie;10\n")
    url = f"/regions/{world.REGION}/references/dwelling_persons/"
    change = opened(case.users.administrator, url, value="3", source="Fictief")
    done, answer = overlap(run, 'SELECT "jobs_upload"', change)
    assert done and succeeded(answer)
    assert case.project.population.exclude(pk=case.flat.pk).get().night == 30


def _new_curve(case, step):
    case.curve(case.plant, case.plan, [(10, step * 1e-6)])


def _new_persons(case, step):
    case.flat.night = 100 + step
    surroundings.save_object(case.planner, case.flat)


def _new_conclusion(case, step):
    own = Justification.objects.get(project=case.project)
    own.conclusion = f"Conclusie {step}."
    reports.save_justification(case.planner, own)


@pytest.mark.parametrize(
    ("page", "change", "table"),
    [
        ("advise", _new_curve, "sources_fncurve"),
        ("advise", _new_persons, "surroundings_"),
        ("justification_draft", _new_conclusion, "reports_justification"),
    ],
)
def test_a_token_stands_for_what_its_page_shows(case, page, change, table):
    """The change is made just after the page's first read of that table, then after its second, and so on."""
    browser = world.Browser(case.adviser if page == "advise" else ready(case).planner)
    url = case.project.url(page, *([case.plant.pk] if page == "advise" else []))
    pages = [browser.get(url)]
    for step in count(1):
        reads = []

        def interfere(execute, sql, *rest, step=step, reads=reads):
            if len(reads) == step and reads[-1] is not None:
                reads[-1] = elsewhere(lambda: change(case, step))
            if table in sql:
                reads.append(sql)
            return execute(sql, *rest)

        with connection.execute_wrapper(interfere):
            pages.append(browser.get(url))
        if None not in reads:
            break
        pages.append(browser.get(url))
    shown = [(world.fields_of(each)["token"][0], world.text_of(each)) for each in pages]
    valid, disturbed = shown[::2], shown[1::2]
    assert len(dict(valid)) == step > 1
    for (token, text), (valid_token, valid_text) in zip(disturbed, valid[1:], strict=False):
        assert token != valid_token or text == valid_text


def test_a_logo_that_was_not_seen_is_not_finalised(case):
    send = finalise(ready(case))
    reports.save_logo(case.planner, case.project, picture())
    assert "was not finalised" in world.text_of(send())
