"""The PR beside an endless straight route with an even wind rose."""

from collections.abc import Sequence

import numpy as np

from calculations.geometry import Floats
from calculations.source_models.inputs import ModelEvent

__all__ = ["LEVELS", "distances_to_levels", "pr_distances", "risk_beside"]

LEVELS = {"1e-6": 1e-6, "1e-7": 1e-7, "1e-8": 1e-8}
_ALONG = (np.arange(200) + 0.5) / 200  # The sum along the route takes the middles of this many equal parts.
_STEPS = 120  # Each event's risk is worked out at this many distances, and interpolated between them.
_STRIPS = 20


def _beside_a_line(event: ModelEvent) -> tuple[Floats, Floats]:
    """Return distances from a route without width, and the event's PR at each."""
    radii, shares = np.array(event.unprotected).T
    # The distances lie closer together at both ends, where the risk changes fastest.
    distances = radii[-1] * (1 - np.cos(np.linspace(0, np.pi, _STEPS))) / 2
    half_chords = np.sqrt(np.maximum(radii[-1] ** 2 - distances**2, 0))
    lethal = np.interp(np.hypot(distances[:, None], half_chords[:, None] * _ALONG), radii, shares).mean(axis=1)
    return distances, event.frequency / 1000 * (event.sector_deg or 360) / 360 * 2 * half_chords * lethal


def risk_beside(events: Sequence[ModelEvent], width_m: float, distances: Floats) -> Floats:
    """Return the PR at distances from the middle, with the accidents spread evenly over the width."""
    offsets = width_m * ((np.arange(_STRIPS) + 0.5) / _STRIPS - 0.5) if width_m else np.zeros(1)
    across, risk = np.abs(distances[:, None] - offsets), np.zeros(len(distances))
    for event in events:
        risk += np.interp(across, *_beside_a_line(event), right=0).mean(axis=1)
    return risk


def pr_distances(events: Sequence[ModelEvent], width_m: float) -> dict[str, float]:
    """Return how far each level reaches from the middle, or 0 where there is no such contour."""
    furthest = max((event.unprotected[-1][0] for event in events), default=0) + width_m / 2 + 1
    distances = furthest * np.linspace(0, 1, 600) ** 2
    return distances_to_levels(distances, risk_beside(events, width_m, distances))


def distances_to_levels(distances: Floats, risk: Floats) -> dict[str, float]:
    """Return where the risk last falls below each level. The distances rise, and the last lies beyond all effects."""
    reaches = {}
    for name, level in LEVELS.items():
        above = np.flatnonzero(risk > level * (1 + 1e-9))
        pair = [above[-1] + 1, above[-1]] if len(above) else None
        reaches[name] = float(np.interp(level, risk[pair], distances[pair])) if pair else 0.0
    return reaches
