"""The threshold says whether an MKBA is advised (Mal Groepsrisico, bijlagen 1 and 4)."""

import math
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace

from calculations.checks import InputError, exceeds, gettext_noop, inside, require_between, require_one_of
from calculations.curves import Curve
from calculations.fn_curve import FIRST_N, Kind, largest_ratio

__all__ = [
    "Result",
    "Scenario",
    "ScenarioResult",
    "Settings",
    "assess",
    "assess_scenario",
    "clearing_scores",
    "offset",
    "scenario_types",
    "threshold_at",
]

FACTORS = ("z", "b", "ic", "bc")
CLASS_VALUES = {"z": (0, 0.2, 0.5, 1), "b": (0, 0.3, 1), "ic": (0, 0.3, 1), "bc": (0, 0.2, 0.5, 1)}
# The Mal has no offset for a jet fire. It develops as fast as a BLEVE, so it takes that one.
OFFSETS = {"bleve": -5, "toxic_gas": -5, "pool_fire": -4, "warehouse_fire": -3, "jet_fire": -5}
ADJUSTABLE_OFFSETS = ("pool_fire", "warehouse_fire")
OFFSET_CHOICES = (-5, -4, -3)
SLOPES = (1, 2)
GROUP_SIZES = (100, 200, 300, 500, 1000)
SPECIAL_SITUATIONS = ("intercity_station", "interchange_station", "vulnerable_infrastructure")


@dataclass(frozen=True)
class Settings:
    weights: tuple[float, ...] = (1, 1, 1, 1)
    slope: float = 2
    group_size: float = 1000
    offsets: Mapping[str, float] = field(default_factory=dict)

    def __post_init__(self) -> None:
        if len(self.weights) != len(FACTORS) or not all(0 < weight < math.inf for weight in self.weights):
            raise InputError("weights", gettext_noop("Give four weights, each above 0."))
        total = sum(self.weights)
        if not math.isclose(total, 4, rel_tol=1e-9):
            message = gettext_noop("The weights must add up to 4. These add up to %(total)s.")
            raise InputError("weights", message, total=round(total, 10))
        require_one_of("slope", self.slope, SLOPES)
        require_one_of("group_size", self.group_size, GROUP_SIZES)
        for scenario_type, offset in self.offsets.items():
            require_one_of("offsets", scenario_type, ADJUSTABLE_OFFSETS)
            require_one_of(f"offsets.{scenario_type}", offset, OFFSET_CHOICES)


DEFAULT_SETTINGS = Settings()


@dataclass(frozen=True)
class Scenario:
    """A governing scenario has scores from 0 (worst) to 1 (best)."""

    type: str
    z: float  # This scores self-reliance.
    b: float  # This scores how well the disaster can be fought.
    ic: float  # This scores the intervention capacity.
    bc: float  # This scores the treatment capacity.

    def __post_init__(self) -> None:
        require_one_of("type", self.type, tuple(OFFSETS))
        for factor in FACTORS:
            require_between(factor, getattr(self, factor), 0, 1)

    @property
    def scores(self) -> tuple[float, ...]:
        return (self.z, self.b, self.ic, self.bc)


@dataclass(frozen=True)
class ScenarioResult:
    type: str
    threshold_at_10: float
    minimum_at_10: float
    maximum_at_10: float
    max_ratio: float
    max_ratio_n: float | None
    line_exceeded: bool
    group_size_exceeded: bool
    mkba_advised: bool


@dataclass(frozen=True)
class Result:
    mkba_advised: bool
    scenarios: tuple[ScenarioResult, ...]
    special: tuple[str, ...]
    warnings: tuple[str, ...]


def scenario_types(kind: Kind) -> tuple[str, ...]:
    return tuple(name for name in OFFSETS if (kind, name) != (Kind.TRANSPORT, "warehouse_fire"))


def offset(kind: Kind, scenario_type: str, settings: Settings) -> float:
    """Give the term a0 of the threshold's formula."""
    require_one_of("type", scenario_type, scenario_types(kind))
    return settings.offsets.get(scenario_type, OFFSETS[scenario_type]) + (1 if kind == Kind.TRANSPORT else 0)


def _line(kind: Kind, scenario: Scenario, settings: Settings) -> Callable[[float], float]:
    """Apply bijlage 1, eq. 1: log F = a0 + 0.5 (a1·Z + a2·B + a3·IC + a4·BC) − a5·log N."""
    weighted = math.fsum(weight * score for weight, score in zip(settings.weights, scenario.scores, strict=True))
    at_one = 10 ** (offset(kind, scenario.type, settings) + weighted / 2)
    return lambda n: float(at_one / n**settings.slope)


def threshold_at(n: float, kind: Kind, scenario: Scenario, settings: Settings) -> float:
    return _line(kind, scenario, settings)(n)


def assess_scenario(kind: Kind, curve: Curve, scenario: Scenario, settings: Settings) -> ScenarioResult:
    ratio, n = largest_ratio(curve, _line(kind, scenario, settings))
    too_many = exceeds(curve.n_max, settings.group_size)
    return ScenarioResult(
        type=scenario.type,
        threshold_at_10=threshold_at(FIRST_N, kind, scenario, settings),
        minimum_at_10=threshold_at(FIRST_N, kind, Scenario(scenario.type, 0, 0, 0, 0), settings),
        maximum_at_10=threshold_at(FIRST_N, kind, Scenario(scenario.type, 1, 1, 1, 1), settings),
        max_ratio=ratio,
        max_ratio_n=n,
        line_exceeded=exceeds(ratio),
        group_size_exceeded=too_many,
        mkba_advised=exceeds(ratio) or too_many,
    )


def assess(
    kind: Kind,
    curve: Curve,
    scenarios: Sequence[Scenario],
    settings: Settings = DEFAULT_SETTINGS,
    special: Iterable[str] = (),
) -> Result:
    special = tuple(dict.fromkeys(special))
    for name in special:
        require_one_of("special", name, SPECIAL_SITUATIONS)
    if not scenarios:
        raise InputError("scenarios", "must hold at least one scenario")
    results = []
    for index, scenario in enumerate(scenarios):
        with inside(f"scenarios.{index}"):
            results.append(assess_scenario(kind, curve, scenario, settings))
    return Result(
        mkba_advised=bool(special) or any(result.mkba_advised for result in results),
        scenarios=tuple(results),
        special=special,
        warnings=("not_parallel_to_orientation_value",) if settings.slope != 2 else (),
    )


def clearing_scores(
    kind: Kind,
    curve: Curve,
    scenario: Scenario,
    settings: Settings = DEFAULT_SETTINGS,
    class_values: Mapping[str, Sequence[float]] = CLASS_VALUES,
) -> dict[str, float]:
    """Give for each factor the lowest better class that alone brings the curve under the sloping line.

    No score helps against the group size.
    """
    if not assess_scenario(kind, curve, scenario, settings).line_exceeded:
        return {}
    scores = {}
    for factor in FACTORS:
        for value in sorted(class_values[factor]):
            better = replace(scenario, type=scenario.type, **{factor: value})
            if not assess_scenario(kind, curve, better, settings).line_exceeded:
                scores[factor] = value
                break
    return scores
