"""The PR around an LPG fill point, after Geerts, Waarop berust de risicozonering voor LPG-tankstations?

It explains the legal distances, and never replaces them.
"""

from dataclasses import dataclass
from typing import Annotated

from calculations.checks import Between, check_fields, exceeds
from calculations.lpg.steps import Throughput

PR_LIMIT = 1e-6
M3_PER_UNLOADING = 15
JET_FIRE_PER_UNLOADING = 1e-6 / 30  # A jet fire covers a thirtieth of its circle.
BLEVE_PER_UNLOADING = 1.2e-8
MAX_BLEVE_PER_UNLOADING = 1e-4
JET_FIRE_M = 45
ALL_DIE_M, HALF_DIE_M = 100, 150  # These are for a BLEVE. The model ends at the second.
ADVISED_M = 135  # The article suggests this for vulnerable uses.


@dataclass(frozen=True)
class Input:
    throughput_m3: Throughput
    bleve_per_unloading: Annotated[float, Between(0, MAX_BLEVE_PER_UNLOADING)] = BLEVE_PER_UNLOADING


@dataclass(frozen=True)
class Result:
    unloadings: float
    jet_fire: float  # This and the next are the PR near the fill point.
    bleve: float
    pr_at_45: float
    pr_at_100: float
    pr_at_150: float
    contour_m: float | None  # It is 0 where there is none, and None beyond 150 m.


def bleve_lethality(distance: float) -> float:
    """The article gives the two ends; the straight line between them is ours."""
    return 1 - 0.5 * max(0.0, distance - ALL_DIE_M) / (HALF_DIE_M - ALL_DIE_M)


def _contour(jet_fire: float, bleve: float) -> float | None:
    if exceeds(bleve * bleve_lethality(HALF_DIE_M), PR_LIMIT):
        return None
    if not exceeds(PR_LIMIT, bleve):
        distance = ALL_DIE_M + (HALF_DIE_M - ALL_DIE_M) * 2 * (1 - PR_LIMIT / bleve)
        return min(max(distance, ALL_DIE_M), HALF_DIE_M)
    return 0.0 if exceeds(PR_LIMIT, jet_fire + bleve) else JET_FIRE_M


def assess(throughput_m3: float, bleve_per_unloading: float = BLEVE_PER_UNLOADING) -> Result:
    check_fields(Input(throughput_m3, bleve_per_unloading))
    unloadings = throughput_m3 / M3_PER_UNLOADING
    jet_fire, bleve = unloadings * JET_FIRE_PER_UNLOADING, unloadings * bleve_per_unloading
    return Result(
        unloadings=unloadings,
        jet_fire=jet_fire,
        bleve=bleve,
        pr_at_45=jet_fire + bleve,
        pr_at_100=bleve,
        pr_at_150=bleve * bleve_lethality(HALF_DIE_M),
        contour_m=_contour(jet_fire, bleve),
    )
