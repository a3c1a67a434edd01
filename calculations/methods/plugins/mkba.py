from collections.abc import Sequence
from dataclasses import dataclass

from calculations import mkba
from calculations.methods import Method

__all__ = ["METHOD", "Input"]


@dataclass(frozen=True)
class Input:
    base_year: int
    horizon_years: int
    alternatives: Sequence[mkba.Alternative]
    discount_percent: float = mkba.MAL_DISCOUNT_PERCENT


EXAMPLE = {
    "base_year": 2026,
    "horizon_years": 20,
    "alternatives": [
        {"name": "Baseline", "deaths_per_year": 1.2e-5},
        {"name": "Project", "deaths_per_year": 2.4e-5},
        {"name": "Alternative", "measure_investment": 3_000_000, "deaths_per_year": 1.2e-5},
    ],
}
METHOD = Method(Input, lambda given: mkba.assess(**vars(given)), EXAMPLE)
