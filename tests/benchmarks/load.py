"""This loads a real server on loopback with pages, lists or fifty users. GRISK_TEST_DATABASE_URL picks PostgreSQL."""

import http.client
import random
import re
import statistics
import subprocess
import sys
import threading
import time
from datetime import timedelta
from types import SimpleNamespace
from urllib.parse import urlencode, urlsplit

from tests import servers
from tests.benchmarks import harness

REPEAT = 9
USERS, SECONDS, BUILDINGS = 50, 60, 20_000
CSRF = "a" * 32


class Caller:
    """This is one user on one connection. It uses http.client, because requests would add its own time to each page."""

    def __init__(self, url, session=""):
        self.connection = http.client.HTTPConnection(urlsplit(url).netloc, timeout=120)
        self.headers = {"Cookie": f"csrftoken={CSRF}; sessionid={session}"}

    def call(self, path, form=None):
        body = urlencode(form | {"csrfmiddlewaretoken": CSRF}, doseq=True) if form is not None else None
        headers = self.headers | ({"Content-Type": "application/x-www-form-urlencoded"} if body else {})
        self.connection.request("POST" if body else "GET", path, body, headers)
        response = self.connection.getresponse()
        return SimpleNamespace(status=response.status, headers=response.headers, content=response.read())

    def seconds(self, path):
        start = time.perf_counter()
        assert self.call(path).status == 200, path
        return time.perf_counter() - start


def session_of(user):
    from tests import world

    return world.Browser(user).cookies["sessionid"].value


def in_turn(*calls, repeat=REPEAT):
    """Give the median time of each call. They take turns, so that a busy moment hits all alike."""
    rounds = [[caller.seconds(path) for caller, path in calls] for _ in range(repeat)]
    return [statistics.median(times) for times in zip(*rounds, strict=True)]


def project_pages(caller):
    """Give one page of each kind for each project, and whether it has a map."""
    queue, seen = ["/"], set()
    while queue:
        path = queue.pop(0)
        kind = (*path.split("/")[2:3], re.sub(r"\d+|(?<=checklist/).+|(?<=catalogue/).+", "n", path))
        if kind in seen or "." in path:
            continue
        seen.add(kind)
        response = caller.call(path)
        if response.status == 200 and "text/html" in response.headers["Content-Type"]:
            html = response.content.decode()
            queue += re.findall(r'href="(/projects/\d+/[^"#?]*)', html)
            if path != "/":
                yield path, "data-map" in html or "EPSG:28992" in html


def pages(report):
    with harness.installation() as (data, url):
        from grisk.demo.examples import fill_once
        from projects.accounts.models import User

        fill_once()
        with servers.running("serve", data, DATABASE_URL=url) as server:
            anyone, logins, ratios = Caller(server.url), [], {}
            for role in ("planner", "fire"):
                caller = Caller(server.url, session_of(User.objects.get(email__startswith=role)))
                for path, has_map in list(project_pages(caller)):
                    if not has_map and path not in ratios:
                        login, page = in_turn((anyone, "/login/"), (caller, path))
                        logins.append(login)
                        ratios[path] = page / login
    report.line("The login page, ms", 1000 * statistics.median(logins))
    report.line(f"The median of {len(ratios)} project pages, against it", statistics.median(ratios.values()))
    for path in sorted(ratios, key=ratios.get, reverse=True)[:8]:
        report.line(f"  {path}", ratios[path], at_most=10)


def add_projects(users, count):
    """All lie in one region, so the adviser sees them all. The planner takes part in one in fifty."""
    from django.db import connection
    from django.utils import timezone

    from projects.advice.models import Review
    from projects.dossiers.models import Participant, Project, Situation
    from projects.monitoring.models import Level
    from projects.sources.models import Source
    from tests import world

    chance, now = random.Random(count), timezone.now()
    projects = Project.objects.bulk_create(
        Project(
            name=f"Fictief plan {number}",
            search_text=f"fictief plan {number} z-{number} breda fabriek {number} voorbeeldweg {number}",
            description="Fictief. " * 30,
            municipality_id=world.BREDA,
            region_code=world.REGION,
            decision="plan",
            advice_asked=True,
            changed=now - timedelta(minutes=chance.uniform(0, 1e6)),
        )
        for number in range(count)
    )
    Participant.objects.bulk_create(
        Participant(project=project, user=users.outsider if number % 50 else users.planner)
        for number, project in enumerate(projects)
    )
    plans = Situation.objects.bulk_create(Situation(project=project, kind="plan") for project in projects)
    sources = Source.objects.bulk_create(
        Source(project=project, name="Fabriek", type="establishment") for project in projects
    )
    Review.objects.bulk_create(
        Review(source=source, state="asked" if chance.random() < 0.05 else "signed") for source in sources
    )
    checked = {"is_indicative": False, "caveats": {"nl": [], "en": []}}  # Otherwise each is first worked out again.
    Level.objects.bulk_create(
        Level(source=source, situation=plan, indicator=chance.random(), ratio=chance.random(), **checked)
        for source, plan in zip(sources, plans, strict=True)
    )
    if connection.vendor == "postgresql":
        connection.cursor().execute("ANALYZE")  # PostgreSQL's own housekeeping would soon do this.


def serve_projects(count):
    """Print the server's address and the users' sessions, and serve until the input closes."""
    with harness.installation() as (data, url):
        from tests import world

        users = world.people()
        add_projects(users, count)
        with servers.running("serve", data, DATABASE_URL=url) as server:
            print(server.url, session_of(users.planner), session_of(users.fire), flush=True)
            sys.stdin.read()


