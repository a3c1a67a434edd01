"""What a source model gives, whichever it is."""

from dataclasses import dataclass

from calculations.source_models import pipeline, routes
from calculations.source_models.contours import pr_distances
from calculations.source_models.inputs import GasPipeline, ModelEvent, SourceModel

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
    events, width = routes.route_events(model), routes.route_width(model)
    reach = max((event.unprotected[-1][0] for event in events), default=0)
    return Result(events, width, pr_distances(events, width), reach)
