"""Does a building plan fit beside an establishment? (Handrekenmethode voor het groepsrisico, RIVM 610066004)

The individual risk is taken to fall off as I₀·e^(−a·r). Here it is written from the 10⁻⁶ contour,
10⁻⁶·e^(−a·(r − R₆)), which is the same and does not overflow where the contours lie close together.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from enum import StrEnum
from itertools import pairwise
from typing import Annotated

from calculations.checks import Between, InputError, check_fields, exceeds, gettext_noop, inside
from calculations.search import last_that_fits

PLL_LIMIT = 1e-5
DEFAULT_DENSITY_PER_HA = 80.0
M2_PER_HA = 10_000
MAX_DISTANCE = 100_000
MIN_DENSITY_PER_HA, MAX_DENSITY_PER_HA = 0.001, 100_000
MIN_SECTOR_DEG = 0.001
MAX_RESIDENTS = 1e8
MAX_PLOTS = 50
_MIN_GAP = 0.01  # Two radii lie at least so many metres apart.
_MAX_EXPONENT = 200

_PLL_RANGE = Between(0, 1e6)
_HIGHEST_DENSITY_RANGE = Between(MIN_DENSITY_PER_HA, MAX_DENSITY_PER_HA)
Pll = Annotated[float, _PLL_RANGE]
HighestDensity = Annotated[float, _HIGHEST_DENSITY_RANGE]
Metres = Annotated[float, Between(0, MAX_DISTANCE)]
ResidentCount = Annotated[float, Between(0, MAX_RESIDENTS)]


class Verdict(StrEnum):
    ACCEPTABLE = "acceptable"
    QRA_NEEDED = "qra_needed"
    INSIDE_PR_CONTOUR = "inside_pr_contour"


@dataclass(frozen=True)
class Contours:
    """The radii of the PR contours 10⁻⁵ to 10⁻⁸ (step 1). One that does not exist has radius 0."""

    r8: Metres
    r7: Metres | None = None
    r6: Metres = 0
    r5: Metres = 0

    def __post_init__(self) -> None:
        check_fields(self)
        radii = [(name, getattr(self, name)) for name in ("r5", "r6", "r7", "r8") if getattr(self, name) is not None]
        for (_, inner), (name, outer) in pairwise(radii):
            if outer < inner:
                raise InputError(name, gettext_noop("A contour of a lower risk cannot lie nearer to the source."))
        if self.r8 - self.r6 < _MIN_GAP:
            raise InputError("r8", gettext_noop("The 10⁻⁸ contour must lie beyond the 10⁻⁶ contour."))

    @property
    def a(self) -> float:
        """This is eq. 1, with the printed 4.6."""
        return 4.6 / (self.r8 - self.r6)

    def risk_at(self, r: float) -> float | None:
        """This is eq. 18, and at r = 0 the I₀ of eq. 2. It is None where it is too large to mean anything."""
        exponent = self.a * (self.r6 - r)
        return 1e-6 * math.exp(exponent) if exponent < _MAX_EXPONENT else None

    def ring(self, near: float, far: float) -> float | None:
        """Work out eqs. 5 and 8 for one radian and one person per m²."""
        if (risk := self.risk_at(near)) is None:
            return None
        # This uses expm1, since the two terms as printed cancel for a thin ring.
        width = self.a * (far - near)
        return risk * (-(self.a * near + 1) * math.expm1(-width) - width * math.exp(-width)) / self.a**2


@dataclass(frozen=True)
class Residents:
    """The residents in the zones between the contours 10⁻⁵ and 10⁻⁶, 10⁻⁶ and 10⁻⁷, and 10⁻⁷ and 10⁻⁸."""

    a5: ResidentCount = 0
    a6: ResidentCount = 0
    a7: ResidentCount = 0


@dataclass(frozen=True)
class Plot:
    density_per_ha: Annotated[float, Between(0, MAX_DENSITY_PER_HA)]
    sector_deg: Annotated[float, Between(MIN_SECTOR_DEG, 360)]
    r_min: Metres
    r_max: Metres
    name: str = ""
    area_m2: Annotated[float, Between(0, 1e11)] | None = None  # Give it if the plot does not fill its sector.

    def __post_init__(self) -> None:
        check_fields(self)
        if self.r_max - self.r_min < _MIN_GAP:
            raise InputError("r_max", gettext_noop("The farthest point must lie beyond the nearest."))
        if self.area_m2 is not None and not 0 < self.area_m2 <= self.sector_m2 * 1.02:
            message = gettext_noop("The area must be above 0, and fit in the sector of %(area)s m².")
            raise InputError("area_m2", message, area=round(self.sector_m2))

    @property
    def sector_m2(self) -> float:
        return math.radians(self.sector_deg) * (self.r_max**2 - self.r_min**2) / 2


@dataclass(frozen=True)
class Zone:
    """The figures of step 4 for one zone."""

    inner: float
    outer: float
    residents: float
    density_per_m2: float
    pll: float


@dataclass(frozen=True)
class PlotResult:
    name: str
    area_m2: float
    pll_added: float | None
    # These fill the room that the other plots leave. They are None for a plot too far away to add anything.
    highest_density_per_ha: float | None
    most_persons: float | None


@dataclass(frozen=True)
class Result:
    a: float
    i0: float | None
    zones: tuple[Zone, ...]
    pll_existing: float
    room: float
    density_tested_per_ha: float
    d6_all_round: float | None
    sector_deg: float | None
    d6_sector: float | None
    pll_added: float | None
    verdict: Verdict | None
    decided_at_step: int | None
    plots: tuple[PlotResult, ...]
    warnings: tuple[str, ...]


def zones_of(contours: Contours, residents: Residents) -> tuple[Zone, ...]:
    """Work out step 4, with eqs. 4 and 5."""
    if contours.r7 is None:
        raise InputError("contours.r7", gettext_noop("Counting residents per zone needs the 10⁻⁷ contour."))
    with inside("existing.residents"):
        check_fields(residents)
    zones = []
    rings = pairwise((contours.r5, contours.r6, contours.r7, contours.r8))
    for name, (inner, outer) in zip(("a5", "a6", "a7"), rings, strict=True):
        field, count = f"existing.residents.{name}", getattr(residents, name)
        if not count:
            zones.append(Zone(inner, outer, 0, 0, 0))
            continue
        if outer - inner < _MIN_GAP:
            raise InputError(field, gettext_noop("Nobody can live in this zone: its two contours coincide."))
        if (ring := contours.ring(inner, outer)) is None:
            message = gettext_noop("The contours lie too close together to estimate the risk this far inside them.")
            raise InputError(field, message)
        density = count / (math.pi * (outer**2 - inner**2))
        zones.append(Zone(inner, outer, count, density, 2 * math.pi * density * ring))
    return tuple(zones)


def allowance(room: float, density_per_ha: float, sector_deg: float) -> float:
    """The right side of eqs. 6 and 7, by which bijlage 2 chooses its nomogram."""
    return room / (math.radians(sector_deg) * density_per_ha / M2_PER_HA)


def risk_beyond(contours: Contours, d6: float) -> float:
    """The left side of eqs. 6 and 7."""
    a = contours.a
    return 1e-6 * math.exp(-a * d6) * (a * d6 + a * contours.r6 + 1) / a**2


def zoning_distance(contours: Contours, allowed: float) -> float:
    """d₆: how far beyond the 10⁻⁶ contour one may build without limit. Never below 0 (eq. 22)."""
    if risk_beyond(contours, 0) <= allowed:
        return 0.0
    return last_that_fits(lambda d6: risk_beyond(contours, d6) > allowed, 0, 800 / contours.a)


def _plot_results(contours: Contours, plots: Sequence[Plot], room: float) -> tuple[PlotResult, ...]:
    """Work out eq. 8 for each plot, and its reverse."""
    rings = [(math.radians(plot.sector_deg), contours.ring(plot.r_min, plot.r_max)) for plot in plots]
    per_density = [None if ring is None else angle * ring / M2_PER_HA for angle, ring in rings]
    added = [unit and unit * plot.density_per_ha for plot, unit in zip(plots, per_density, strict=True)]
    results = []
    for index, (plot, unit) in enumerate(zip(plots, per_density, strict=True)):
        left = room - math.fsum(math.inf if pll is None else pll for pll in added[:index] + added[index + 1 :])
        highest: float | None = 0.0
        if left > 0 and plot.r_min >= contours.r6:
            highest = left / unit if unit and unit > 1e-200 else None
        area = plot.area_m2 or plot.sector_m2
        persons = None if highest is None else highest * area / M2_PER_HA
        results.append(PlotResult(plot.name, area, added[index], highest, persons))
    return tuple(results)


def _decide(
    d6: float, all_round: float | None, sector: float | None, added: float | None, room: float
) -> tuple[Verdict, int]:
    """`d6` is that of the nearest plot. The sum is tested first, since sectors of several plots may overlap."""
    if d6 < 0:
        return Verdict.INSIDE_PR_CONTOUR, 6 if room > 0 else 9
    if all_round is None or sector is None or added is None or exceeds(added, room):
        return Verdict.QRA_NEEDED, 9
    return Verdict.ACCEPTABLE, 6 if d6 >= all_round else 7 if d6 >= sector else 8


def assess(
    contours: Contours,
    existing: float | Residents,
    plots: Sequence[Plot] = (),
    max_density_per_ha: float = DEFAULT_DENSITY_PER_HA,
) -> Result:
    """`existing` is the PLL from the FN curve (step 3), or the residents (step 4). The plots share the one room."""
    _HIGHEST_DENSITY_RANGE.check("max_density_per_ha", max_density_per_ha)
    if isinstance(existing, Residents):
        zones = zones_of(contours, existing)
        pll = math.fsum(zone.pll for zone in zones)
    else:
        _PLL_RANGE.check("existing.pllf", existing)
        zones, pll = (), existing
    room = PLL_LIMIT - pll if exceeds(PLL_LIMIT, pll) or exceeds(pll, PLL_LIMIT) else 0.0
    density = max([max_density_per_ha, *(plot.density_per_ha for plot in plots)])

    def distance(sector_deg: float) -> float | None:
        return zoning_distance(contours, allowance(room, density, sector_deg)) if room > 0 else None

    all_round, results = distance(360), _plot_results(contours, plots, room)
    sector_deg = d6_sector = added = verdict = step = None
    if plots:
        sector_deg = min(360.0, math.fsum(plot.sector_deg for plot in plots))
        d6_sector = distance(sector_deg)
        if all(plot.pll_added is not None for plot in results):
            added = math.fsum(plot.pll_added or 0 for plot in results)
        verdict, step = _decide(min(plot.r_min for plot in plots) - contours.r6, all_round, d6_sector, added, room)
    i0 = contours.risk_at(0)
    warnings = {"residents_are_least_reliable": bool(zones), "i0_is_too_large": i0 is None}
    return Result(
        a=contours.a,
        i0=i0,
        zones=zones,
        pll_existing=pll,
        room=room,
        density_tested_per_ha=density,
        d6_all_round=all_round,
        sector_deg=sector_deg,
        d6_sector=d6_sector,
        pll_added=added,
        verdict=verdict,
        decided_at_step=step,
        plots=results,
        warnings=tuple(name for name, holds in warnings.items() if holds),
    )
