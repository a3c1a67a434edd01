from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Annotated

from calculations import fn_curve, hand_method
from calculations.checks import InputError
from calculations.curves import Curve
from calculations.methods import Method
from calculations.methods.reading import MaxItems

__all__ = ["METHOD", "ExistingRisk", "Input"]


@dataclass(frozen=True)
class ExistingRisk:
    pllf: hand_method.Pll | None = None
    curve: Curve | None = None
    residents: hand_method.Residents | None = None

    def __post_init__(self) -> None:
        if sum(value is not None for value in vars(self).values()) != 1:
            raise InputError("", "must hold exactly one of pllf, curve and residents")


@dataclass(frozen=True)
class Input:
    contours: hand_method.Contours
    existing: ExistingRisk
    max_density_per_ha: hand_method.HighestDensity = hand_method.DEFAULT_DENSITY_PER_HA
    plan: hand_method.Plot | None = None
    plots: Annotated[Sequence[hand_method.Plot], MaxItems(hand_method.MAX_PLOTS)] | None = None


def calculate(given: Input) -> hand_method.Result:
    if given.plan and given.plots is not None:
        raise InputError("plots", "cannot be given together with plan")
    figures = given.existing.curve and fn_curve.assess(fn_curve.Kind.ESTABLISHMENT, given.existing.curve)
    existing = figures.pll if figures else given.existing.residents or given.existing.pllf or 0.0
    plots = [given.plan] if given.plan else given.plots or ()
    result = hand_method.assess(given.contours, existing, plots, given.max_density_per_ha)
    return replace(result, warnings=figures.warnings + result.warnings) if figures else result


EXAMPLE = {
    "contours": {"r6": 100, "r7": 300, "r8": 500},
    "existing": {"pllf": 5.9e-6},
    "plan": {"density_per_ha": 30, "sector_deg": 20, "r_min": 400, "r_max": 800},
}
METHOD = Method(Input, calculate, EXAMPLE)
