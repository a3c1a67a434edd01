"""This measures the import of 20,000 and 200,000 buildings, through the upload pages, and the map with 20,000."""

import json
import math
import sys
import tempfile
from pathlib import Path
from unittest import mock

from tests import servers
from tests.benchmarks import harness


def write_town(path, count):
    side = math.isqrt(count) + 1
    with path.open("w") as file:
        file.write('{"type": "FeatureCollection", "features": [')
        for index in range(count):
            x, y = 150_000 + 17.01 * (index % side), 460_000 + 15.03 * (index // side)
            ring = [[round(x + dx, 2), round(y + dy, 2)] for dx, dy in ((0, 0), (9, 0), (9, 8), (0, 8), (0, 0))]
            properties = {"naam": f"Fictief {index}", "gebruiksdoel": "woonfunctie", "woningen": 1}
            feature = {
                "type": "Feature",
                "properties": properties,
                "geometry": {"type": "Polygon", "coordinates": [ring]},
            }
            file.write("," * bool(index) + json.dumps(feature))
        file.write("]}")


def map_seconds(data, url, user, project):
    """Give the time until all buildings are drawn, and that for one redraw after a move."""
    from playwright.sync_api import sync_playwright

    from tests import world

    cookie = world.Browser(user).cookies["sessionid"].value
    with servers.running("serve", data, DATABASE_URL=url) as server, sync_playwright() as playwright:
        page = playwright.chromium.launch(executable_path=servers.BROWSER, args=servers.QUIET_BROWSER).new_page()
        page.context.add_cookies([{"name": "sessionid", "value": cookie, "url": server.url}])

        def load():
            page.goto(server.url + project.url("map"))
            page.wait_for_selector("[data-drawn=yes]")

        move = """async map => {
            map.leaflet.panBy([map.way = -(map.way ?? 30), 0], {animate: false});
            await new Promise(done => requestAnimationFrame(() => requestAnimationFrame(done)));
        }"""
        times = harness.seconds(load, 3), harness.seconds(lambda: page.locator(".map").evaluate(move), 5)
        shown = page.locator(".map").evaluate("map => Object.keys(map.leaflet._layers).length")
        return {"load": times[0], "move": times[1], "shown": shown}


def measure(path, count):
    with harness.installation() as (data, url):
        from shapely import box

        from projects.jobs import runner
        from tests import world

        users = world.people()
        case = world.bare(users)
        planner = world.Browser(users.planner)
        planner.get(start := case.project.url("population_import"))

        def through_the_pages():
            planner.get(page := planner.upload(start, path.name, path.read_bytes()))
            world.run_jobs()
            planner.save(page)
            world.run_jobs()

        with mock.patch.object(runner, "run_on_thread"):  # The jobs run on this thread, so nothing has to poll.
            measured = {"seconds": harness.seconds(through_the_pages), "mib": harness.peak_mib()}
        assert case.project.population.count() == count
        if count <= 20_000:
            side = math.isqrt(count) + 1
            case.area("plan", box(150_000, 460_000, 150_000 + 17 * side, 460_000 + 15 * side))
            measured |= map_seconds(data, url, users.planner, case.project)
            assert measured["shown"] > count
        return measured


def main():
    measured = {}
    with tempfile.TemporaryDirectory() as folder:
        for count in (2_000, 20_000, 200_000):
            write_town(path := Path(folder, "town.geojson"), count)
            measured[count] = harness.apart("tests.benchmarks.importing", path, count)
    report, (few, town, city) = harness.Report(), measured.values()
    report.line("Import of 20,000 buildings, s", town["seconds"])
    report.line("Import of 200,000 against 20,000", city["seconds"] / town["seconds"], at_most=12)
    report.line("Peak memory for 200,000, MiB", city["mib"], at_most=1024)
    report.line("Map with 20,000 buildings in view: opening, s", town["load"])
    report.line("  against 2,000", town["load"] / few["load"], at_most=10)
    report.line("Map with 20,000 buildings in view: one move, s", town["move"])
    report.end()


if __name__ == "__main__":
    print(json.dumps(measure(Path(sys.argv[1]), int(sys.argv[2])))) if sys.argv[1:] else main()
