"""The API's tests share a client, and a project with something at every route."""

import json
from types import SimpleNamespace

import shapely
from django.test import Client
from django.urls import URLResolver

from grisk.api import urls
from projects.accounts.models import Token
from projects.accounts.tokens import issue
from projects.reports.actions import save_settings
from projects.reports.data import ReportData
from projects.surroundings.uses import NewObject
from tests import world

ROOT = "/api/v1/"


def token_for(user, **details):
    return issue(Token(user=user, name=f"Test {user.tokens.count()}", **details))


class Caller:
    def __init__(self, user=None, language="en", secret=None):
        self.secret = secret or (user and token_for(user))
        headers = {"Authorization": f"Bearer {self.secret}"} if self.secret else {}
        self.client = Client(enforce_csrf_checks=True, headers={"Accept-Language": language, **headers})

    def send(self, method, path, body=None, **extra):
        content = body if isinstance(body, bytes) else b"" if body is None else json.dumps(body)
        url = path if path.startswith("/") else ROOT + path
        return self.client.generic(method, url, content, "application/json", **extra)

    def _succeed(self, method, path, body=None):
        response = self.send(method, path, body)
        assert response.status_code < 300, response.json()
        return response.json() if response.content else None

    def get(self, path):
        return self._succeed("GET", path)

    def all(self, path):
        return self.get(path)["results"]

    def post(self, path, **body):
        return self._succeed("POST", path, body)

    def patch(self, path, **body):
        return self._succeed("PATCH", path, body)

    def delete(self, path):
        return self._succeed("DELETE", path)

    def error(self, method, path, body=None, **extra):
        """Return the status, the code and the field of a request that must fail."""
        response = self.send(method, path, body, **extra)
        error = response.json()["error"]
        assert error["message"]
        return response.status_code, error["code"], error["field"]


def feature(x=112_000, y=400_000, **properties):
    return {"type": "Feature", "geometry": {"type": "Point", "coordinates": [x, y]}, "properties": properties}


def polygon(shape, **properties):
    return {"type": "Feature", "geometry": shapely.geometry.mapping(shape), "properties": properties}


def routes(patterns=urls.urlpatterns, prefix=""):
    """Map the name of each URL to its route and its methods."""
    by_name = {}
    for url in patterns:
        if isinstance(url, URLResolver):
            by_name |= routes(url.url_patterns, prefix + str(url.pattern))
        else:
            view = getattr(url.callback, "view_class", None)
            by_name[url.name] = prefix + str(url.pattern), view().allowed_methods if view else ["GET"]
    return by_name


def finished(users):
    """`values` fills the parameters of every route."""
    case = world.with_curves(users, "Fictief plan")
    case.existing([NewObject(shapely.Point(112_000, 400_000), "dwelling", dwellings=10)], "Fictief")
    case.building(shapely.Point(112_000, 400_100), "care", "baseline plan")
    area = case.area("plan", shapely.box(112_500, 400_000, 112_550, 400_050))
    case.study(case.plant, "hand-method", r6=40)
    save_settings(users.planner, case.project, "full", ["studies"])  # The method's charts would slow every draft.
    case.state(case.plant, "Fictief.")
    world.weighed(world.signed(case)).finalise()
    job = case.project.jobs.create(user=users.planner, kind="population", titles={"nl": "Fictief"}, state="done")
    values = {
        "job_id": job.pk,
        "upload_id": case.project.uploads.create(name="fictief.csv", content=b"x;y;woningen\n112000;400000;3").pk,
        "member_id": users.outsider.memberships.get().pk,
        "invitation_id": case.project.region.invitations.create(user=users.other_region, is_planner=True).pk,
        "project_id": case.project.pk,
        "source_id": case.plant.pk,
        "situation_id": case.safer.pk,
        "participant_id": case.project.participants.get(user=users.reader).pk,
        "object_id": case.project.population.get(use="dwelling").pk,
        "measure_id": case.wall.pk,
        "caveat": case.plant.statements.get().caveat,
        "area_id": area.pk,
        "study": "hand-method",
        "gis_format": "gpkg",
        "batch_id": "demo",
        "scenario_type": "bleve",
        "topic": ReportData(case.project).checklist.items[0].topic,
        "area_kind": "fire",
        "measure_key": "bunds",
        "number": 1,
        "edition": "full",
        "file_format": "pdf",
        "region_code": world.REGION,
        "factor": "z",
        "key": "discount_mal",
        "method": "lpg-zoning",
    }
    return SimpleNamespace(case=case, values=values)
