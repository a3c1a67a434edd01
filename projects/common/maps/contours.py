from itertools import pairwise
from typing import Any

import shapely
from shapely.geometry.base import BaseGeometry


def area_between(x: Any, y: Any, values: Any, low: float, high: float) -> BaseGeometry:
    import contourpy

    outlines, offsets = contourpy.contour_generator(x, y, values, fill_type="OuterOffset").filled(low, high)  # type: ignore[misc]
    polygons = []
    for points, ends in zip(outlines, offsets, strict=True):
        shell, *holes = (points[start:end] for start, end in pairwise(ends))
        polygons.append(shapely.Polygon(shell, holes))
    area = shapely.make_valid(shapely.MultiPolygon(polygons), method="structure", keep_collapsed=False)
    return area.simplify((x[1] - x[0]) / 5)
