"""The rupture of a natural gas pipeline that ignites."""

import math
from dataclasses import replace

import numpy as np

from calculations.checks import InputError, gettext_noop
from calculations.source_models import effects
from calculations.source_models.contours import risk_beside
from calculations.source_models.inputs import GasPipeline, ModelEvent

__all__ = ["frequency_basis", "lethality_distances", "rupture"]

# Each row has inches, bar, the metres to 1% lethality and the metres within which all die. The row of 12 inches is from
# a spatial plan that quotes Gasunie. The others are recalled, and so unconfirmed.
TABLE = (
    (4, 40, 45, 30),
    (6, 40, 70, 50),
    (8, 40, 95, 50),
    (12, 40, 140, 70),
    (16, 40, 170, 80),
    (18, 40, 200, 100),
    (24, 66.2, 310, 140),
    (30, 66.2, 380, 160),
    (36, 66.2, 430, 180),
    (48, 66.2, 540, 210),
)
_ONE_PERCENT_W_M2 = 9845
_NO_CONTOUR = 1e-6


def lethality_distances(diameter_inch: float, pressure_bar: float) -> tuple[float, float]:
    """Return the metres within which all die, and those to 1% lethality. Above the table its last piece goes on."""
    sizes = np.log([inch * math.sqrt(bar) for inch, bar, *_distances in TABLE])
    size = math.log(diameter_inch * math.sqrt(pressure_bar))

    def interpolated(column: int) -> float:
        values = np.log([row[column] for row in TABLE])
        slope = (values[-1] - values[-2]) / (sizes[-1] - sizes[-2])
        return round(math.exp(np.interp(size, sizes, values) + slope * max(size - sizes[-1], 0)), 6)

    return interpolated(3), interpolated(2)


def frequency_basis(pipe: GasPipeline) -> str:
    return "given" if pipe.frequency is not None else "contour" if pipe.pr_contour else "upper_bound"


def rupture(pipe: GasPipeline) -> ModelEvent:
    """Without a frequency or a contour, it takes the highest frequency at which the pipe has no PR 10⁻⁶ contour."""
    all_die, one_percent = lethality_distances(pipe.diameter_inch, pipe.pressure_bar)
    power = math.log(effects.ALL_DIE_W_M2 / _ONE_PERCENT_W_M2) / math.log(one_percent / all_die)
    lethality = effects.heat(
        lambda at: effects.ALL_DIE_W_M2 * (all_die / at) ** power, effects.LONGEST_EXPOSURE_S, all_die, one_percent
    )
    event = ModelEvent(name="rupture", frequency=1, **lethality)
    if pipe.frequency is not None:
        return replace(event, frequency=pipe.frequency)
    level, distance = (pipe.pr_contour.level, pipe.pr_contour.distance_m) if pipe.pr_contour else (_NO_CONTOUR, 0)
    risk = float(risk_beside([event], 0, np.array([distance]))[0])
    if level > 0.01 * risk:
        message = gettext_noop("This contour lies too far out for this pipe, whose fire reaches %(reach)s m.")
        raise InputError("pr_contour.distance_m", message, reach=round(one_percent))
    return replace(event, frequency=level / risk)
