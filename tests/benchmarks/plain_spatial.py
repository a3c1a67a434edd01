"""This is the spatial method without its short cuts, as a baseline for speed and a check on the results.

`scene rail N` prints a fictional town of N buildings along a railway. `run FILE` prints the figures of such a scene.
It follows docs/methods/spatial.md and imports nothing from grisk.
"""

import json
import math
import random
import sys
import time
from pathlib import Path

import numpy as np
import shapely

X, Y = 155_000, 463_000
SPACING_M = 2
PERIODS = [{"name": "day", "fraction": 0.44, "outdoor": 0.07}, {"name": "night", "fraction": 0.56, "outdoor": 0.01}]
EVENTS = [
    {"name": "explosion", "frequency": 5e-8, "outdoor": [[160, 1], [320, 0.02]], "indoor": [[160, 1]]},
    {"name": "fire", "frequency": 1e-6, "outdoor": [[30, 1], [55, 0]], "indoor": [[30, 1]]},
    {
        "name": "cloud",
        "frequency": 2e-7,
        "outdoor": [[80, 1], [350, 0.4], [850, 0.02]],
        "indoor": [[80, 0.1], [350, 0.04], [850, 0.002]],
        "sector_deg": 20,
        "directions": [0.1, 0.15, 0.15, 0.1, 0.05, 0.05, 0.05, 0.05, 0.1, 0.1, 0.05, 0.05],
    },
]


def railway_town(buildings):
    """Houses line 3 km of track, and every fiftieth building is an office.

    With 20,000 buildings the risk is near the orientation value. In a thinner town the room map takes longer, since
    more of the small outcomes matter.
    """
    chance, features = random.Random(0), []
    for number in range(buildings):
        x, y = X + chance.uniform(-1500, 1500), Y + chance.choice((-1, 1)) * chance.uniform(45, 1000)
        width, depth, persons = (6, 10, [1.5, 3]) if number % 50 else (45, 30, [chance.uniform(30, 180), 0])
        footprint = shapely.box(x - width / 2, y - depth / 2, x + width / 2, y + depth / 2).__geo_interface__
        features.append({"type": "Feature", "geometry": footprint, "properties": {"persons": persons}})
    track = {"type": "LineString", "coordinates": [[X - 1500, Y], [X + 1500, Y]]}
    return {
        "kind": "transport",
        "periods": PERIODS,
        "events": [event | {"location": track} for event in EVENTS],
        "population": {"type": "FeatureCollection", "features": features},
    }


def samples(features, spacing):
    """Give rows of x, y and the persons in each period, for a grid of points over each building."""
    rows = []
    for feature in features:
        building = shapely.geometry.shape(feature["geometry"])
        west, south, east, north = building.bounds
        columns = np.linspace(west, east, 2 * math.ceil((east - west) / spacing) + 1)[1::2]
        lines = np.linspace(south, north, 2 * math.ceil((north - south) / spacing) + 1)[1::2]
        grid = np.stack(np.meshgrid(columns, lines), axis=2).reshape(-1, 2)
        grid = grid[shapely.contains_xy(building, grid)]
        rows.append(np.hstack([grid, np.tile(feature["properties"]["persons"], (len(grid), 1)) / len(grid)]))
    return np.vstack(rows)


def sectors(event, heading):
    """Give the chance of each bearing, and which samples its sector covers."""
    if not event.get("sector_deg"):
        yield 1, True
        return
    rose = event.get("directions", [1 / 12] * 12)
    wind = 360 / len(rose)
    split = math.ceil(2 * wind / event["sector_deg"])
    for index, chance in enumerate(np.repeat(rose, split) / split):
        off_centre = (heading - (index + 0.5) * wind / split + wind / 2) % 360
        yield chance, np.minimum(off_centre, 360 - off_centre) <= event["sector_deg"] / 2


def outcomes_at(point, part_km, scene, x, y, persons):
    """Give the deaths and the frequency of each outcome at one accident point, from all samples."""
    distance, heading = np.hypot(x - point.x, y - point.y), np.degrees(np.arctan2(x - point.x, y - point.y))
    for event in scene["events"]:
        outdoor, indoor = (np.interp(distance, *np.transpose(event[side]), right=0) for side in ("outdoor", "indoor"))
        killed = [
            present * (period["outdoor"] * outdoor + (1 - period["outdoor"]) * indoor)
            for period, present in zip(scene["periods"], persons, strict=True)
        ]
        shares = event.get("period_shares") or [period["fraction"] for period in scene["periods"]]
        for chance, covered in sectors(event, heading):
            for share, deaths in zip(shares, killed, strict=True):
                yield (deaths * covered).sum(), event["frequency"] * part_km * chance * share


def worst_kilometre(scene, spacing=SPACING_M):
    """The route may be at most 25 m wide, so that it has one row of accident points."""
    x, y, *persons = samples(scene["population"]["features"], spacing).T.copy()
    track = shapely.geometry.shape(scene["events"][0]["location"])
    parts = math.ceil(track.length / 25)
    part_km = track.length / parts / 1000
    points = track.interpolate((np.arange(parts) + 0.5) / parts, normalized=True)
    outcomes = np.array([list(outcomes_at(point, part_km, scene, x, y, persons)) for point in points])
    kilometres, length = [], round(1 / part_km)
    for first in range(parts - length + 1):
        n, f = outcomes[first : first + length].reshape(-1, 2).T
        order = np.argsort(-n)
        ratios = np.cumsum(f[order]) * n[order] ** 2 / 1e-2
        kilometres.append({"max_ratio": ratios[n[order] >= 10].max(initial=0), "pll": n @ f, "n_max": n.max()})
    return max(kilometres, key=lambda figures: figures["max_ratio"])


if __name__ == "__main__":
    if sys.argv[1:3] == ["scene", "rail"]:
        print(json.dumps(railway_town(int(sys.argv[3]))))
    elif sys.argv[1:2] == ["run"]:
        given, start = json.loads(Path(sys.argv[2]).read_bytes()), time.process_time()
        print(json.dumps(worst_kilometre(given) | {"seconds": time.process_time() - start}))
    else:
        sys.exit(__doc__)
