"""Two fictional plans whose sources have a model. The railway's traffic is real, but its track is drawn freely."""

from collections.abc import Callable, Iterator

from shapely import LineString, box

from grisk.demo.builder import Builder
from grisk.demo.station_quarter import MADE_UP
from projects.sources import basisnet
from projects.surroundings.uses import NewObject

RAIL_X, RAIL_Y = 118_000, 400_410
PIPE_X, PIPE_Y = 104_000, 393_000


def _streets(x: float, y: float, norths: tuple[int, ...]) -> Iterator[NewObject]:
    for east in range(-360, 360, 80):
        for north in norths:
            yield NewObject(box(x + east, y + north, x + east + 48, y + north + 11), "dwelling", dwellings=8)


def flats_by_the_railway(start: Callable[..., Builder]) -> Builder:
    builder = start(
        name="300 appartementen aan het spoor (fictief)",
        municipality_id="GM0758",
        decision="plan",
        description="Een verzonnen plan voor 300 appartementen en een kinderdagverblijf aan de lijn Breda - Tilburg.",
    )
    x, y = RAIL_X, RAIL_Y
    builder.area("plan", box(x - 100, y + 40, x + 100, y + 170), name="Spoorzone")
    builder.existing(list(_streets(x, y, (-200, -150, -100, 220))), MADE_UP, box(x - 1600, y - 700, x + 1600, y + 700))
    for name, west in (("Blok West", x - 90), ("Blok Oost", x + 10)):
        builder.building(box(west, y + 70, west + 80, y + 90), "dwelling", name=name, dwellings=150, origin=MADE_UP)
    nursery = box(x - 20, y + 135, x + 15, y + 155)
    builder.building(nursery, "childcare", name="Kinderdagverblijf", day=60, night=0, origin=MADE_UP)
    slower = builder.alternative("Langzamer rijden", "De treinen rijden langs het plan ten hoogste 40 km/uur.")
    track = LineString([(x - 1300, y + 60), (x - 300, y), (x + 300, y), (x + 1300, y - 120)])
    details = basisnet.details_for("rail", ["12R"])
    rail = builder.source(name="Spoor Breda - Tilburg", type="rail", details=details, shape=track.wkb)
    builder.estimate(rail, 5)
    builder.study(rail, "spatial", from_model=True, changes={slower.key: {"low_speed": True}})
    builder.run_jobs()
    return builder


def school_by_the_pipeline(start: Callable[..., Builder]) -> Builder:
    builder = start(
        name="School bij een aardgasleiding (fictief)",
        municipality_id="GM1674",
        decision="plan",
        description="Een verzonnen basisschool op 90 m van een verzonnen leiding van 36 inch.",
    )
    x, y = PIPE_X, PIPE_Y
    builder.area("plan", box(x - 50, y + 80, x + 50, y + 140), name="Schoolterrein")
    builder.existing(list(_streets(x, y, (200, 250))), MADE_UP, box(x - 1700, y - 600, x + 1700, y + 600))
    builder.building(box(x - 30, y + 90, x + 30, y + 115), "school", name="Basisschool", pupils=350, origin=MADE_UP)
    details = {"model": {"model": "gas-pipeline", "diameter_inch": 36, "pressure_bar": 66.2}, "no_contour": True}
    track = LineString([(x - 1200, y), (x + 1200, y)])
    builder.source(name="Aardgasleiding (fictief)", type="gas_pipeline", details=details, shape=track.wkb)
    builder.run_jobs()
    return builder
