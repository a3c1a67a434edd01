"""A fictional station quarter beside a railway. Its events describe no real route."""

import random
from collections.abc import Callable, Iterator

from shapely import LineString, box

from grisk.demo.builder import Builder
from projects.surroundings.uses import NewObject

X, Y = 121_000, 404_000
MADE_UP = "Fictief: verzonnen voor de demo"
_EVENT = {"presence": ["baseline", "plan"]}
EVENTS = [
    _EVENT | {"name": "BLEVE (fictief)", "frequency": 7e-7, "table": [[140, 1, 1], [140, 1, 0], [300, 0.01, 0]]},
    _EVENT | {"name": "Plasbrand (fictief)", "frequency": 1.2e-5, "table": [[20, 1, 1], [20, 1, 0], [50, 0.01, 0]]},
    _EVENT
    | {"name": "Gifwolk (fictief)", "frequency": 9e-7, "table": [[100, 1, 0.1], [300, 0.3, 0.03], [600, 0.01, 0.001]]}
    | {"sector_deg": 30, "directions": [12, 17, 14, 11, 10, 12, 12, 12]},
]


def _town() -> Iterator[NewObject]:
    chance = random.Random(1)
    for east in range(-840, 840, 70):
        for north in (*range(-400, -60, 44), *range(70, 420, 44)):
            is_free = (-200 < east < 240 and 0 < north < 260) or (-150 < east < 150 and -130 < north < 0)
            if not is_free and chance.random() < 0.8 - abs(east) / 1500:
                row = box(X + east, Y + north, X + east + chance.choice((36, 48, 54)), Y + north + 11)
                yield NewObject(row, "dwelling", dwellings=round(row.length / 18))
    yield NewObject(box(X - 60, Y - 60, X + 50, Y - 35), "meeting", "Station (fictief)", given=(90, 15))
    yield NewObject(box(X + 80, Y - 115, X + 130, Y - 75), "office", "Kantoor Zuid (fictief)", floor_area=4500)
    yield NewObject(box(X - 190, Y + 205, X - 140, Y + 235), "school", "Basisschool (fictief)", pupils=180)


def station_quarter(start: Callable[..., Builder]) -> Builder:
    builder = start(
        name="Stationskwartier Voorbeeldstad (fictief)",
        municipality_id="GM0758",
        decision="plan",
        description="Een verzonnen plan voor een woontoren, een woonblok en een kantoor naast een goederenspoor.",
    )
    rail = builder.source(name="Spoor door de stad (fictief)", type="rail", standard="basisnet")
    builder.place(rail, LineString([(X - 1000, Y - 25), (X - 300, Y), (X + 300, Y), (X + 1000, Y + 30)]))
    builder.area("plan", box(X - 110, Y + 45, X + 230, Y + 245), name="Stationskwartier")
    builder.existing(list(_town()), MADE_UP, covered=box(X - 1700, Y - 700, X + 1700, Y + 700))
    builder.building(box(X + 10, Y + 70, X + 40, Y + 100), "dwelling", name="Woontoren", dwellings=90, origin=MADE_UP)
    builder.building(box(X + 90, Y + 175, X + 190, Y + 195), "dwelling", name="Woonblok", dwellings=80, origin=MADE_UP)
    office = box(X - 90, Y + 110, X - 30, Y + 150)
    builder.building(office, "office", name="Kantoor Noord", floor_area=6000, origin=MADE_UP)
    builder.study(rail, "spatial", events=EVENTS)
    builder.run_jobs()
    builder.room_map(pattern="dwellings", against="orientation_value", fraction=None, situation="plan", source=None)
    return builder
