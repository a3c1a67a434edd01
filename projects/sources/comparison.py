"""A source's curves side by side, with their figures."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import lru_cache

from django.utils.functional import cached_property

from calculations import fn_curve
from calculations.curves import Curve
from calculations.fn_curve import Figures, Kind
from projects.common.charts import Dash, series_style
from projects.dossiers.models import Situation
from projects.sources.models import Source

_figures = lru_cache(maxsize=64)(fn_curve.assess)  # A page compares the same curves many times.


@dataclass(frozen=True)
class Assessed:
    situation: Situation
    kind: Kind
    curve: Curve
    style: tuple[str, Dash]

    @cached_property
    def name(self) -> str:
        return str(self.situation)

    @cached_property
    def figures(self) -> Figures:
        return _figures(self.kind, self.curve)


@dataclass(frozen=True)
class Comparison:
    source: Source
    curves: list[Assessed]
    is_indicative: bool = False

    def of_kind(self, situation_kind: str) -> Assessed | None:
        return next((assessed for assessed in self.curves if assessed.situation.kind == situation_kind), None)

    def of(self, situation: Situation) -> Assessed | None:
        return next((assessed for assessed in self.curves if assessed.situation.key == situation.key), None)

    @property
    def baseline(self) -> Assessed | None:
        return self.of_kind(Situation.Kind.BASELINE)

    @property
    def plan(self) -> Assessed | None:
        return self.of_kind(Situation.Kind.PLAN)


def compare(
    source: Source, situations: Iterable[Situation], instead: dict[Situation, Curve | None] | None = None
) -> Comparison:
    """Compare the situations that have a curve. `instead` holds curves that are not saved yet."""
    curves = []
    for index, situation in enumerate(situations):
        curve = instead[situation] if instead and situation in instead else source.curve_for(situation)
        if curve:
            curves.append(Assessed(situation, source.kind, curve, series_style(index)))
    return Comparison(source, curves)
