from collections.abc import Sequence
from dataclasses import dataclass

from calculations import threshold
from calculations.methods import Method
from calculations.methods.plugins import fn_curve

__all__ = ["METHOD", "Input"]


@dataclass(frozen=True)
class Input(fn_curve.Input):
    scenarios: Sequence[threshold.Scenario]
    region: threshold.Settings = threshold.DEFAULT_SETTINGS
    special: Sequence[str] = ()


METHOD = Method(
    Input,
    lambda given: threshold.assess(given.kind, given.curve, given.scenarios, given.region, given.special),
    {**fn_curve.EXAMPLE, "scenarios": [{"type": "bleve", "z": 0.5, "b": 0.3, "ic": 1, "bc": 0.2}]},
)
