"""The lethality of each effect by distance: for someone unprotected, for people outdoors and for people indoors."""

import math
from collections.abc import Callable
from functools import lru_cache
from statistics import NormalDist
from typing import TypedDict

import numpy as np

from calculations.geometry import Floats
from calculations.source_models.inputs import LethalityTable

__all__ = ["Lethality", "fireball", "flames", "heat", "heat_lethality", "jet_length", "pool_fire", "toxic_cloud"]

# These follow the Purple Book (Guidelines for quantitative risk assessment), chapter 5.
ALL_DIE_W_M2 = 35_000
LONGEST_EXPOSURE_S = 20
CLOTHED = 0.14  # This share of the deaths from heat is left among people who wear clothes.
TOXIC_INDOORS = 0.1
LOWEST = 0.01  # An effect ends where this share dies.
_ROWS = 12
_NORMAL = NormalDist()
_normal_share = np.vectorize(_NORMAL.cdf, otypes=[float])


class Lethality(TypedDict):
    unprotected: LethalityTable
    outdoor: LethalityTable
    indoor: LethalityTable


def heat_lethality(flux_w_m2: Floats | float, seconds: float) -> Floats:
    """The probit for heat of the Purple Book, chapter 5."""
    dose = flux_w_m2 ** (4 / 3) * min(seconds, LONGEST_EXPOSURE_S)
    return np.asarray(_normal_share(-36.38 + 2.56 * np.log(dose) - 5))


def flames(reach_m: float) -> Lethality:
    """All die in a flame or a burning cloud, indoors too (Purple Book, chapter 5)."""
    table = [(reach_m, 1.0)]
    return {"unprotected": table, "outdoor": table, "indoor": table}


def _beyond_flames(all_die_m: float, rows: LethalityTable) -> Lethality:
    inner = flames(all_die_m)["indoor"]
    outdoor = [(distance, CLOTHED * share) for distance, share in rows]
    return {"unprotected": [*inner, *rows], "outdoor": [*inner, *outdoor], "indoor": inner}


def heat(flux: Callable[[Floats], Floats], seconds: float, all_die_m: float, end_m: float) -> Lethality:
    """Beyond the distance where all die, heat kills only outdoors (Purple Book, chapter 5)."""
    distances = np.linspace(all_die_m, end_m, _ROWS)
    return _beyond_flames(
        all_die_m, list(zip(distances.tolist(), heat_lethality(flux(distances), seconds).tolist(), strict=True))
    )


@lru_cache
def fireball(mass_kg: float, burst_pa: float) -> Lethality:
    """The fireball of a BLEVE, after the Yellow Book (Methods for the calculation of physical effects), chapter 6.

    Its radiated power and the air's transmission are recalled, and not checked against that book.
    """
    radius, seconds = 3.24 * mass_kg**0.325, 0.852 * mass_kg**0.26
    emitted = 0.00325 * burst_pa**0.32 * 41.5e6 * mass_kg / (4 * math.pi * radius**2 * seconds)

    def flux(ground_m: Floats) -> Floats:
        distance = np.hypot(ground_m, 2 * radius)
        return emitted * (radius / distance) ** 2 * np.minimum(1, 2.02 * (950 * (distance - radius)) ** -0.09)

    # The heat falls with the distance, so a table that runs inwards can be read backwards. It ends at the ball's edge.
    inwards = radius * np.geomspace(10, 1, 1000)
    all_die = float(np.interp(ALL_DIE_W_M2, flux(inwards), inwards))
    end = float(np.interp(LOWEST, heat_lethality(flux(inwards), seconds), inwards))
    return heat(flux, seconds, all_die, end)


def jet_length(outflow_kg_s: float) -> float:
    """How far a jet fire of LPG kills: 1.2 times its flame. The flame's length is a recalled, unchecked correlation."""
    return 1.2 * 18.8 * outflow_kg_s ** (1 / 3)


def pool_fire(area_m2: float, reach_factor: float) -> Lethality:
    """All die in the pool (Purple Book, chapter 5). The share then falls to 0 at a fitted multiple of its radius."""
    radius = math.sqrt(area_m2 / math.pi)
    return _beyond_flames(radius, [(radius, 1.0), (radius * reach_factor, 0.0)])


@lru_cache
def toxic_cloud(reach_m: float, spread: float) -> Lethality:
    """A probit in the log of the distance, with a fitted reach. Indoors it is a tenth (Purple Book, chapter 5)."""
    distances = reach_m * np.geomspace(0.004, 1, 2 * _ROWS)
    shares = _normal_share(np.log(reach_m / distances) / spread + _NORMAL.inv_cdf(LOWEST))
    table = list(zip(distances.tolist(), shares.tolist(), strict=True))
    return {"unprotected": table, "outdoor": table, "indoor": [(at, TOXIC_INDOORS * share) for at, share in table]}
