"""Small scenes, in metres from one place in RD, and a brute force to check them by."""

import json
import math

import numpy as np
import shapely
from shapely import affinity

from calculations import methods
from calculations.fn_curve import Kind
from calculations.spatial.events import Accidents, Event, Period
from calculations.spatial.exposure import deaths_of
from calculations.spatial.outcomes import Outcomes

X, Y = 155_000, 463_000
PERIODS = [{"name": "day", "fraction": 0.44, "outdoor": 0.07}, {"name": "night", "fraction": 0.56, "outdoor": 0.01}]
SOURCE = shapely.Point(0, 0)


def in_rd(shape):
    return json.loads(shapely.to_geojson(affinity.translate(shape, X, Y)))


def event(frequency, outdoor, at=SOURCE, **more):
    return {"location": in_rd(at), "frequency": frequency, "outdoor": outdoor, **more}


def scene(events, buildings, probes=(), kind="establishment"):
    """A building is a shape or an (x, y), then its persons by day and at night."""
    features = [
        {
            "type": "Feature",
            "geometry": in_rd(shapely.Point(shape) if isinstance(shape, tuple) else shape),
            "properties": {"persons": persons},
        }
        for shape, *persons in buildings
    ]
    return {
        "kind": kind,
        "periods": [dict(period) for period in PERIODS],
        "events": events,
        "population": {"type": "FeatureCollection", "features": features},
        "probes": [[X + x, Y + y] for x, y in probes],
    }


def lpg_example(**more):
    """The example of the LPG steps: each zone's people at one point, and the three BLEVEs of table 6."""
    events = [event(f, [[radius, 1]], **more) for radius, f in {150: 2.97e-8, 130: 2.18e-8, 100: 3.43e-8}.items()]
    return scene(events, [((60, 0), 40, 12), ((0, 115), 180, 38), ((-140, 0), 40, 4)])


def run(*args, **kwargs):
    return methods.run("spatial", scene(*args, **kwargs))


class Town:
    """Buildings of all shapes around two sites (even seeds) or a bent route (odd seeds), turned and then shifted."""

    def __init__(self, seed, turn=0, shift=(X, Y), buildings=10):
        def placed(shape):
            return affinity.translate(affinity.rotate(shape, -turn, (0, 0)), *shift)

        self.placed, self.random = placed, np.random.default_rng(seed)
        random, route = self.random, shapely.LineString([(-600, 0), (0, 40), (530, -60)])
        first, second = map(placed, (route, route) if seed % 2 else (SOURCE, shapely.Point(30, -20)))
        rose = np.roll(random.dirichlet([1] * 4), round(turn / 90)).tolist()
        events = [
            Event(first, 2e-9, [(90, 1), (90, 0.4), (180, 0.01)], [(90, 1)], period_shares=(0.8, 0.2)),
            Event(second, 1e-8, [(20, 0.3), (60, 1), (260, 0.1)], sector_deg=70, directions=rose),
        ]
        self.kind = Kind.TRANSPORT if seed % 2 else Kind.ESTABLISHMENT
        self.accidents = Accidents(events, [Period(**period) for period in PERIODS])
        self.shapes = np.array([placed(self._building(index)) for index in range(buildings)], dtype=object)
        self.persons = random.uniform(5, 60, (buildings, 2))

    def _building(self, index):
        whole = shapely.box(0, 0, 31, 18)
        cut_out = [shapely.Polygon(), shapely.box(9, 7, 31, 18), shapely.box(8, 5, 20, 12), shapely.box(10, 0, 14, 18)]
        turned = affinity.rotate(whole - cut_out[index % 4], self.random.uniform(0, 360))
        return affinity.translate(turned, *self.random.uniform(-120, 120, 2))

    def deaths(self, chosen=slice(None)):
        return deaths_of(self.accidents, self.shapes[chosen], self.persons[chosen])

    def outcomes(self):
        return Outcomes(self.kind, self.accidents, self.deaths())

    def places(self, count):
        points = [self.placed(shapely.Point(place)) for place in self.random.uniform(-130, 130, (count, 2))]
        return shapely.get_coordinates(points)


def lethality_by_brute_force(accidents, row, points):
    """Outdoors and indoors, for each column and point."""
    columns = []
    for accident in accidents.events:
        origin = accident.location.interpolate(accidents.along[row]) if accidents.route else accident.location
        offset = points - origin.coords[0]
        distance = np.linalg.norm(offset, axis=1)
        both = np.array([np.interp(distance, *np.transpose(table), right=0) for table in accident.tables])
        if accident.sector_deg is None:
            columns.append(both)
            continue
        wind = 360 / len(accident.directions)
        step = wind / math.ceil(2 * wind / accident.sector_deg)
        for bearing in np.radians(np.arange((step - wind) / 2, 360 - wind / 2, step)):
            ahead = offset @ (math.sin(bearing), math.cos(bearing))
            columns.append(both * (ahead >= distance * math.cos(math.radians(accident.sector_deg / 2))))
    return np.stack(columns, axis=1)


def deaths_by_brute_force(town, row, spacing=0.4):
    deaths = 0
    for shape, persons in zip(town.shapes, town.persons, strict=True):
        x0, y0, x1, y1 = shape.bounds
        points = np.mgrid[x0:x1:spacing, y0:y1:spacing].reshape(2, -1).T
        points = points[shapely.contains_xy(shape, *points.T)]
        outdoor, indoor = lethality_by_brute_force(town.accidents, row, points).mean(axis=2)
        deaths += persons * (np.outer(outdoor, [0.07, 0.01]) + np.outer(indoor, [0.93, 0.99]))
    return deaths
