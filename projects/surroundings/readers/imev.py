"""In IMEV a location has activities, those have reference objects, and those have contours."""

from collections.abc import Iterator
from functools import reduce
from typing import Any

import shapely
from django.utils.translation import gettext as _
from shapely.geometry.base import BaseGeometry

from projects.common.files import conversion, limits, paging, shapes, wkb
from projects.common.files.dialogue import Dialogue, Refusal, run_reader
from projects.common.files.geojson import marked
from projects.common.files.opening import open_json
from projects.common.files.results import File, Options, ReadResult
from projects.law.zones import ATTENTION_KINDS, AreaKind
from projects.surroundings.registers import entries
from projects.surroundings.registers.entries import Contour, Entry, words

Node = dict[str, Any]  # This is an object of the file, with the names of its fields in lower case.

_LOCATIONS = ("locatieactiviteit", "locatiebasisnet", "buisleidingstelsel", "wegen")
_NO_SOURCES = ("kwetsbaargebouw", "kwetsbarelocatie")
_LINES = ("buisleidingreferentie", "spoorvervoer", "wegvervoer", "watervervoer", "wegas")
_KINDS = {
    "brandaandachtsgebied": AreaKind.FIRE,
    "explosieaandachtsgebied": AreaKind.EXPLOSION,
    "gifwolkaandachtsgebied": AreaKind.TOXIC,
    **{f"pr10-{level}": AreaKind(f"pr_{level}") for level in (5, 6, 7, 8)},
    "vastgesteld bk": AreaKind.PR_6,
    "vastgesteld k": AreaKind.PR_6,
    "vastgesteld zk": AreaKind.VERY_VULNERABLE,
}
_LEVELS = ("voertuit", "heeft", "resulteertin")
_MAX_DISTANCE_M = 10_000  # The schema allows no more.
# A class of deliveries is kept as the number nearest to its border.
_DELIVERIES = {"kleiner of gelijk vijf": 5, "groter dan vijf": 6}


def _node(value: object) -> Node:
    return {name.strip().lower(): field for name, field in value.items()} if isinstance(value, dict) else {}


def _class(node: Node) -> str:
    return words(node.get("entitytype")).lower()


def _id(node: Node) -> str:
    parts = _node(node.get("identificatie"))
    local_id = words(parts.get("lokaalid"))
    return f"{words(parts.get('namespace'))}.{local_id}" if local_id else words(node.get("id"))


def _walk(node: Node, depth: int, row: int, dialogue: Dialogue) -> Iterator[Node]:
    """Give the object and all below it. Each is left with a plain list of its children that are still valid."""
    yield node
    if depth == len(_LEVELS):
        node |= _node(node.get("afstandofgeometrie"))
        return
    level = _LEVELS[depth]
    given = node.get(level)
    given = [given] if isinstance(given, dict) else given
    if level == "resulteertin" and not isinstance(given, list) and not words(given):
        given = []
    elif not isinstance(given, list) or not all(isinstance(child, dict) for child in given) or not (given or depth):
        field = ("voertUit", "heeft", "resulteertIn")[depth]
        raise Refusal(_("The field %(field)s must hold a list of objects.") % {"field": field}, row)
    children = list(map(_node, given))
    node[level] = [child for child in children if not entries.has_ended(child.get("eindgeldigheid"))]
    if len(node[level]) < len(children):
        dialogue.note(_("Objects that are no longer valid were left out."))
    for child in node[level]:
        yield from _walk(child, depth + 1, row, dialogue)


def _read_geometries(nodes: list[tuple[int, Node]], around: list[list[Node]], dialogue: Dialogue) -> None:
    """Replace each geometry by a valid one in RD. `around` holds, by row, what may declare its coordinate system."""
    placed = [(row, node) for row, node in nodes if node.get("geometrie") is not None]
    rows = [row for row, _node in placed]
    packed = [
        reduce(marked, (node, *around[row - 1]), node["geometrie"])
        if isinstance(node["geometrie"], bytes)
        else wkb.BROKEN
        for row, node in placed
    ]
    geometries = conversion.convert(shapes.from_wkb(packed, rows, dialogue), "", dialogue)
    if (lost := ~shapes.to_grid(geometries, dialogue)).any():
        raise Refusal(_("A geometry is empty, or lies outside the Netherlands."), rows[int(lost.argmax())])
    shapes.repair(geometries, rows, dialogue)
    for (_row, node), geometry in zip(placed, geometries, strict=True):
        node["geometrie"] = geometry


def _contour(node: Node, origin: BaseGeometry | None) -> Contour | None:
    kind = _KINDS.get(words(node.get("typeplaatsgebondenrisico")).lower() or _class(node))
    geometry, distance = node.get("geometrie"), entries.number(node.get("afstand"))
    if kind and geometry:
        if geometry.area:
            return Contour(kind, geometry)
        if geometry.geom_type == "LineString" and geometry.is_ring:
            return Contour(kind, shapely.Polygon(geometry))
        if kind not in ATTENTION_KINDS and origin and origin.equals(geometry):
            return Contour(kind, origin, 0)
    elif kind and origin and distance is not None and distance < _MAX_DISTANCE_M:
        return Contour(kind, origin, distance)
    return None


