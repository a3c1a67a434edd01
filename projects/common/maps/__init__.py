"""A map is a description, in RD. `screen` hands it to Leaflet and `paper` draws it with matplotlib."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any

import shapely

from projects.common.charts import Dash

Bounds = tuple[float, float, float, float]
THE_COUNTRY: Bounds = (10_000, 305_000, 280_000, 620_000)
_LEAST_SPAN = 300


@dataclass(frozen=True)
class Layer:
    name: str  # The legend shows it while a shape is in view, with one entry for all layers of one name.
    shapes: Sequence[bytes]  # They are in WKB.
    colour: str
    fill: float = 0  # This is its opacity.
    dash: Dash = "solid"
    width: float = 2
    labels: Sequence[str] = ()  # Each shape has one, which is shown on a click.
    links: Sequence[str] = ()
    on_top: bool = False  # If set, it is drawn over the buildings.


@dataclass(frozen=True)
class Editing:
    field_id: str
    types: Sequence[str]  # Each is "point", "line" or "polygon".


@dataclass(frozen=True)
class Map:
    title: str
    alt: str
    bounds: Bounds
    layers: Sequence[Layer]
    credit: str = ""
    more_url: str = ""  # On screen, this gives further layers for the bounds in view.
    editing: Editing | None = None
    search_url: str = ""
    opens_on: str = ""  # On screen, the map goes to the place that the address search finds for these words.
    large: bool = False  # On screen, it fills the width and most of the height.


def wkb(shapes: Iterable[Any]) -> list[bytes]:
    return list(shapely.to_wkb(list(shapes)))


def bounds_around(shapes: Iterable[Any], margin: float = 0.08) -> Bounds:
    if not (drawn := [shape for shape in shapes if shape is not None and not shape.is_empty]):
        return THE_COUNTRY
    x0, y0, x1, y1 = map(float, shapely.total_bounds(drawn))
    dx, dy = (max(span * margin, (_LEAST_SPAN - span) / 2) for span in (x1 - x0, y1 - y0))
    return x0 - dx, y0 - dy, x1 + dx, y1 + dy
