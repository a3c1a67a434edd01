"""This measures the spatial method against the plain way of calculating it, which is in plain_spatial.py.

An optional argument is the path of another baseline that takes the same commands.
"""

import json
import subprocess
import sys
import tempfile
from pathlib import Path

from tests.benchmarks import harness

BUILDINGS = 20_000
# This runs the command after its imports, and prints what that took.
COMMAND = """
import contextlib, io, json, resource, sys, time
import calculations.methods.spatial, scipy.spatial
from grisk.cli import main
with contextlib.redirect_stdout(io.StringIO()) as printed:
    start = time.process_time()
    main(["calc", "spatial", sys.argv[1]])
    seconds = time.process_time() - start
mib = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024
print(json.dumps(json.loads(printed.getvalue()) | {"seconds": seconds, "mib": mib}))
"""


def python(*arguments):
    return subprocess.check_output([sys.executable, *map(str, arguments)])


def command(path):
    return sorted((json.loads(python("-c", COMMAND, path)) for _ in range(3)), key=lambda run: run["seconds"])[1]


def as_project(scene):
    import numpy as np
    from shapely.geometry import box, shape

    from projects.surroundings.uses import NewObject
    from tests import world

    def table(event):
        """Give both lethalities just before and just after each distance."""
        tables = [np.array(event[side], float).T for side in ("outdoor", "indoor")]
        places = sorted({distance for rows in tables for distance in rows[0]})
        return [
            [at, *(round(float(np.interp(at + step, *rows, right=0)), 6) for rows in tables)]
            for at in places
            for step in (-1e-6, 1e-6)
        ]

    users = world.people()
    case = world.bare(users)
    rail = case.source(name="Spoor", type="rail")
    case.place(rail, shape(scene["events"][0]["location"]))
    houses = [
        NewObject(shape(feature["geometry"]), "dwelling", given=tuple(feature["properties"]["persons"]))
        for feature in scene["population"]["features"]
    ]
    case.existing(houses, "Fictief", covered=world.EVERYWHERE)
    # It lies halfway along the track, since a plan near an end of the route gets no verdict.
    case.flat = case.building(box(154_900, 463_200, 154_920, 463_220), "dwelling", dwellings=80)
    events = [
        {name: event.get(name) for name in ("name", "frequency", "sector_deg", "directions")}
        | {"table": table(event), "presence": ["baseline", "plan"]}
        for event in scene["events"]
    ]
    case.study(rail, "spatial", from_lpg=False, day_percent=None, qra=None, events=events)
    return case, rail


def in_the_pages(scene):
    """Give the seconds for a full run, for the request that moves a building, and for a room map."""
    with harness.installation():
        from django.db import transaction

        from tests import world

        with transaction.atomic():  # Jobs then wait to be run here.
            case, rail = as_project(scene)

            def full_run():
                rail.spatial_results.all().delete()
                case.project.jobs.update(state="queued")
                case.run_jobs()

            full_run()
            full = harness.processor_seconds(full_run, 3)
            planner, url = world.Browser(case.planner), case.project.url("object", case.flat.pk)
            form = planner.form(url) | {"place": "155100 463060\n155140 463060\n155140 463090\n155100 463090"}
            preview = world.text_of(planner.post(url + "preview/", form))
            assert "times the orientation value" in preview and "no verdict" not in preview, preview
            live = harness.processor_seconds(lambda: planner.post(url + "preview/", form), 15)
            # A limit that is already exceeded would leave nothing to search for.
            fraction = 1.25 * max(max(result.details["ratios"]) for result in rail.spatial_results.all())
            options = {"pattern": "dwellings", "against": "fraction", "situation": "plan", "source": None}
            room = harness.processor_seconds(lambda: case.room_map(fraction=fraction, **options))
            assert not case.project.room_map.is_exceeded
            transaction.set_rollback(True)
    return full, live, room


def main(baseline=Path(__file__).parent / "plain_spatial.py"):
    report = harness.Report()
    with tempfile.TemporaryDirectory() as folder:
        town, city = Path(folder, "town.json"), Path(folder, "city.json")
        town.write_bytes(python(baseline, "scene", "rail", BUILDINGS))
        city.write_bytes(python(baseline, "scene", "rail", 10 * BUILDINGS))
        plain, fast, large = json.loads(python(baseline, "run", town)), command(town), command(city)
        full, live, room = in_the_pages(json.loads(town.read_bytes()))
    report.line(f"grisk calc spatial, {BUILDINGS:,} buildings, s", fast["seconds"])
    report.line("  times as fast as the baseline", plain["seconds"] / fast["seconds"], at_least=40)
    worst = max(abs(fast[name] / plain[name] - 1) for name in ("max_ratio", "pll", "n_max"))
    report.line("  largest difference in its results, %", worst * 100, at_most=2)
    report.line("Ten times as many buildings, against that", large["seconds"] / fast["seconds"], at_most=12)
    report.line("  peak memory, MiB", large["mib"], at_most=1024)
    report.line("A full run of the project, s", full)
    report.line("One building moved, against that run", live / full, at_most=0.2)
    report.line("  against the command", live / fast["seconds"])
    report.line("A room map of 200 × 200 cells, against that run", room / full, at_most=10)
    report.line("  against the command", room / fast["seconds"])
    report.end()


if __name__ == "__main__":
    main(*sys.argv[1:2])
