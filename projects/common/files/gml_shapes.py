"""This turns a GML geometry into flat WKB. Arcs become short straight pieces."""

import math
import re
import struct
from collections.abc import Iterator
from functools import lru_cache
from itertools import pairwise
from typing import Any

from projects.common.files import limits, wkb

Element = Any
Run = list[float]  # It holds x, y, x, y and so on.

_LINES = {"LineString", "Curve", "CompositeCurve", "OrientableCurve", "LinearRing", "Ring"}
_POLYGONS = {"Polygon", "PolygonPatch", "Triangle", "Rectangle"}
_SURFACES = {"Surface", "MultiSurface", "MultiPolygon", "CompositeSurface", "OrientableSurface", "PolyhedralSurface"}
_RANKED = (
    {"Point", "MultiPoint"},
    {*_LINES, "MultiCurve", "MultiLineString"},
    {"Solid", "MultiSolid", "CompositeSolid", "TriangulatedSurface", "MultiGeometry", "GeometricComplex"},
    _POLYGONS | _SURFACES,
)
# Of the geometries of one object, the one with the highest rank is read.
RANKS = {
    f"{{http://www.opengis.net/gml{version}}}{name}": rank
    for rank, names in enumerate(_RANKED)
    for name in names
    for version in ("", "/3.2")
}
_REMARKS = {"name", "description", "identifier", "metaDataProperty"}
_STRAIGHT = {"LineString", "LineStringSegment", "LinearRing", "Point", "GeodesicString", "Geodesic"}
_EPSG = re.compile(r"(?:^|epsg(?:\.xml#|/[\d.]+/|:[\d.]*:|:))(\d{4,6})(?!\d)", re.IGNORECASE)
_DEGREES = {4258, 4289, 4326, 4937, 4979}
_NORTH_FIRST = {*_DEGREES, 3034, 3035, 3043, 3044, 31466, 31467}
_WITHOUT_HEIGHT = {7415: 28992, 4937: 4258, 4979: 4326}
_ARC_ERROR_M = 0.01


@lru_cache(maxsize=5000)
def local(tag: str) -> str:
    return tag.rpartition("}")[2]


@lru_cache(maxsize=100)
def system(srs_name: str) -> tuple[str, bool]:
    """Give the coordinate system, and whether north comes first. Only a URN or an address follows the EPSG's order."""
    if not (match := _EPSG.search(srs_name.strip())):
        return "EPSG:4326" if srs_name.endswith("CRS84") else "", False
    code = int(match[1])
    is_north_first = code in _NORTH_FIRST and ("urn:" in srs_name.lower() or "/def/" in srs_name)
    return f"EPSG:{_WITHOUT_HEIGHT.get(code, code)}", is_north_first


def _has_heights(numbers: Run) -> bool:
    """Where no dimension is stated, the second vertex is the one that lies near the first."""
    if len(numbers) % 3 or len(numbers) % 2:
        return len(numbers) % 3 == 0
    x, y, third, fourth, fifth = numbers[:5]
    return abs(third) < 1000 and math.hypot(fourth - x, fifth - y) < math.hypot(third - x, fourth - y)


def _listed(element: Element, dimension: str | None) -> Run:
    numbers = list(map(float, (element.text or "").split()))
    size = int(element.get("srsDimension") or dimension or 2 + _has_heights(numbers))
    if size not in (2, 3) or len(numbers) % size:
        raise ValueError
    if size == 3:
        del numbers[2::3]
    return numbers


def _tuples(element: Element) -> Run:
    """GML 2 lets a file choose its own separators."""
    within, between, mark = element.get("cs", ","), element.get("ts", " "), element.get("decimal", ".")
    text = " ".join((element.text or "").split())
    if within.strip():
        text = text.replace(f"{within} ", within)
    numbers: Run = []
    for vertex in filter(str.strip, text.split(between.strip() or None)):
        x, y, *_height = vertex.replace(mark, ".").split(within.strip() or None)
        numbers += float(x), float(y)
    return numbers


def _around(x: float, y: float, radius: float, start: float, sweep: float) -> Run:
    """Give the vertices between the ends of an arc."""
    step = min(max(math.sqrt(8 * _ARC_ERROR_M / radius), math.radians(0.5)), math.radians(4))
    count = math.ceil(abs(sweep) / step)
    angles = (start + sweep * at / count for at in range(1, count))
    return [value for angle in angles for value in (x + radius * math.cos(angle), y + radius * math.sin(angle))]


