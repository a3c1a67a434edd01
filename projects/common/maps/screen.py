import json
from collections.abc import Sequence
from dataclasses import asdict

import numpy as np
import shapely
from django.conf import settings

from projects.common.maps import Layer, Map


def layers_json(layers: Sequence[Layer]) -> str:
    """Join the layers as text, because parsing each shape's GeoJSON first would take most of the time."""
    parts = []
    for layer in layers:
        shapes = shapely.transform(shapely.from_wkb(list(layer.shapes)), lambda points: np.round(points, 2))
        style = {name: value for name, value in vars(layer).items() if name != "shapes"}
        parts.append(f'{json.dumps(style)[:-1]}, "shapes": [{",".join(shapely.to_geojson(shapes))}]}}')
    return f"[{','.join(parts)}]"


def map_json(view: Map, tiles_url: str) -> str:
    options = {
        "bounds": view.bounds,
        "opensOn": view.opens_on,
        "more": view.more_url,
        "editing": view.editing and asdict(view.editing),
        "tiles": tiles_url,
        "credit": settings.GRISK_TILES_CREDIT,
    }
    return f'{json.dumps(options)[:-1]}, "layers": {layers_json(view.layers)}}}'
