"""The spatial method against the plain way of calculating it.

Give the path of that baseline: a script whose `scene rail N` prints a scene, and whose `run FILE` prints its results.
"""

import json
import subprocess
import sys
import tempfile
from pathlib import Path

from tests.benchmarks import harness

# Runs the command in this process, after the imports, and prints what that took.
COMMAND = """
import contextlib, io, json, resource, sys, time
import calculations.methods.spatial
from grisk.cli import main
with contextlib.redirect_stdout(io.StringIO()) as printed:
    start = time.perf_counter()
    main(["calc", "spatial", sys.argv[1]])
    seconds = time.perf_counter() - start
mib = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024
print(json.dumps(json.loads(printed.getvalue()) | {"seconds": seconds, "mib": mib}))
"""


def python(*arguments):
    return subprocess.check_output([sys.executable, *map(str, arguments)])


def command(path):
    return sorted((json.loads(python("-c", COMMAND, path)) for _ in range(3)), key=lambda run: run["seconds"])[1]


def as_project(scene):
    import numpy as np
    from shapely.geometry import shape

    from projects.studies.spatial.scene import NO_EVENT
    from projects.surroundings.uses import NewObject
    from tests import world

    def table(event):
        """Both lethalities just before and just after each distance."""
        tables = [np.array(event[side], float).T for side in ("outdoor", "indoor")]
        places = sorted({distance for each in tables for distance in each[0]})
        return [
            [at, *(round(float(np.interp(at + step, *x, right=0)), 6) for x in tables)]
            for at in places
            for step in (-1e-6, 1e-6)
        ]

    users = world.people()
    case = world.bare(users)
    rail = case.source(name="Spoor", type="rail")
    case.place(rail, shape(scene["events"][0]["location"]))
    features = scene["population"]["features"]
    case.existing(
        [NewObject(shape(x["geometry"]), "dwelling", given=tuple(x["properties"]["persons"])) for x in features],
        "Fictief",
    )
    case.flat = case.building(shape(features[0]["geometry"]).centroid.buffer(15, 1), "dwelling", dwellings=80)
    events = [
        NO_EVENT
        | {name: x.get(name) for name in ("name", "frequency", "sector_deg", "directions")}
        | {"table": table(x), "presence": ["baseline", "plan"]}
        for x in scene["events"]
    ]
    case.study(rail, "spatial", from_lpg=False, day_percent=None, qra=None, events=events)
    return case, rail


def in_the_pages(scene):
    """Seconds for a full run, for the request that moves a building, and for a room map."""
    with harness.installation():
        from django.db import transaction

        from tests import world

        with transaction.atomic():  # so that jobs wait to be run here
            case, rail = as_project(scene)

            def full_run():
                rail.spatial_results.all().delete()
                case.project.jobs.update(state="queued")
                case.run_jobs()

            full_run()
            full = harness.seconds(full_run, 3)
            planner, url = world.Browser(case.planner), case.project.url("object", case.flat.pk)
            form = planner.form(url) | {"place": "154100 463060\n154140 463060\n154140 463090\n154100 463090"}
            assert "The group risk rises" in world.text_of(planner.post(url + "preview/", form))
            live = harness.seconds(lambda: planner.post(url + "preview/", form), 15)
            # The scene exceeds the orientation value, which would leave nothing to search for.
            options = {
                "pattern": "dwellings",
                "against": "fraction",
                "fraction": 1.5,
                "situation": "plan",
                "source": None,
            }
            room = harness.seconds(lambda: case.room_map(**options))
            assert not case.project.room_map.is_exceeded
            transaction.set_rollback(True)
    return full, live, room


def main(baseline):
    report = harness.Report()
    with tempfile.TemporaryDirectory() as folder:
        town, city = Path(folder, "town.json"), Path(folder, "city.json")
        town.write_bytes(python(baseline, "scene", "rail", 20_000))
        city.write_bytes(python(baseline, "scene", "rail", 200_000))
        plain, own, large = json.loads(python(baseline, "run", town)), command(town), command(city)
        full, live, room = in_the_pages(json.loads(town.read_bytes()))
    report.line("grisk calc spatial, 20,000 buildings, s", own["seconds"])
    report.line("  times as fast as the baseline", plain["seconds"] / own["seconds"], at_least=40)
    worst = max(abs(own[name] / plain[name] - 1) for name in ("max_ratio", "pll", "n_max"))
    report.line("  largest difference in its results, %", worst * 100, at_most=2)
    report.line("200,000 buildings against 20,000", large["seconds"] / own["seconds"], at_most=12)
    report.line("  peak memory, MiB", large["mib"], at_most=1024)
    report.line("A full run of the project, s", full)
    report.line("One building moved, against that run", live / full, at_most=0.2)
    report.line("  against the command", live / own["seconds"])
    report.line("A room map of 200 × 200 cells, against that run", room / full, at_most=10)
    report.line("  against the command", room / own["seconds"])
    report.end()


if __name__ == "__main__":
    main(sys.argv[1]) if sys.argv[1:] else sys.exit(__doc__)
