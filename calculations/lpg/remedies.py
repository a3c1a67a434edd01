"""What would bring an LPG station under the orientation value, or how much room it has left."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

from calculations.checks import exceeds
from calculations.lpg import tables
from calculations.lpg.steps import MAX_PERSONS, Period, Persons, Station, curve_of, ratio_of
from calculations.search import last_whole_that_fits


@dataclass(frozen=True)
class SiteOption:
    changes: dict[str, str | float]  # These are fields of the site, with their new values.
    situation: str
    max_ratio: float


@dataclass(frozen=True)
class Remedies:
    # So many whole persons can be added in one period and zone alone. Below 0, so many must go.
    # None means that emptying that zone is not enough.
    more_persons: tuple[tuple[int | None, ...], ...]
    highest_throughput_m3: int | None  # None means that no accident takes ten lives.
    site_options: tuple[SiteOption, ...]


def _site_changes(station: Station) -> list[dict[str, str | float]]:
    site, places = station.site, list(tables.PARKING_LETTERS)
    parking: list[dict[str, str | float]] = [{"parking": safer} for safer in places[places.index(site.parking) + 1 :]]
    movable = () if site.fire_situation else site.within
    moves: list[dict[str, str | float]] = [{f"{name}_m": site.test_distance(name)} for name in movable]
    together = {field: value for change in moves + parking[-1:] for field, value in change.items()}
    return parking + moves + ([together] if len(together) > 1 else [])


def find(station: Station, periods: Sequence[Period], persons: Persons) -> Remedies:
    def ratio(changed: Station, present: Persons = persons) -> float:
        return ratio_of(curve_of(changed, periods, present))[0]

    def more_persons(period: int, zone: int) -> int | None:
        def fits(extra: int) -> bool:
            present = [list(zones) for zones in persons]
            present[period][zone] = max(0, present[period][zone] + extra)
            return not exceeds(ratio(station, present))

        return last_whole_that_fits(fits, -math.ceil(persons[period][zone]), MAX_PERSONS)

    options = []
    for changes in _site_changes(station):
        site = replace(station.site, **changes)  # type: ignore[arg-type]
        options.append(SiteOption(changes, site.situation, ratio(replace(station, site=site))))
    per_m3 = ratio(replace(station, throughput_m3=1))  # Every frequency is in proportion to the throughput.
    return Remedies(
        more_persons=tuple(tuple(more_persons(period, zone) for zone in range(3)) for period in range(len(periods))),
        highest_throughput_m3=math.floor(1 / per_m3) if per_m3 > 1e-100 else None,
        site_options=tuple(options),
    )
