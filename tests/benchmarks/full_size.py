"""This measures a large project against a small one, on a real server. GRISK_TEST_DATABASE_URL picks PostgreSQL."""

import html
import re
import statistics
import time
from concurrent.futures import ThreadPoolExecutor
from itertools import count

from tests import servers
from tests.benchmarks import harness
from tests.benchmarks.load import Caller, session_of

# Each size is the number of sources, of alternatives and of buildings.
SMALL, LARGE = (3, 1, 2000), (25, 10, 20_000)
CONNECTIONS = 6  # A browser opens this many to one server.
PAUSE = 0.1
MAPS = ("plan", "sources", "project_answer", "map", "room", "draft")


def open_draft(url, session, project):
    """Fetch the page and each of its images, as a browser does. Give the number of images."""
    page = Caller(url, session).call(project.url("draft"))
    images = dict.fromkeys(map(html.unescape, re.findall(r'<img src="(/[^"]+)"', page.content.decode())))
    assert page.status == 200 and images
    with ThreadPoolExecutor(CONNECTIONS) as browser:
        return len(list(browser.map(lambda image: Caller(url, session).seconds(image), images)))


def figures(report, serve, session, small, large, other):
    def cold(project):
        """A new server has drawn nothing of it. Another project's draft comes first, to leave out the start-up."""
        with serve() as server:
            open_draft(server.url, session, other)
            start = time.perf_counter()
            return open_draft(server.url, session, project), time.perf_counter() - start

    (few, short), (many, long) = cold(small), cold(large)
    report.line(f"The small draft with its {few} figures, s", short)
    report.line(f"The large draft with its {many} figures, against that", long / short, at_most=10)


def saves(report, serve, session, large, other):
    from tests import world

    with serve() as server, ThreadPoolExecutor(1) as thread:
        colleague, planner, numbers = Caller(server.url, session), Caller(server.url, session), count()
        planner.connection.timeout = 900

        def save():
            page = other.url("project_edit")
            form = world.fields_of(colleague.call(page)) | {"description": f"Fictief {next(numbers)}"}
            time.sleep(PAUSE)
            start = time.perf_counter()
            assert colleague.call(page, form).status == 302
            return time.perf_counter() - start

        idle = statistics.median(save() for _ in range(30))
        page = large.url("justification_draft")
        form = world.fields_of(planner.call(page)) | {"conclusion": "Een nieuwe conclusie.", "read": "on"}
        start, finalising, waits = time.perf_counter(), thread.submit(planner.call, page, form), []
        while not finalising.done():
            waits.append(save())
        assert finalising.result().status == 302 and large.reports.count() == 1
    report.line("Finalising the large project, s", time.perf_counter() - start)
    report.line("Another project's save on an idle server, ms", 1000 * idle)
    report.line(f"  meanwhile, against that: the median of {len(waits)}", statistics.median(waits) / idle, at_most=5)
    report.line("  the slowest", max(waits) / idle, at_most=5)


def queries(report, planner, small, large):
    from django.db import connection
    from django.test.utils import CaptureQueriesContext

    from tests import world

    def of(project, name):
        with CaptureQueriesContext(connection) as made:
            assert browser.get(project.url(name)).status_code == 200
        return len(made)

    browser = world.Browser(planner)
    for name in MAPS:
        few = of(small, name)
        report.line(f"Queries of the large project's page “{name}”, beyond {few}", of(large, name) - few, at_most=0)


def main():
    report = harness.Report()
    with harness.installation() as (data, url):
        from tests import world
        from tests.benchmarks.towns import town

        def serve():
            return servers.running("serve", data, DATABASE_URL=url)

        users = world.people()
        small, large, other = town(users, *SMALL), town(users, *LARGE), world.with_curves(users)
        other.area("plan", world.EVERYWHERE.centroid.buffer(20))
        session = session_of(users.planner)
        queries(report, users.planner, small, large)
        figures(report, serve, session, small, large, other.project)
        saves(report, serve, session, large, other.project)
    report.end()


if __name__ == "__main__":
    main()
