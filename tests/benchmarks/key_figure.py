"""A planner keeps saving on a real server, while a key figure changes for 1,000 projects or the number that is given.

GRISK_TEST_DATABASE_URL picks PostgreSQL.
"""

import copy
import random
import statistics
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from graphlib import TopologicalSorter

from tests import servers
from tests.benchmarks import harness
from tests.benchmarks.load import Caller, session_of

IDLE_SAVES = 15


def small_project(users):
    """It has a modelled pipeline, a plant with curves and signed advice, a school and 18 blocks of 8 dwellings."""
    from django.db import transaction

    from grisk.demo.builder import Builder
    from grisk.demo.without_a_qra import school_by_the_pipeline
    from tests import world

    with transaction.atomic():  # The builder then runs its own jobs.
        case = school_by_the_pipeline(lambda **details: Builder(users.planner, users.fire, **details))
        case.plant = case.source(name="Fabriek", type="establishment", pr_6=40)
        case.curve(case.plant, case.baseline, world.BASELINE)
        case.curve(case.plant, case.plan, world.PLAN)
        return world.signed(case).project


def multiply(project, count):
    """Copy the rows of a project, which is far quicker than building each."""
    from django.apps import apps

    links = {model: [field for field in model._meta.fields if field.is_relation] for model in apps.get_models()}
    order = TopologicalSorter({model: {link.related_model for link in links[model]} - {model} for model in links})
    copies = {}  # For each model, this maps a row's id to the ids of its copies.
    for model in order.static_order():
        owned = [link for link in links[model] if link.related_model in copies]
        rows = {project} if model is type(project) else set()
        for link in owned:
            rows |= set(model.objects.filter(**{f"{link.name}__in": list(copies[link.related_model])}))
        for row in sorted(rows, key=lambda row: row.pk):
            made = [copy.copy(row) for _ in range(count)]
            for number, each in enumerate(made):
                each.pk = None
                for link in owned:
                    if original := getattr(row, link.attname):
                        setattr(each, link.attname, copies[link.related_model][original][number])
            copies.setdefault(model, {})[row.pk] = [each.pk for each in model.objects.bulk_create(made)]


def timed_post(caller, page, **answers):
    from tests import world

    form = world.fields_of(caller.call(page)) | answers
    start = time.perf_counter()
    assert caller.call(page, form).status == 302, page
    return time.perf_counter() - start


def main(count):
    report, chance = harness.Report(), random.Random(1)
    with harness.installation() as (data, url):
        from django.db import transaction

        from projects.dossiers.models import Renewal
        from projects.surroundings.models import PopulationObject
        from tests import world

        users = world.people()
        project = small_project(users)
        with transaction.atomic():
            multiply(project.afresh(), count - 1)
        sessions = [session_of(user) for user in (users.planner, users.administrator)]

        with servers.running("serve", data, DATABASE_URL=url) as server, ThreadPoolExecutor(1) as thread:
            planner, administrator = (Caller(server.url, session) for session in sessions)

            def save():
                time.sleep(chance.uniform(0.2, 0.8))  # The saves must not fall into step with the job's pauses.
                return timed_post(planner, project.url("project_edit"), description=f"Fictief {chance.random()}")

            before = [save() for _ in range(IDLE_SAVES)]
            page, start = f"/regions/{world.REGION}/references/dwelling_persons/", time.monotonic()
            change = thread.submit(timed_post, administrator, page, value="3", source="Fictief")
            during = [save()]
            while not change.done() or Renewal.objects.filter(has_failed=False).exists():
                during.append(save())
            took = time.monotonic() - start
            idle_saves = before + [save() for _ in range(IDLE_SAVES)]
        recounted = PopulationObject.objects.filter(dwellings=8, night=8 * 3).values("project").distinct().count()

    idle = statistics.median(idle_saves)
    report.line("An idle save, median, ms", 1000 * idle)
    report.line("  the slowest, against it", max(idle_saves) / idle)
    report.line("The administrator's request, against it", change.result() / idle)
    report.line(f"{len(during)} saves meanwhile, against it: the median", statistics.median(during) / idle, at_most=5)
    report.line("  the 95th percentile", sorted(during)[len(during) * 95 // 100] / idle, at_most=5)
    report.line("  the slowest", max(during) / idle, at_most=5)
    report.line("Projects that count with the new figure", recounted, at_least=count)
    report.line("  after so many seconds", took)
    report.end()


if __name__ == "__main__":
    main(int(sys.argv[1]) if sys.argv[1:] else 1000)
