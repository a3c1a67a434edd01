"""Finds the deadliest outcome of each scenario in a run, and the people in its rings."""

import numpy as np
import shapely

from calculations.geometry import Floats
from calculations.spatial.events import Event
from projects.studies.accident import Accident, Ring, sector_of
from projects.studies.spatial.modelled import ModelledEvent
from projects.studies.spatial.run_input import RunInput
from projects.surroundings.population import People

MAX_ACCIDENTS = 5
ROUND_DISTANCES_M = (250, 500, 1000)
_ALL_DIE = 0.99


def _rings(run: RunInput, index: int, event: Event) -> list[Ring]:
    """The reach of one modelled toxic cloud is too uncertain to be shown."""
    if isinstance(own := run.events[index], ModelledEvent) and own.is_toxic:
        return [Ring(kind="plain", radius_m=radius) for radius in ROUND_DISTANCES_M]
    all_die = min(max((at for at, share in table if share >= _ALL_DIE), default=0) for table in event.tables)
    rings = [Ring(kind="all", radius_m=round(all_die, 1))] if all_die else []
    return rings + ([Ring(kind="some", radius_m=round(event.reach, 1))] if event.reach > all_die or not rings else [])


def _groups(run: RunInput) -> list[list[int]]:
    """Give the events of each scenario. An event that was entered stands alone."""
    groups: dict[object, list[int]] = {}
    for index in range(len(run.events)):
        groups.setdefault(run.scenario_of(index) or index, []).append(index)
    return list(groups.values())


def _persons_in(area: shapely.Geometry, people: People, period: int) -> float:
    shapely.prepare(area)
    inside = shapely.intersects(area, people.shapes)
    shapes = people.shapes[inside]
    shares, is_cut = np.ones(len(shapes)), ~shapely.covers(area, shapes) & (shapely.area(shapes) > 0)
    shares[is_cut] = shapely.area(shapely.intersection(shapes[is_cut], area)) / shapely.area(shapes[is_cut])
    return round(float(shares @ people.persons[inside, period]), 1)


def _worst(run: RunInput, deaths: Floats, group: list[int], people: People) -> Accident | None:
    accidents = run.accidents
    event_of = np.repeat(np.arange(len(run.events)), np.diff(accidents.columns))
    can_happen = (accidents.frequency > 0) & np.isin(event_of, group)[:, None]
    if not can_happen.any():
        return None
    # Of outcomes that are equally deadly, the one nearest the middle of the route is taken: the plan lies there.
    ties = np.argwhere(can_happen & (deaths >= deaths[can_happen].max() * (1 - 1e-6)))
    row, column, period = ties[np.argmin(np.abs(ties[:, 0] - len(accidents.along) // 2))].tolist()
    index = int(event_of[column])
    event = accidents.events[index]
    place = event.location if accidents.route is None else _point_on_route(run, row)
    bearing = event.first_bearing + (column - accidents.columns[index]) * 360 / len(event.chances)
    sector = [] if event.is_circle else [round(float(bearing) % 360, 3), event.sector_deg or 360]
    rings = [
        ring.model_copy(update={"persons": _persons_in(sector_of(place, ring.radius_m, *sector), people, period)})
        for ring in _rings(run, index, event)
    ]
    return Accident(
        event=index,
        rings=rings,
        deaths=round(float(deaths[row, column, period]), 1),
        period=accidents.periods[period].name,
        place=np.round(shapely.get_coordinates(place)[0], 2).tolist(),
        sector=sector,
    )


def _point_on_route(run: RunInput, row: int) -> shapely.Point:
    return shapely.Point(run.accidents.sites[0].points[row])


def worst_accidents(run: RunInput, deaths: Floats, people: People) -> list[Accident]:
    """The deadliest comes first. `people` are those of the run's situation."""
    worst = [accident for group in _groups(run) if (accident := _worst(run, deaths, group, people))]
    return sorted(worst, key=lambda accident: -(accident.deaths or 0))[:MAX_ACCIDENTS]


def uncounted_accidents(run: RunInput) -> list[Accident]:
    """Before there is a result, a model can still tell how far its fires reach."""
    anywhere = shapely.Point(0, 0)
    events = [event.at(anywhere) for event in run.events]
    farthest = (max(group, key=lambda index: events[index].reach) for group in _groups(run))
    accidents = [Accident(event=index, rings=_rings(run, index, events[index])) for index in farthest]
    return [accident for accident in accidents if accident.rings[0].kind != "plain"]