def _arc(three: Run, is_circle: bool) -> Run:
    """Give what follows the first of three points, on the arc through them."""
    a, b, c = (complex(*three[at : at + 2]) for at in (0, 2, 4))
    turn = ((b - a).conjugate() * (c - a)).imag
    if a == c != b:
        centre, stops = (a + b) / 2, [a, b, a]
    elif abs(turn) <= 1e-9 * abs(c - a) ** 2:
        return three[2:]
    else:
        centre = a + (abs(b - a) ** 2 * (c - a) - abs(c - a) ** 2 * (b - a)) / (2j * turn)
        stops = [a, b, c, a] if is_circle else [a, b, c]
    run: Run = []
    for start, end in pairwise(stops):
        first, last = (math.atan2((point - centre).imag, (point - centre).real) for point in (start, end))
        sweep = (last - first) % math.tau if turn >= 0 else -((first - last) % math.tau)
        run += [*_around(centre.real, centre.imag, abs(a - centre), first, sweep), end.real, end.imag]
    return run


class ShapeReader:
    """One reader serves a whole file, so that it can count the vertices."""

    def __init__(self) -> None:
        self.vertices = 0
        self._crs, self._is_north_first = "", False

    def read(self, elements: list[Element], srs_name: str) -> bytes | None:
        self._crs, self._is_north_first = system(srs_name)
        try:
            return wkb.joined([part for element in elements for part in self._parts(element, None)])
        except (ValueError, ArithmeticError):
            return wkb.BROKEN  # It is refused only if its layer is the one that is chosen.

    def _parts(self, element: Element, dimension: str | None) -> Iterator[bytes]:
        name, dimension = local(element.tag), element.get("srsDimension", dimension)
        if name in _POLYGONS:
            rings = [child for child in element if local(child.tag) not in _REMARKS]
            rings.sort(key=lambda ring: local(ring.tag) not in ("exterior", "outerBoundaryIs"))
            yield wkb.start(wkb.POLYGON) + wkb.counted([self._packed(self._run(ring, dimension)) for ring in rings])
        elif name in _LINES:
            yield wkb.start(wkb.LINE) + self._packed(self._run(element, dimension))
        elif name == "Point":
            x, y = self._run(element, dimension)
            yield wkb.start(wkb.POINT) + self._packed([x, y])[4:]
        elif len(element):
            for child in element:
                if local(child.tag) not in _REMARKS:
                    yield from self._parts(child, dimension)
        elif element.tag not in RANKS:
            raise ValueError  # The part is a link to elsewhere, and the shape would be too small without it.

    def _packed(self, run: Run) -> bytes:
        if self._is_north_first:
            run[::2], run[1::2] = run[1::2], run[::2]
        return struct.pack(f"<I{len(run)}d", len(run) // 2, *run)

    def _count(self, run: Run) -> Run:
        self.vertices += len(run) // 2
        if self.vertices > limits.MAX_VERTICES:
            limits.check_vertices(self.vertices)
        return run

    def _run(self, element: Element, dimension: str | None) -> Run:
        name, dimension = local(element.tag), element.get("srsDimension", dimension)
        if name == "posList":
            return self._count(_listed(element, dimension))
        if name == "pos":
            x, y, *_height = (element.text or "").split()
            return self._count([float(x), float(y)])
        if name == "coordinates":
            return self._count(_tuples(element))
        if name == "coord":
            x, y, *_height = (float(axis.text or "") for axis in element)
            return self._count([x, y])
        if name == "CircleByCenterPoint":
            return self._circle(element)
        run: Run = []
        for child in element:
            if local(child.tag) not in _REMARKS:
                piece = self._run(child, dimension)
                if run and name not in _STRAIGHT and len(piece) > 2 and piece[:2] == run[-2:]:
                    del piece[:2]
                run += piece
        if not run or "Spline" in name or name in ("Bezier", "Clothoid"):
            raise ValueError
        if name in ("Arc", "ArcString", "Circle"):
            if len(run) < 6 or len(run) % 4 != 2:
                raise ValueError
            arcs = (self._count(_arc(run[at : at + 6], name == "Circle")) for at in range(0, len(run) - 2, 4))
            return run[:2] + [value for arc in arcs for value in arc]
        if name == "OrientableCurve" and element.get("orientation") == "-":
            run[::2], run[1::2] = run[-2::-2], run[::-2]
        return run

    def _circle(self, element: Element) -> Run:
        given = element.find("{*}radius")
        if given is None or not re.fullmatch(r"m|met(er|re)s?|.*\D9001", given.get("uom", "m")):
            raise ValueError
        if self._crs in (f"EPSG:{code}" for code in (*_DEGREES, 3857)):
            raise ValueError  # A unit of these systems is no metre.
        (x, y), radius = self._run(element[0], None), float(given.text or "")
        return self._count([x + radius, y, *_around(x, y, radius, 0, math.tau), x + radius, y])
