"""What a whole file comes to. It is plain data, which stays small however large the file is."""

from collections import Counter
from collections.abc import Callable, Sequence
from functools import cache
from typing import Any, TypedDict

import numpy as np
import shapely
from django.utils.translation import gettext as _
from django.utils.translation import ngettext
from shapely.geometry.base import BaseGeometry

from projects.common import formats
from projects.common.maps.fields import type_of
from projects.common.quantities import AREA, METRES
from projects.law.zones import AreaKind
from projects.surroundings import plausibility
from projects.surroundings.readers.geometry import Shape
from projects.surroundings.uses import Figures, NewObject, Use

FIRST = 5
MOST_DRAWN = 2000
MOST_CORNERS = 50_000


class Drawing(TypedDict):
    count: int  # The file has so many shapes, of which `shapes` may hold fewer.
    outline: str  # All shapes are WKB in hexadecimal.
    shapes: list[str]
    labels: list[str]


class Overview(TypedDict):
    title: str
    text: str
    has_unknown: bool
    doubts: list[str]
    kinds: list[str]  # These are the kinds of area that the file names.
    first: list[list[str]]  # The first row of a table is its head.
    totals: list[list[str]]
    drawing: Drawing


def drawing_of(shapes: Sequence[BaseGeometry], label: Callable[[int], str]) -> Drawing:
    """Take shapes from all through the file, and no more corners than a page draws with ease."""
    outline = plausibility.outline(shapes)
    chosen = np.linspace(0, len(shapes) - 1, min(len(shapes), MOST_DRAWN)).round().astype(int).tolist()
    drawn = np.array([shapes[index] for index in chosen], dtype=object)
    share, tolerance = MOST_CORNERS // len(drawn), 0.25
    while shapely.get_num_coordinates(drawn).sum() > MOST_CORNERS:
        heavy = shapely.get_num_coordinates(drawn) > share
        drawn[heavy] = shapely.simplify(drawn[heavy], tolerance) if tolerance < 100 else shapely.envelope(drawn[heavy])
        tolerance *= 4
    return {
        "count": len(shapes),
        "outline": outline.wkb_hex,
        "shapes": shapely.to_wkb(drawn, hex=True).tolist(),
        "labels": list(map(label, chosen)),
    }


def _amounts(item: NewObject) -> str:
    if item.given:
        return _("persons as given")
    texts = {
        "dwellings": _("dwellings: %s"),
        "residents": _("residents: %s"),
        "floor_area": _("floor area: %s m²"),
        "pupils": _("pupils: %s"),
        "density": _("persons per hectare: %s"),
    }
    taken = [
        text % formats.number(value, 4) for name, text in texts.items() if (value := getattr(item, name)) is not None
    ]
    return "; ".join(taken) or formats.NOTHING


def _persons(persons: Any) -> list[str]:
    """Write the sums by day and at night. Where nothing is known, there is no sum."""
    known = persons[~np.isnan(persons[:, 0])]
    return [formats.persons(total) if len(known) else _("unknown") for total in known.sum(axis=0).tolist()]


def _headline(persons: Any, unknown: int) -> tuple[str, str]:
    count, shown = len(persons), dict(zip(("day", "night"), _persons(persons), strict=True))
    text = ngettext("It holds %s object.", "It holds %s objects.", count) % formats.fixed(count)
    if not unknown:
        return _("This file counts %(day)s persons by day and %(night)s at night.") % shown, text
    lacking = ngettext(
        "The persons of %s object are unknown. You can complete it after storing.",
        "The persons of %s objects are unknown. You can complete them after storing.",
        unknown,
    )
    title = _("This file counts at least %(day)s persons by day and %(night)s at night.") % shown
    if unknown == count:
        title = _("This file does not tell how many persons there are.")
    return title, f"{text} {lacking % formats.fixed(unknown)}"


def of_population(objects: Sequence[NewObject], figures: Figures) -> Overview:
    persons, used = plausibility.persons_of(objects, figures), np.array([item.use for item in objects], dtype=object)
    is_unknown, names = np.isnan(persons[:, 0]), {use.value: str(use.label) for use in Use}
    first = [[_("Name"), _("Use"), _("Counted from"), _("By day"), _("At night")]]
    for index, item in enumerate(objects[:FIRST]):
        first.append([item.name or formats.NOTHING, names[item.use], _amounts(item), *_persons(persons[[index]])])
    totals = [[_("Use"), _("Objects"), _("By day"), _("At night"), _("Persons unknown")]]
    for use, name in names.items():
        if (chosen := used == use).any():
            count, unknown = (formats.fixed(int(marked.sum())) for marked in (chosen, chosen & is_unknown))
            totals.append([name, count, *_persons(persons[chosen]), unknown])
    caption = _("Persons by day and at night")

    written = cache(formats.persons)

    def label(index: int) -> str:
        day, night = persons[index].tolist()
        counted = _("unknown") if is_unknown[index] else f"{written(day)} / {written(night)}"
        return f"{objects[index].name or names[objects[index].use]}\n{caption}: {counted}"

    title, text = _headline(persons, int(is_unknown.sum()))
    return {
        "title": title,
        "text": text,
        "has_unknown": bool(is_unknown.any()),
        "doubts": plausibility.doubts(objects, persons),
        "kinds": [],
        "first": first,
        "totals": totals,
        "drawing": drawing_of([item.geometry for item in objects], label),
    }


def _size(shape: BaseGeometry) -> str:
    if shape.area:
        return AREA.write(round(shape.area))
    return METRES.write(round(shape.length)) if shape.length else formats.NOTHING


def of_shapes(shapes: Sequence[Shape]) -> Overview:
    types = {"polygon": _("Area"), "line": _("Line"), "point": _("Point")}
    kinds = {kind: str(label) for kind, label in AreaKind.choices}

    def described(kind: str, shape_type: str) -> list[str]:
        return [kinds.get(kind, _("Not named")), types.get(shape_type, _("Other"))]

    first = [[_("Name"), _("Kind of area"), _("Shape"), _("Size")]]
    for shape in shapes[:FIRST]:
        first.append(
            [shape.name or formats.NOTHING, *described(shape.kind, type_of(shape.geometry)), _size(shape.geometry)]
        )
    counts = Counter((shape.kind, type_of(shape.geometry)) for shape in shapes)
    totals = [[_("Kind of area"), _("Shape"), _("Objects")]]
    totals += [[*described(*group), formats.fixed(count)] for group, count in counts.items()]
    title = ngettext("This file holds %s shape.", "This file holds %s shapes.", len(shapes))
    return {
        "title": title % formats.fixed(len(shapes)),
        "text": "",
        "has_unknown": False,
        "doubts": [],
        "kinds": sorted({str(kind) for kind, _type in counts if kind}),
        "first": first,
        "totals": totals,
        "drawing": drawing_of([shape.geometry for shape in shapes], lambda index: shapes[index].name),
    }
