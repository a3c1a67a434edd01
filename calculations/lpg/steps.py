"""Steps 1 to 6 of the Stappenplan groepsrisicoberekening LPG-tankstations."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import accumulate
from typing import Annotated

from calculations import fn_curve
from calculations.checks import Between, InputError, OneOf, check_fields, exceeds, gettext_noop, require_shares
from calculations.curves import Curve
from calculations.lpg import tables

MAX_THROUGHPUT = 100_000
MAX_PERSONS = 1_000_000
MAX_PERIODS = 24
MAX_OBJECTS = 10_000
MAX_FACTOR = 1000
NEIGHBOURS = (*tables.TEST_DISTANCES, "building")

Persons = Sequence[Sequence[float]]  # A row is a period, and a column is a zone.

Throughput = Annotated[float, Between(0, MAX_THROUGHPUT)]
Parking = Annotated[str, OneOf(tables.PARKING_LETTERS)]
Metres = Annotated[float, Between(0, 100_000)]
PersonCount = Annotated[float, Between(0, MAX_PERSONS)]
Factor = Annotated[float, Between(1, MAX_FACTOR)]
Share = Annotated[float, Between(0, 1)]


@dataclass(frozen=True)
class Layout:
    """The fields of a site, without the rule that a study replaces by the worst case."""

    parking: Parking
    lpg_dispenser_m: Metres | None = None
    petrol_dispenser_m: Metres | None = None
    petrol_tanker_m: Metres | None = None
    building_m: Metres | None = None
    building_height_m: Metres | None = None
    building_fire_resistant: bool = False
    fire_situation: Annotated[int, OneOf(tables.FIRE_CHANCES)] | None = None  # This replaces table 2b.


@dataclass(frozen=True)
class Site(Layout):
    """Distances are to the fill point; None means that there is no such object."""

    def __post_init__(self) -> None:
        check_fields(self)
        if self.building_m is not None and self.building_height_m is None:
            message = gettext_noop("Also give the building's height: its test distance depends on it.")
            raise InputError("building_height_m", message)

    def test_distance(self, name: str) -> float:
        """Look up table 2a. A building of exactly 5 or 10 m takes the higher class."""
        if name != "building":
            return tables.TEST_DISTANCES[name]
        height = self.building_height_m or 0
        row = tables.FIRE_RESISTANT_TEST_DISTANCES if self.building_fire_resistant else tables.BUILDING_TEST_DISTANCES
        return row[(height >= 5) + (height >= 10)]

    @property
    def within(self) -> tuple[str, ...]:
        distances = ((name, getattr(self, f"{name}_m")) for name in NEIGHBOURS)
        return tuple(name for name, metres in distances if metres is not None and metres < self.test_distance(name))

    @property
    def number(self) -> int:
        return self.fire_situation or tables.FIRE_SITUATIONS.get(self.within, 1)

    @property
    def situation(self) -> str:
        return f"{self.number}{tables.PARKING_LETTERS[self.parking]}"


@dataclass(frozen=True)
class Station:
    throughput_m3: Throughput
    site: Site
    coating_factor: Factor = 1  # A coating on the tanker cuts the two fire causes so many times.

    def __post_init__(self) -> None:
        check_fields(self)

    @property
    def unloadings(self) -> float:
        return self.throughput_m3 * tables.UNLOADINGS_PER_M3


@dataclass(frozen=True)
class Period:
    name: str
    fraction: Share


@dataclass(frozen=True)
class Object:
    name: str
    persons: Sequence[PersonCount]  # There is one number for each period.
    zones: Sequence[Share]  # These are its shares in 0–100, 100–130 and 130–150 m.
    residence_factor: Factor = 1

    def __post_init__(self) -> None:
        check_fields(self)
        if len(self.zones) != len(tables.ZONES):
            raise InputError("zones", "must hold three shares")
        if exceeds(math.fsum(self.zones)):
            raise InputError("zones", gettext_noop("The shares in the three zones add up to more than 100%%."))

    @property
    def is_present(self) -> bool:
        return any(self.persons) and any(self.zones)


@dataclass(frozen=True)
class Causes:
    """One row of table 6: the chance of a BLEVE per 100 unloadings."""

    fire: float
    leak: float
    impact: float

    @property
    def total(self) -> float:
        return self.fire + self.leak + self.impact


@dataclass(frozen=True)
class TableTest:
    max_density: int
    max_persons: int
    exceeded: bool


@dataclass(frozen=True)
class ResidenceTest:
    factor: float
    max_persons: float
    exceeded: bool


@dataclass(frozen=True)
class Result:
    situation: str
    within: tuple[str, ...]
    persons_in_fullest_period: float
    step1: TableTest | None
    step2: TableTest | None
    step3: ResidenceTest | None
    unloadings: float
    causes: tuple[Causes, ...]  # These and the frequencies are for a tanker that is 100%, 67% and 33% full.
    bleve_frequency: tuple[float, ...]
    persons: Persons  # This is table 6c.
    deaths: Persons  # This is table 7: a row is a period, and a column is a filling.
    curve: Curve
    max_ratio: float
    max_ratio_n: float | None
    exceeds: bool
    warnings: tuple[str, ...]


def causes_of(station: Station) -> tuple[Causes, ...]:
    """Work out step 4. The leak counts for the full tanker only."""
    site = station.site
    return tuple(
        Causes(
            fire=tables.FILLING_SHARE * filling.follow_up * tables.FIRE_CHANCES[site.number] / station.coating_factor,
            leak=tables.LEAK_CHANCE / station.coating_factor if filling.percent == 100 else 0,
            impact=tables.FILLING_SHARE * tables.IMPACT_CHANCES[site.parking],
        )
        for filling in tables.FILLINGS
    )


def bleve_frequencies(station: Station) -> tuple[float, ...]:
    return tuple(causes.total * station.unloadings / 100 for causes in causes_of(station))


def persons_by_zone(periods: Sequence[Period], objects: Sequence[Object]) -> Persons:
    """Work out step 5."""
    if not 1 <= len(periods) <= MAX_PERIODS:
        raise InputError("periods", gettext_noop("Give 1 to %(limit)s periods."), limit=MAX_PERIODS)
    require_shares("periods", [period.fraction for period in periods])
    for index, place in enumerate(objects):
        if len(place.persons) != len(periods):
            raise InputError(f"objects.{index}.persons", "must hold one number for each period")
    persons = tuple(
        tuple(math.fsum(place.persons[period] * place.zones[zone] for place in objects) for zone in range(3))
        for period in range(len(periods))
    )
    if max(map(sum, persons)) > MAX_PERSONS:
        message = gettext_noop("At most %(limit)s persons can stay within 150 m.")
        raise InputError("objects", message, limit=MAX_PERSONS)
    return persons


def deaths_by_filling(persons: Persons) -> Persons:
    return tuple(tuple(accumulate(zones))[::-1] for zones in persons)


def curve_of(station: Station, periods: Sequence[Period], persons: Persons) -> Curve:
    """Work out step 6."""
    frequencies = bleve_frequencies(station)
    return Curve.from_outcomes(
        (deaths, frequency * period.fraction)
        for period, by_filling in zip(periods, deaths_by_filling(persons), strict=True)
        for deaths, frequency in zip(by_filling, frequencies, strict=True)
    )


def ratio_of(curve: Curve) -> tuple[float, float | None]:
    return fn_curve.largest_ratio(curve, lambda n: fn_curve.orientation_value(fn_curve.Kind.ESTABLISHMENT, n))


def assess(station: Station, periods: Sequence[Period], objects: Sequence[Object]) -> Result:
    """The curve decides. The tables of steps 1 to 3 assume that people are spread evenly, and may disagree with it."""
    persons = persons_by_zone(periods, objects)
    fullest = max(math.fsum(zones) for zones, period in zip(persons, periods, strict=True) if period.fraction)
    curve = curve_of(station, periods, persons)
    ratio, n = ratio_of(curve)

    step1 = step2 = step3 = None
    warnings = ["coating_is_assumed"] if station.coating_factor > 1 else []
    if station.throughput_m3 <= tables.MAX_TABLE_THROUGHPUT:
        limits = tables.table_1(station.throughput_m3), tables.table_4(station.throughput_m3, station.site.situation)
        step1, step2 = (TableTest(*limit, exceeds(fullest, limit.persons)) for limit in limits)
        factor = min((place.residence_factor for place in objects if place.is_present), default=1.0)
        step3 = ResidenceTest(factor, step2.max_persons * factor, exceeds(fullest, step2.max_persons * factor))
        if exceeds(ratio) != all(step.exceeded for step in (step1, step2, step3)):
            warnings.append("tables_pass_but_curve_exceeds" if exceeds(ratio) else "tables_fail_but_curve_passes")
    else:
        warnings.append("throughput_beyond_the_tables")
    return Result(
        situation=station.site.situation,
        within=station.site.within,
        persons_in_fullest_period=fullest,
        step1=step1,
        step2=step2,
        step3=step3,
        unloadings=station.unloadings,
        causes=causes_of(station),
        bleve_frequency=bleve_frequencies(station),
        persons=persons,
        deaths=deaths_by_filling(persons),
        curve=curve,
        max_ratio=ratio,
        max_ratio_n=n,
        exceeds=exceeds(ratio),
        warnings=tuple(warnings),
    )
