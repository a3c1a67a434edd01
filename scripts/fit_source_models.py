"""Fit the source models to the distances in the Regeling basisnet: python -m scripts.fit_source_models

It prints the constants of calculations/source_models/fitted.py.
"""

import json
from collections.abc import Sequence
from functools import lru_cache
from pathlib import Path
from typing import NamedTuple

import numpy as np
from scipy.optimize import least_squares

from calculations.geometry import Floats
from calculations.source_models.contours import LEVELS, distances_to_levels, risk_beside
from calculations.source_models.fitted import Agreement, Fitted
from calculations.source_models.inputs import ModelEvent, Rail, Road
from calculations.source_models.reading import read_model
from calculations.source_models.routes import route_events, route_width

# Every fit starts from these round numbers, and none from the result of another fit.
START = Fitted(
    cloud=100, plume=100, calm_cloud=1.5, pool=1.5, B2=500, B2_hot=1000, B3=2000, D3=100, D4=500, spread=1,
    road_fireball=0.8,
)  # fmt: skip
_FACTOR = 4  # A number stays within this factor of its start.
_PULL = 0.4  # This pull to the start settles a number on which the cases say little.
_DISTANCES = 17_000 * np.linspace(0, 1, 500) ** 3


class Case(NamedTuple):
    model: str
    route: int  # The road's cases name no route, so each counts as its own.
    given: Rail | Road
    legal_m: dict[str, float]


def legal_cases() -> list[Case]:
    cases = []
    for index, row in enumerate(json.loads(Path(__file__).with_name("legal_distances.json").read_bytes())["cases"]):
        given, legal = read_model(row["input"]), dict(zip(LEVELS, row["legal_m"], strict=False))
        assert isinstance(given, Rail | Road)
        cases.append(Case(row["input"]["model"], row.get("route", index), given, legal))
    return cases


@lru_cache(maxsize=2000)
def _risk_per_accident(table: tuple[tuple[float, float], ...], sector_deg: float | None, width_m: float) -> Floats:
    event = ModelEvent(name="", frequency=1, unprotected=table, outdoor=table, indoor=table, sector_deg=sector_deg)
    return risk_beside([event], width_m, _DISTANCES)


def computed(case: Case, fitted: Fitted) -> dict[str, float]:
    """Give the model's PR distances. The cases share their effects, so the sum of each effect is kept."""
    width, risk = route_width(case.given), np.zeros(len(_DISTANCES))
    for event in route_events(case.given, fitted):
        risk += event.frequency * _risk_per_accident(tuple(event.unprotected), event.sector_deg, width)
    return distances_to_levels(_DISTANCES, risk)


def fit(cases: Sequence[Case]) -> Fitted:
    """Minimise ln((computed + 20) / (legal + 20)), with a loss that lets no odd case decide."""

    def numbers(logs: Floats) -> Fitted:
        return Fitted(*(np.array(START) * np.exp(logs)).tolist())

    def misfits(logs: Floats) -> Floats:
        fitted = numbers(logs)
        results = [(computed(case, fitted), case.legal_m) for case in cases]
        ratios = [(ours[level] + 20) / (legal[level] + 20) for ours, legal in results for level in legal]
        return np.concatenate([np.log(ratios), _PULL * logs])

    lowest = np.full(len(START), -np.log(_FACTOR))
    for name in ("calm_cloud", "pool"):  # These multiply a reach, and may not shorten it.
        lowest[Fitted._fields.index(name)] = -np.log(getattr(START, name))
    bounds = lowest, np.log(_FACTOR)
    best = least_squares(misfits, np.zeros(len(START)), bounds=bounds, loss="soft_l1", f_scale=0.05, ftol=1e-3)
    return Fitted(*(float(f"{number:.3g}") for number in numbers(best.x)))


def halves(cases: Sequence[Case]) -> list[list[Case]]:
    """Deal whole routes out in turn, since the segments of a route carry much the same traffic."""
    routes = sorted({(case.model, case.route) for case in cases})
    return [[case for case in cases if (case.model, case.route) in routes[first::2]] for first in (0, 1)]


def is_within(computed_m: float, legal_m: float) -> bool:
    return abs(computed_m - legal_m) <= max(10, 0.15 * legal_m)


def left_out(cases: Sequence[Case], fits_to_halves: Sequence[Fitted]) -> list[tuple[Case, dict[str, float]]]:
    """Compute each half with the fit to the other half."""
    pairs = zip(halves(cases), reversed(fits_to_halves), strict=True)
    return [(case, computed(case, fitted)) for half, fitted in pairs for case in half]


def agreement(
    cases: Sequence[Case], fitted: Fitted, fits_to_halves: Sequence[Fitted]
) -> dict[tuple[str, str], Agreement]:
    both = [(case, computed(case, fitted)) for case in cases], left_out(cases, fits_to_halves)
    counts = {}
    for model, level in dict.fromkeys((case.model, level) for case in cases for level in case.legal_m):
        in_all, unseen = (
            [is_within(ours[level], case.legal_m[level]) for case, ours in results if case.model == model]
            for results in both
        )
        counts[model, level] = Agreement(len(in_all), sum(in_all), sum(unseen))
    return counts


def main() -> None:
    cases = legal_cases()
    fitted, fits_to_halves = fit(cases), tuple(map(fit, halves(cases)))
    print(f"FITTED = {fitted}\nFITS_TO_HALVES = {fits_to_halves}")
    print(f"AGREEMENT = {agreement(cases, fitted, fits_to_halves)}")


if __name__ == "__main__":
    main()
