"""A project that has something of every part, and ways to look into its export."""

import io
import json
from unittest import mock

from PIL import Image
from shapely import Point, box

from projects.advice import actions as advice
from projects.advice.models import ProposedScores
from projects.advice.sign_off import sign_offs
from projects.common.files.results import File
from projects.dossiers import actions as dossiers
from projects.dossiers.models import Project
from projects.reports import actions as reports
from projects.reports.files import render
from projects.studies.methods import METHODS
from projects.surroundings.uses import NewObject
from projects.transfer import actions, archive
from tests import world

X, Y = 155_000, 463_000
PAGES = "project curves studies map population zones advice room report project_history"
AWKWARD = '=1+1 <script> #read("x") $\\foo$ 🔥'


def picture():
    output = io.BytesIO()
    Image.new("RGB", (40, 20), "navy").save(output, "PNG")
    return output.getvalue()


def small_report_files():
    """Each holds only the report's opening. grisk hands these files out, and never looks into them."""
    return mock.patch(
        "projects.reports.files.render", lambda tree, kind: render(tree | {"blocks": tree["blocks"][:3]}, kind)
    )


def rich(users):
    """Its ids differ from the numbers in its keys, and it still holds the key of a deleted alternative."""
    case = world.with_curves(users, f"Fictief {AWKWARD}")
    advice.delete_source(users.planner, case.source(name="Weg", type="road"))
    gone, case.smaller = case.alternative("Vervallen"), case.alternative("Kleiner")
    both = ["plan", gone.key, case.smaller.key]

    case.station = case.source(name="Tankstation", type="lpg_station", x=X, y=Y, exception="lawful")
    changes = {gone.key: {"throughput_m3": 200.0}, case.smaller.key: {"throughput_m3": 499.0}}
    case.study(case.station, "lpg", changes=changes, from_map=True)
    case.state(case.station, "Weiland.")
    depot = case.source(name="Depot", type="categorial", no_curve_reason="Fictief.")
    for source in (case.plant, case.station, depot):
        world.signed(case, source)
    advice.delete_source(users.planner, depot)
    world.weighed(case)
    for situation in (gone, case.smaller):
        case.effects(situation)
    proposal = ProposedScores(review=case.plant.review, situation=case.safer, scenario_type="bleve", z=3)
    advice.save_proposals(users.planner, case.safer, [proposal])
    reports.save_settings(users.planner, case.project, "full", ["studies", "room", "curves", "methods"])
    reports.save_logo(users.planner, case.project, picture())
    case.finalise()  # before the map, which would make its files large

    case.study(
        case.plant, "hand-method", plots=[METHODS["hand-method"].example.to_json()["plots"][0] | {"presence": both}]
    )
    case.place(case.plant, box(X + 900, Y, X + 950, Y + 40))
    case.area("plan", box(X + 50, Y, X + 90, Y + 40), name="Plangebied")
    case.area("pr_6", Point(X, Y).buffer(35, 4), source=case.station)
    case.building(box(X + 60.123456789012, Y + 1 / 3, X + 80, Y + 20), "dwelling", " ".join(both), dwellings=40)
    case.building(Point(X - 70, Y), "meeting", "baseline plan", name=AWKWARD, day=30, night=5)
    case.existing([NewObject(Point(X, Y - 80), "dwelling", dwellings=2)], "Fictief", Point(X, Y).buffer(200, 4))
    listed = [{"register_id": "proef.1", "name": "Loods", "distance": 300}]
    case.project.searches.create(register="rev", radius=1500, sources=listed, shape=Point(X, Y).buffer(1600, 4).wkb)
    case.study(case.station, "lpg-zoning")
    event = {"name": "Brand", "frequency": 1e-6, "table": [[90, 1, 1]]}
    event["presence"] = ["baseline", gone.key, case.smaller.key]
    case.study(case.station, "spatial", from_lpg=False, day_percent=None, qra=None, events=[event])
    dossiers.delete_situation(users.planner, gone)
    case.run_jobs()
    asked = {"pattern": "always", "against": "fraction", "fraction": 0.5}
    case.room_map(**asked, situation=case.smaller.key, source=case.station.pk)
    return case


def exported(user, project):
    return archive.unpack(actions.export_project(user, project))


def imported(user, files):
    """With all that is worked out afterwards."""
    project = actions.import_project(user, File("project.zip", archive.pack(files))).project
    return finished(project)


def finished(project):
    while project.jobs.filter(state="queued").exists():
        world.run_jobs()
    return Project.objects.get(pk=project.pk)


def sign_again(project, planner, adviser, texts):
    """`texts` has the advice and its outcome by the name of each source that is to be signed."""
    for source in project.sources.filter(name__in=texts):
        advice.ask(planner, source)
        sign_off = next(each for each in sign_offs(project) if each.source == source)
        advice.sign(adviser, source, advice.signing_token(sign_off), *texts[source.name])


def changed(files, name, path, value):
    """The files, with one value replaced. `...` takes it out."""
    data = inner = json.loads(files[name])
    for step in path[:-1]:
        inner = inner[step]
    if value is ...:
        del inner[path[-1]]
    else:
        inner[path[-1]] = value
    return files | {name: json.dumps(data).encode()}


def assert_pages_open(project, browser):
    urls = [project.url(page) for page in PAGES.split()]
    for report in project.reports.all():  # one that cannot be shown leads on to its files
        assert browser.get(project.url("version", report.number), follow=True).status_code == 200
    for source in project.sources.all():
        urls += [project.url("advice_source", source.pk)]
        applying = [x.method for x in source.studies.all() if METHODS[x.method].applies_to(source)]
        urls += [project.url(page, source.pk, method) for method in applying for page in ("study", "study_edit")]
    assert [browser.get(url).status_code for url in urls] == [200] * len(urls)
