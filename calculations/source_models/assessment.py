"""What a source model gives, whichever it is."""

from dataclasses import dataclass

from calculations.source_models import pipeline, routes
from calculations.source_models.contours import pr_distances
from calculations.source_models.inputs import ROAD_WIDTHS, GasPipeline, ModelEvent, Rail, SourceModel

__all__ = ["Result", "assess"]


@dataclass(frozen=True)
class Result:
    events: list[ModelEvent]
    width_m: float
    pr_m: dict[str, float]
    one_percent_m: float
    # Only a pipeline has these.
    all_die_m: float | None = None
    frequency: float | None = None
    frequency_basis: str | None = None


def assess(model: SourceModel) -> Result:
    if isinstance(model, GasPipeline):
        event = pipeline.rupture(model)
        all_die, one_percent = pipeline.lethality_distances(model.diameter_inch, model.pressure_bar)
        basis = pipeline.frequency_basis(model)
        return Result([event], 0, pr_distances([event], 0), one_percent, all_die, event.frequency, basis)
    if isinstance(model, Rail):
        events, width = routes.rail_events(model), model.width_m
    else:
        events = routes.road_events(model)
        width = ROAD_WIDTHS[model.road_type] if model.width_m is None else model.width_m
    reach = max((event.unprotected[-1][0] for event in events), default=0)
    return Result(events, width, pr_distances(events, width), reach)
