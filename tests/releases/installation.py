"""An installation with something of every part, and a way to work in a database other than the tests' own."""

import hashlib
from contextlib import contextmanager
from unittest import mock

import environ
from allauth.mfa.totp.internal.auth import TOTP
from django.contrib.contenttypes.models import ContentType
from django.db import connections, transaction
from django.db.utils import ConnectionHandler
from django.utils import translation

from grisk import storage
from projects.accounts import factors, tokens
from projects.accounts.models import Token
from projects.advice.sign_off import sign_offs
from projects.dossiers.models import Project
from projects.mkba.catalogue import actions as catalogue
from projects.mkba.catalogue.models import CostExample, RegionalMeasure
from projects.reports.models import ReportFile
from tests import world
from tests.projects.transfer import support

PASSWORD, TOKEN = "a fictional password", "grisk_fictional"
SECRET_KEY = "a fictional secret key"  # A release is written under this key.
APP_KEY, RECOVERY_CODE = "GEZDGNBVGY3TQOJQGEZDGNBVGY3TQOJQ", "fict-ieve-code-2345"


@contextmanager
def database(place):
    """`place` is the path of an SQLite file, or a DATABASE_URL."""
    if isinstance(place, str):
        settings = environ.Env.db_url_config(place)
    else:
        settings = storage.sqlite(place.parent) | {"NAME": place}
    usual, other = connections["default"], ConnectionHandler({"default": settings})["default"]
    connections["default"] = other
    ContentType.objects.clear_cache()
    try:
        yield
    finally:
        other.close()
        connections["default"] = usual
        ContentType.objects.clear_cache()


def _fill_catalogue(users, project):
    costs = CostExample(
        measure_key="gas-detection", price_year=2025, investment=100_000, annual=0, basis="estimate", covers="Fictief."
    )
    catalogue.accept(users.administrator, catalogue.propose_costs(users.planner, costs, project))
    vane = RegionalMeasure(
        region_id=world.REGION,
        name_nl="Windvaan (fictief)",
        description_nl="Toont welke kant veilig is.",
        securing_nl="Als voorschrift.",
        group="self_rescue",
        scenarios=["bleve"],
        source_types=["establishment"],
        takers=["operator"],
        works_on=["z"],
    )
    catalogue.accept(users.administrator, catalogue.propose_measure(users.fire, vane))


def _give_second_factor(user):
    TOTP.activate(user, APP_KEY)
    with mock.patch.object(factors, "get_random_string", return_value=RECOVERY_CODE.replace("-", "")):
        factors.renew_recovery_codes(user)


@mock.patch("projects.jobs.runner.run_on_thread", lambda job_id: None)  # they have run by the time of the commit
@support.small_report_files()
@translation.override("nl")
@transaction.atomic
def fill():
    """Returns the project that has every part. A second one waits for advice."""
    users = world.people()
    users.planner.set_password(PASSWORD)
    users.planner.save()
    with mock.patch("secrets.token_urlsafe", return_value=TOKEN.removeprefix(tokens.PREFIX)):
        tokens.issue(Token(user=users.planner, name="Fictief"))
    _give_second_factor(users.fire)
    project = support.finished(support.rich(users).project)
    lapsed = {
        each.source.name: ("Fictief advies.", "no_objection") for each in sign_offs(project) if not each.is_signed
    }
    support.sign_again(project, users.planner, users.fire, lapsed)
    _fill_catalogue(users, project)
    world.scored(world.with_curves(users, "Fictief plan dat op advies wacht"))
    return support.finished(project)


def report_files(project):
    stored = ReportFile.objects.filter(report__project=project)
    return {f"{x.report.number}/{x.edition}.{x.format}": hashlib.sha256(x.content).hexdigest() for x in stored}


def contents():
    """What must be the same in every later release, by project."""
    return {
        project.name: {
            "advice": {each.source.name: str(each.state) for each in sign_offs(project)},
            "report_files": report_files(project),
            "objects": project.population.count(),
            "history": project.history.count(),
        }
        for project in Project.objects.order_by("pk")
    }
