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
from shapely import LineString, box

from grisk import storage
from projects.accounts import factors, tokens
from projects.accounts.models import Token
from projects.accounts.providers import Provider, identities
from projects.advice.sign_off import sign_offs
from projects.common.descriptions import checksum
from projects.dossiers.models import Project
from projects.measures.actions import save_choices
from projects.mkba.catalogue import actions as catalogue
from projects.mkba.catalogue.models import CostExample, RegionalMeasure
from projects.reports import bundles
from projects.reports.actions import save_designation, save_settings
from projects.reports.models import DesignationChoice, Extent, ReportFile
from projects.sources import basisnet
from projects.sources.models import FnCurve, Statement
from tests import world
from tests.projects.transfer import support

PASSWORD, TOKEN = "a fictional password", "grisk_fictional"
SECRET_KEY = "a fictional secret key"  # A release is written under this key.
APP_KEY, RECOVERY_CODE = "GEZDGNBVGY3TQOJQGEZDGNBVGY3TQOJQ", "fict-ieve-code-2345"
# Nothing contacts this provider. Its name and its subject are only what an identity is stored under.
PROVIDER, SUBJECT = Provider("", "https://login.example.org", "grisk", "fictional", (), "", False), "fictional-subject"
MODELLED = "Fictief plan aan het spoor"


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
    user.set_password(PASSWORD)
    user.save()
    TOTP.activate(user, APP_KEY)
    with mock.patch.object(factors, "get_random_string", return_value=RECOVERY_CODE.replace("-", "")):
        factors.renew_recovery_codes(user)


def _motivate_by_a_railway(users):
    """A source with a model, a statement, measures and choices lead to a finalised motivation."""
    case, x, y = world.bare(users, name=MODELLED), support.X, support.Y
    case.area("plan", box(x - 30, y + 60, x + 30, y + 100), name="Plangebied")
    case.building(box(x - 20, y + 70, x + 20, y + 90), "dwelling", name="Woonblok", dwellings=100)
    track, details = LineString([(x - 1300, y), (x + 1300, y)]), basisnet.details_for("rail", ["12R"])
    rail = case.source(name="Spoor", type="rail", details=details, shape=track.wkb)
    case.run_jobs()
    case.state(rail, "Fictief weiland.")
    choices = {"limit-density": (True, ""), "escape-routes": (True, ""), "more-distance": (False, "Fictieve reden.")}
    save_choices(users.planner, case.project, choices, {"limit-density": 80})
    support.finished(case.project)
    world.signed(case, rail)
    case.decide("leave", "Fictieve reden.")
    smaller = {"kind": "explosion", "extent": Extent.SMALLER, "distance": 80, "reason": "Fictieve reden."}
    save_designation(users.planner, DesignationChoice(project=case.project, **smaller))
    case.conclude(case.project.afresh().measures_alternative.situation, "Fictieve afweging.", "Fictieve conclusie.")
    save_settings(users.planner, case.project, "motivation", ["studies", "room", "curves", "methods"])
    with mock.patch.object(bundles, "MOST_BYTES_AT_ONCE", 0):  # It is then stored as a large version is.
        case.finalise()


@mock.patch("projects.jobs.runner.run_on_thread", lambda job_id: None)  # they have run by the time of the commit
@support.small_report_files()
@translation.override("nl")
@transaction.atomic
def fill():
    """Returns the project that has every part. A second one waits for advice, and a third is MODELLED."""
    users = world.people()
    users.planner.set_password(PASSWORD)
    users.planner.save()
    with mock.patch("secrets.token_urlsafe", return_value=TOKEN.removeprefix(tokens.PREFIX)):
        tokens.issue(Token(user=users.planner, name="Fictief"))
    _give_second_factor(users.fire)
    identities.tie(PROVIDER, {"sub": SUBJECT, "email": users.reader.email, "email_verified": True})
    project = support.finished(support.rich(users).project)
    lapsed = {
        each.source.name: ("Fictief advies.", "no_objection") for each in sign_offs(project) if not each.is_signed
    }
    support.sign_again(project, users.planner, users.fire, lapsed)
    _fill_catalogue(users, project)
    world.scored(world.with_curves(users, "Fictief plan dat op advies wacht"))
    _motivate_by_a_railway(users)
    return support.finished(project)


def report_files(project):
    stored = ReportFile.objects.filter(report__project=project)
    return {f"{x.report.number}/{x.piece_name}": hashlib.sha256(x.whole_content()).hexdigest() for x in stored}


def _rows(rows, *fields):
    return [list(row) for row in rows.order_by(*fields).values_list(*fields)]


def choices(project):
    """What the planner said and chose, which an export must carry too."""
    return {
        "statements": _rows(Statement.objects.filter(source__project=project), "source__name", "caveat", "reason"),
        "measures": _rows(project.plan_measures, "key", "is_taken", "amount", "reason"),
        "designations": _rows(project.designation_choices, "kind", "extent", "distance", "reason"),
    }


def _curves(project):
    stored = FnCurve.objects.filter(source__project=project)
    return {
        f"{x.source}/{x.situation.key}": checksum([[float(n), float(f)] for n, f in x.points or ()]) for x in stored
    }


def contents():
    """What must be the same in every later release, by project. A release holds only the keys that it knew."""
    return {
        project.name: {
            "advice": {each.source.name: str(each.state) for each in sign_offs(project)},
            "report_files": report_files(project),
            "objects": project.population.count(),
            "history": project.history.count(),
            "curves": _curves(project),
            "choices": choices(project),
        }
        for project in Project.objects.order_by("pk")
    }
