"""This is the social cost-benefit analysis (Mal Groepsrisico, bijlagen 2 and 4).

Costs are positive going in and negative coming out. Deaths are never priced into the balance.
"""

import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import astuple, dataclass, field
from itertools import product

from calculations.checks import InputError, exceeds, require_between

__all__ = [
    "Alternative",
    "Land",
    "Outcome",
    "PresentValues",
    "Result",
    "Variation",
    "annuity_factor",
    "assess",
    "sensitivity",
]

MAL_DISCOUNT_PERCENT = 5.5
MAX_HORIZON_YEARS = 200
MAX_DISCOUNT_PERCENT = 100
MAX_EUROS = 1e13
MAX_AREA_M2 = 1e11
MAX_CASUALTIES = 1e9
MAX_ALTERNATIVES = 100

# Costs of the emergency services may fall against the baseline; the other sums cannot be negative.
SIGNED_SUMS = ("response_investment", "response_annual")
UNSIGNED_SUMS = ("measure_investment", "measure_annual", "avoided_investment", "avoided_annual", "damage_annual")
CASUALTIES = ("deaths_per_year", "t1_per_year", "t2_per_year")


@dataclass(frozen=True)
class Land:
    area_m2: float  # Land that is gained is positive, and land that is lost is negative.
    value_per_m2: float

    def __post_init__(self) -> None:
        require_between("area_m2", self.area_m2, -MAX_AREA_M2, MAX_AREA_M2)
        require_between("value_per_m2", self.value_per_m2, -MAX_EUROS, MAX_EUROS)


@dataclass(frozen=True)
class Alternative:
    name: str
    measure_investment: float = 0
    measure_annual: float = 0
    residual_percent: float = 0
    avoided_investment: float = 0
    avoided_annual: float = 0
    response_investment: float = 0
    response_annual: float = 0
    damage_annual: float = 0
    land: tuple[Land, ...] = ()
    deaths_per_year: float | None = None
    t1_per_year: float | None = None
    t2_per_year: float | None = None
    # These are counted or judged but not priced, such as jobs or noise. They travel along to the summary.
    entries: Mapping[str, str | float] = field(default_factory=dict)

    def __post_init__(self) -> None:
        for name in UNSIGNED_SUMS + SIGNED_SUMS:
            require_between(name, getattr(self, name), -MAX_EUROS if name in SIGNED_SUMS else 0, MAX_EUROS)
        require_between("residual_percent", self.residual_percent, 0, 100)
        for name in CASUALTIES:
            require_between(name, getattr(self, name) or 0, 0, MAX_CASUALTIES)


@dataclass(frozen=True)
class PresentValues:
    measures: float
    response: float
    damage: float
    spatial: float


@dataclass(frozen=True)
class Outcome:
    """This compares an alternative against the baseline. The last two figures are against the project situation."""

    name: str
    npv: PresentValues
    balance: float
    deaths_per_year: float | None
    deaths_change: float | None
    t1_change: float | None
    t2_change: float | None
    entries: Mapping[str, str | float]
    deaths_avoided: float | None
    cost_per_death_avoided: float | None


@dataclass(frozen=True)
class Result:
    base_year: int
    horizon_years: int
    discount_percent: float
    annuity_factor: float
    alternatives: tuple[Outcome, ...]


@dataclass(frozen=True)
class Variation:
    """This holds the balances and ranks of all but the baseline, for one rate and horizon. Ties share a rank."""

    discount_percent: float
    horizon_years: int
    balances: tuple[float, ...]
    ranks: tuple[int, ...]


def annuity_factor(discount_percent: float, years: int) -> float:
    """Give the present value of one euro at the end of each of the years 1 to `years`."""
    return math.fsum((1 + discount_percent / 100) ** -year for year in range(1, years + 1))


def _present_values(alternative: Alternative, annuity: float, end_factor: float) -> PresentValues:
    residual = alternative.measure_investment * alternative.residual_percent / 100 * end_factor
    invested = alternative.measure_investment - alternative.avoided_investment
    return PresentValues(
        measures=residual - invested - (alternative.measure_annual - alternative.avoided_annual) * annuity,
        response=-alternative.response_investment - alternative.response_annual * annuity,
        damage=-alternative.damage_annual * annuity,
        spatial=math.fsum(land.area_m2 * land.value_per_m2 for land in alternative.land),
    )


def _change(after: float | None, before: float | None) -> float | None:
    if after is None or before is None:
        return None
    return after - before if exceeds(max(after, before), min(after, before)) else 0.0


def assess(
    alternatives: Sequence[Alternative],
    base_year: int,
    horizon_years: int,
    discount_percent: float = MAL_DISCOUNT_PERCENT,
) -> Result:
    """Compare with the first alternative, the baseline. The second is the project situation."""
    require_between("base_year", base_year, 1900, 2200)
    require_between("horizon_years", horizon_years, 1, MAX_HORIZON_YEARS)
    require_between("discount_percent", discount_percent, 0, MAX_DISCOUNT_PERCENT)
    if not 1 <= len(alternatives) <= MAX_ALTERNATIVES:
        raise InputError("alternatives", "must hold 1 to %(limit)s, the baseline first", limit=MAX_ALTERNATIVES)

    annuity = annuity_factor(discount_percent, horizon_years)
    end_factor = (1 + discount_percent / 100) ** -horizon_years
    values = [astuple(_present_values(alternative, annuity, end_factor)) for alternative in alternatives]
    baseline = alternatives[0]
    outcomes: list[Outcome] = []
    for index, (alternative, present) in enumerate(zip(alternatives, values, strict=True)):
        npv = [value - base + 0.0 for value, base in zip(present, values[0], strict=True)]  # Adding 0.0 drops a −0.
        balance = math.fsum(npv)
        avoided = _change(alternatives[1].deaths_per_year, alternative.deaths_per_year) if index > 1 else None
        cost = _per_death((outcomes[1].balance - balance) / annuity, avoided) if avoided else None
        outcomes.append(
            Outcome(
                name=alternative.name,
                npv=PresentValues(*npv),
                balance=balance,
                deaths_per_year=alternative.deaths_per_year,
                deaths_change=_change(alternative.deaths_per_year, baseline.deaths_per_year),
                t1_change=_change(alternative.t1_per_year, baseline.t1_per_year),
                t2_change=_change(alternative.t2_per_year, baseline.t2_per_year),
                entries=alternative.entries,
                deaths_avoided=avoided,
                cost_per_death_avoided=cost,
            )
        )
    return Result(base_year, horizon_years, discount_percent, annuity, tuple(outcomes))


def _per_death(yearly_cost: float, avoided: float) -> float | None:
    return yearly_cost / avoided if avoided > 0 and math.isfinite(yearly_cost / avoided) else None


def sensitivity(
    alternatives: Sequence[Alternative], base_year: int, discount_percents: Iterable[float], horizons: Iterable[int]
) -> list[Variation]:
    variations = []
    for rate, years in product(sorted(set(discount_percents)), sorted(set(horizons))):
        outcomes = assess(alternatives, base_year, years, rate).alternatives[1:]
        balances = tuple(outcome.balance for outcome in outcomes)
        ranks = tuple(1 + sum(other - balance > 0.005 for other in balances) for balance in balances)
        variations.append(Variation(rate, years, balances, ranks))
    return variations
