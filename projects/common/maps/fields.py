"""The map fills in a shape's form field, and it can be typed just as well."""

import re
from collections.abc import Sequence
from typing import Any

import shapely
from django import forms
from django.core.exceptions import ValidationError
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _
from shapely.geometry.base import BaseGeometry

from projects.common.forms import LinesField
from projects.common.geo import in_rd
from projects.common.quantities import RD_X, RD_Y

MAX_CHARACTERS = 2_000_000
_MOST_LINES = 300  # A larger shape is shown as WKT.
_TYPES = {
    "Point": "point",
    "LineString": "line",
    "MultiLineString": "line",
    "Polygon": "polygon",
    "MultiPolygon": "polygon",
}
_WANTED = {
    "point": _("one point"),
    "line": _("a line of two or more points"),
    "polygon": _("an area of three or more corners"),
}


def type_of(shape: BaseGeometry) -> str:
    return _TYPES.get(shape.geom_type, "")


def _point(number: int, line: str) -> tuple[float, float]:
    cells = [cell.rstrip(",") for cell in re.split(r"[\s;]+", line.strip())]
    try:
        x, y = (RD_X.read(cell).value for cell in (cells[0].split(",") if len(cells) == 1 else cells))
    except ValueError:
        x = y = -1e9
    if not (RD_X.low <= x <= RD_X.high and RD_Y.low <= y <= RD_Y.high):
        raise ValidationError(gettext("Line %(line)s: give x and y in RD, such as 155000 463000.") % {"line": number})
    return x, y


class ShapeField(LinesField):
    def __init__(self, types: Sequence[str], **kwargs: Any) -> None:
        self.types = types
        kwargs.setdefault("label", _("Place"))
        hint = _("Draw it on the map, or type x and y in RD, one point a line. WKT works too.")
        widget = forms.Textarea({"rows": 4, "class": "points", "spellcheck": "false"})
        super().__init__(widget=widget, help_text=hint, **kwargs)

    def prepare_value(self, value: Any) -> Any:
        if not isinstance(value, BaseGeometry):
            return value
        is_plain = value.geom_type in ("Point", "LineString", "Polygon") and not shapely.get_num_interior_rings(value)
        points = shapely.get_coordinates(value)
        if not is_plain or len(points) > _MOST_LINES:
            return shapely.to_wkt(value, rounding_precision=2)
        corners = points[:-1] if value.geom_type == "Polygon" else points
        return "\n".join(f"{round(x, 2):.10g} {round(y, 2):.10g}" for x, y in corners)

    def _parsed(self, text: str) -> BaseGeometry | None:
        if text.lstrip()[0].isalpha():
            try:
                return in_rd(shapely.force_2d(shapely.from_wkt(text)))
            except (shapely.errors.ShapelyError, ValueError, NotImplementedError):
                raise ValidationError(gettext("This cannot be read as WKT of a place in the Netherlands.")) from None
        points = [_point(number, line) for number, line in enumerate(text.splitlines(), 1) if line.strip()]
        if len(set(points)) == 1:
            return shapely.Point(points[0])
        if "line" in self.types:
            return shapely.LineString(points)
        return shapely.Polygon(points) if len(set(points)) > 2 else None

    def to_python(self, value: Any) -> BaseGeometry | None:
        if not self.has_changed(self.initial, value):  # The text is rounded, and must not move the shape.
            return self.initial
        if not (value or "").strip():
            return None
        if len(value) > MAX_CHARACTERS or value.count("(") > 5000 or "COLLECTION" in value.upper():
            raise ValidationError(gettext("This shape is too intricate to type. Import it from a file."))
        shape = self._parsed(value)
        if shape is None or shape.is_empty or type_of(shape) not in self.types:
            wanted = gettext(", or ").join(str(_WANTED[name]) for name in self.types)
            raise ValidationError(gettext("Give %(wanted)s.") % {"wanted": wanted})
        if not shape.is_valid:
            raise ValidationError(gettext("The outline crosses itself, or has no area. Put its corners in order."))
        return shape