def lists(report):
    command = [sys.executable, "-m", "tests.benchmarks.load", "serve"]
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "text": True}
    with subprocess.Popen([*command, "1000"], **pipes) as few, subprocess.Popen([*command, "10000"], **pipes) as many:
        started = [process.stdout.readline().split() for process in (few, many)]
        for index, role in enumerate(("Planner", "Adviser"), 1):
            callers = [Caller(words[0], words[index]) for words in started]
            for path in ("/", "/?q=fictief+breda", "/?q=z-777+fabriek", "/?q=nergens", "/monitoring/"):
                with_few, with_many = in_turn(*((caller, path) for caller in callers), repeat=75)
                report.line(f"{role}, {path}: 10,000 projects against 1,000", with_many / with_few, at_most=1.5)


def work(caller, project, author, shared, end, tally):
    """Read pages, and save in the user's own project and in one that all share. Note what the server said it saved."""
    from tests import world

    def timed(path, form=None):
        start = time.perf_counter()
        response = caller.call(path, form)
        tally.times.append(time.perf_counter() - start)
        assert response.status in (200, 302), f"{path}: {response.status}"
        return response

    try:
        while time.monotonic() < end:
            timed(project.url("curves"))
            for target in (project, shared):
                page, text = target.url("project_edit"), f"{author}.{len(tally.times)}"
                # A 200 says that somebody else saved first, and shows their text.
                if timed(page, world.fields_of(timed(page)) | {"description": text}).status == 302:
                    tally.saved.append((target.pk, text))
                else:
                    assert target is shared, "an own save was refused"
                    tally.stopped.append(text)
            timed("/")
    except Exception as error:
        tally.errors.append(repr(error))


def lost_writes(saved):
    """Each save must stand in the history, and must have started from the one before it."""
    from projects.dossiers.models import Project

    lost = 0
    for project in Project.objects.filter(pk__in={pk for pk, _text in saved}):
        history = project.history.order_by("pk")
        edits = [event.changes[0] for event in history if event.words["en"]["title"].endswith("changed")]
        texts = [edit.after for edit in edits]
        lost += len({text for pk, text in saved if pk == project.pk} ^ set(texts))
        lost += [edit.before for edit in edits[1:]] != texts[:-1] or project.description != texts[-1]
    return lost


def crowd(report):
    with harness.installation() as (data, url):
        from django.db import transaction
        from django.utils import timezone
        from shapely import box

        from grisk.demo import station_quarter
        from grisk.demo.builder import Builder
        from projects.dossiers.presence import EXISTING
        from projects.surroundings.actions import add_objects
        from projects.surroundings.uses import NewObject
        from tests import world

        users, chance = world.people(), random.Random(1)
        with transaction.atomic():  # The builder then runs its own jobs.
            town = station_quarter.station_quarter(lambda **details: Builder(users.planner, users.fire, **details))
        corners = [(chance.uniform(120_000, 122_000), chance.uniform(403_400, 404_600)) for _ in range(BUILDINGS)]
        houses = [NewObject(box(x, y, x + 8, y + 6), "dwelling", dwellings=1) for x, y in corners]
        add_objects(users.planner, town.project, houses, EXISTING, "Fictief", timezone.localdate(), "houses")
        servers.wait_until(lambda: not town.project.jobs.filter(state__in=("queued", "running")).exists())
        shared = world.with_curves(users)
        people = [world.member(f"user{number}", "is_planner") for number in range(USERS)]
        projects = [world.with_curves(SimpleNamespace(**vars(users) | {"planner": user})).project for user in people]
        for person in people:
            shared.invite(person, "edit")

        with servers.running("serve", data, DATABASE_URL=url) as server:
            tally, end = SimpleNamespace(times=[], saved=[], stopped=[], errors=[]), time.monotonic() + SECONDS
            threads = [
                threading.Thread(
                    target=work,
                    args=(Caller(server.url, session_of(person)), project, person, shared.project, end, tally),
                )
                for person, project in zip(people, projects, strict=True)
            ]
            for thread in threads:
                thread.start()
            planner, before = Caller(server.url, session_of(users.planner)), town.project.jobs.first().pk
            jobs = town.project.jobs.filter(pk__gt=before)
            page = town.project.url("object", town.project.population.get(name="Woontoren").pk)
            while time.monotonic() < end:  # Each change of a building starts a new run.
                form = world.fields_of(planner.call(page)) | {"dwellings": 100 + jobs.count()}
                assert planner.call(page, form).status == 302
                servers.wait_until(lambda: not jobs.filter(state__in=("queued", "running")).exists())
            for thread in threads:
                thread.join()
        report.line(f"{USERS} users without a pause: requests", len(tally.times))
        report.line("  median wait, s", statistics.median(tally.times))
        report.line("  saves", len(tally.saved), at_least=USERS)
        report.line("  saves stopped because another was first", len(tally.stopped))
        report.line("  spatial runs meanwhile", jobs.filter(state="done").count(), at_least=1)
        report.line(
            f"  errors {set(tally.errors) or ''}", len(tally.errors) + jobs.filter(state="failed").count(), at_most=0
        )
        report.line("  lost writes", lost_writes(tally.saved), at_most=0)


PARTS = {"pages": pages, "lists": lists, "crowd": crowd}

if __name__ == "__main__":
    match sys.argv[1:]:
        case ["serve", count]:
            serve_projects(int(count))
        case [part] if part in PARTS:
            PARTS[part](outcome := harness.Report())
            outcome.end()
        case _:
            sys.exit(f"Give one of: {', '.join(PARTS)}")