def _entry(location: Node, activity: Node, references: list[Node], register_id: str) -> Entry:
    what = words(activity.get("entitytype"))
    names = (words(location.get(name)) for name in ("bedrijfsnaam", "route", "naamexploitant", "eigenaar"))
    types = entries.activity_types(what)
    if types == entries.ROUTES:
        types = entries.route_types(words(location.get("type")), *map(_class, references))
    nodes = [(node, reference.get("geometrie")) for reference in references for node in reference["resulteertin"]]
    contours = [_contour(node, origin) for node, origin in nodes]
    substances = dict.fromkeys(entries.substance(node.get("maatgevendestof")) for node, _origin in nodes)
    return Entry(
        register_id,
        next(filter(None, names), what or register_id or "IMEV"),
        types,
        ", ".join(filter(None, (what, *list(substances)[:5]))),
        contours=list(dict.fromkeys(filter(None, contours))),
        has_other_contours=None in contours,
    )


def _describe_site(entry: Entry, location: Node, activity: Node) -> None:
    placed = [reference for reference in activity["heeft"] if reference.get("geometrie")]
    fill_points, dispensers, tanks = (
        [reference for reference in placed if _class(reference) == name]
        for name in ("vulpunt", "tankzuil", "opslagreferentie")
    )
    entry.geometry = placed[0]["geometrie"] if len(placed) == 1 else location.get("geometrie")
    if len(fill_points) == 1 and fill_points[0]["geometrie"].geom_type == "Point":
        entry.fill_point = fill_points[0]["geometrie"]
    if _class(activity) == "tankenlpg":
        entry.figures = entries.figures(throughput_m3=activity.get("doorzetperjaar"))
        if entry.fill_point and dispensers:
            nearest = min(entry.fill_point.distance(dispenser["geometrie"]) for dispenser in dispensers)
            entry.figures["lpg_dispenser_m"] = round(nearest, 1)
    elif _class(activity) == "opslagtankpropaanpropeen_vasteafstandgeenvergunningplicht" and len(tanks) == 1:
        count = _node(activity.get("aantalbevoorradingen"))
        deliveries = count.get("exactaantal") or _DELIVERIES.get(words(count.get("categorie")).lower())
        entry.geometry = tanks[0]["geometrie"]
        entry.figures = entries.figures(propane_m3=tanks[0].get("inhoud"), deliveries=deliveries)


def _entries(location: Node) -> Iterator[Entry]:
    for activity in location["voertuit"]:
        lines = [line for line in activity["heeft"] if _class(line) in _LINES and line.get("geometrie")]
        for line in lines:
            entry = _entry(location, activity, [line], _id(line))
            entries.describe_line(entry, {"route": location.get("route")} | line, line["geometrie"])
            yield entry
        if len(lines) < len(activity["heeft"]) or not lines:
            others = [reference for reference in activity["heeft"] if not any(reference is line for line in lines)]
            entry = _entry(location, activity, others, _id(activity))
            _describe_site(entry, location, activity | {"heeft": others})
            yield entry


def _listed(document: Any) -> list[Any]:
    """Give the objects on a page from a service, or none if the document is no such page."""
    node = _node(document)
    lists = [] if _class(node) else (_node(node.get("_embedded")) or node).values()
    return [item for items in lists if isinstance(items, list) for item in items if _class(_node(item))]


def _unwrapped(given: list[Any], dialogue: Dialogue) -> list[list[Any]]:
    """Give each object, followed by its page if it is on one."""
    found, pages = [], []
    for document in given:
        if items := _listed(document):
            pages.append(document)
        found += [[item, document] for item in items] or [[document]]
    paging.note_missing(pages, len(found), dialogue)
    return found


def _read(file: File, dialogue: Dialogue) -> list[Entry]:
    around = _unwrapped(open_json(file.content, dialogue), dialogue)
    documents = [_node(document) for document, *_page in around]
    limits.check_rows(len(documents))
    for row, document in enumerate(documents, 1):
        if _class(document) not in (*_LOCATIONS, *_NO_SOURCES):
            raise Refusal(_("This object is no location of IMEV, such as a LocatieActiviteit."), row)
    others = [row for row, document in enumerate(documents, 1) if _class(document) in _NO_SOURCES]
    dialogue.note_rows(_("Vulnerable buildings and locations, passed over"), others)
    locations = [(row, document) for row, document in enumerate(documents, 1) if _class(document) in _LOCATIONS]
    valid = [(row, location) for row, location in locations if not entries.has_ended(location.get("eindgeldigheid"))]
    if len(valid) < len(locations):
        dialogue.note(_("Objects that are no longer valid were left out."))
    nodes = [(row, node) for row, location in valid for node in _walk(location, 0, row, dialogue)]
    _read_geometries(nodes, around, dialogue)
    if not (sources := entries.joined(entry for _row, location in valid for entry in _entries(location))):
        raise Refusal(_("The file holds no risk source that is still valid."))
    return sources


def read_imev(file: File, options: Options) -> ReadResult[Entry]:
    return run_reader(lambda dialogue: _read(file, dialogue), options)
