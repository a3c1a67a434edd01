from dataclasses import dataclass

from calculations import fn_curve
from calculations.curves import Curve
from calculations.methods import Method

__all__ = ["METHOD", "Input"]


@dataclass(frozen=True)
class Input:
    kind: fn_curve.Kind
    curve: Curve


EXAMPLE = {"kind": "establishment", "curve": {"shape": "line", "points": [[10, 2e-6], [100, 2e-7]]}}
METHOD = Method(Input, lambda given: fn_curve.assess(given.kind, given.curve), EXAMPLE)
