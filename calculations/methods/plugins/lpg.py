from collections.abc import Sequence
from dataclasses import asdict, dataclass
from typing import Annotated, Any

from calculations.lpg import remedies, steps
from calculations.methods import Method
from calculations.methods.reading import MaxItems

__all__ = ["METHOD", "Input"]


@dataclass(frozen=True, kw_only=True)
class Input(steps.Station):
    periods: Annotated[Sequence[steps.Period], MaxItems(steps.MAX_PERIODS)]
    objects: Annotated[Sequence[steps.Object], MaxItems(steps.MAX_OBJECTS)]


def calculate(given: Input) -> dict[str, Any]:
    result = steps.assess(given, given.periods, given.objects)
    return asdict(result) | {"remedies": asdict(remedies.find(given, given.periods, result.persons))}


EXAMPLE = {
    "throughput_m3": 1000,
    "site": {"parking": "isolated"},
    "periods": [{"name": "day", "fraction": 0.44}, {"name": "night", "fraction": 0.56}],
    "objects": [{"name": "Office", "persons": [150, 40], "zones": [0.2, 0.8, 0]}],
}
METHOD = Method(Input, calculate, EXAMPLE)
