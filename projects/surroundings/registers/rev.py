"""The REV keeps activities, lines and contours in separate layers. This puts them together again."""

import hashlib
from collections.abc import Iterator
from typing import NamedTuple

from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy
from shapely import Point, union_all
from shapely.geometry.base import BaseGeometry

from projects.common.geo import RD_BOUNDS, lie_within
from projects.law.zones import AreaKind
from projects.surroundings.registers import entries, wfs
from projects.surroundings.registers.client import Service
from projects.surroundings.registers.entries import Contour, Entry, words

SERVICE = Service(gettext_lazy("Register of risk sources (REV)"), "GRISK_REV_URL")
PAGE_SIZE = 200
MAX_PER_LAYER = 5000
MAX_RADIUS_M = 10_000
# In a layer's name, ev stands for sites, bn for the basisnet and bl for pipelines.
_KINDS = {
    "brandaandachtsgebieden": AreaKind.FIRE,
    "explosieaandachtsgebieden": AreaKind.EXPLOSION,
    "gifwolkaandachtsgebieden": AreaKind.TOXIC,
    "pr10_6": AreaKind.PR_6,
}
AREA_LAYERS = {f"{network}_{name}": kind for network in ("ev", "bn", "bl") for name, kind in _KINDS.items()}
PLACE_LAYERS = ("ev_activiteiten", "bn_locatie_activiteiten", "bl_buisleidingreferentie")
# A search without one of these would miss sources. The other layers are read if the service offers them.
NEEDED_LAYERS = {
    "ev_activiteiten",
    "ev_brandaandachtsgebieden",
    "ev_explosieaandachtsgebieden",
    "ev_gifwolkaandachtsgebieden",
    "bn_explosieaandachtsgebieden",
    "bl_explosieaandachtsgebieden",
    "bl_buisleidingreferentie",
}
_SLACK_M = 5  # This allows for a conversion from lon/lat.


class _Row(NamedTuple):
    network: str
    keeper: str
    activity: str
    geometry: BaseGeometry
    entry: Entry


def sources_near(x: float, y: float, radius: float, progress: wfs.Progress) -> list[Entry]:
    """Fetch the sources that lie, or have an area, within `radius` metres of an RD point. The nearest come first."""
    SERVICE.url()
    here = Point(x, y)
    if not lie_within(here, RD_BOUNDS):  # The service would find nothing, without a word.
        raise SERVICE.outside()
    if not 0 < radius <= MAX_RADIUS_M:
        raise SERVICE.error(_("choose a distance above 0 and up to %d m.") % MAX_RADIUS_M)
    offered = wfs.layer_names(SERVICE)
    if missing := sorted(NEEDED_LAYERS - offered):
        raise SERVICE.error(_("the service lacks the layer %s, so its answer would be incomplete.") % missing[0])
    layers = [layer for layer in (*AREA_LAYERS, *PLACE_LAYERS) if layer in offered]
    areas: list[_Row] = []
    places: list[_Row] = []
    for part, layer in enumerate(layers):
        if layer in AREA_LAYERS:
            areas += _rows(layer, here, radius, progress, part, len(layers))
            continue
        # An area may reach the plan from a source that lies further away. This is about the width of the widest.
        widths = (4 * row.geometry.area / row.geometry.length for row in areas if layer.startswith(row.network))
        places += _rows(layer, here, radius + min(max(widths, default=0), MAX_RADIUS_M), progress, part, len(layers))
    progress(1.0)
    near = [entry for entry in _assemble(places, areas) if entry.contours or entry.distance_to(here) <= radius]
    return sorted(near, key=lambda entry: entry.distance_to(here))


def query(layer: str, here: Point, radius: float) -> dict[str, str]:
    near = f"DWITHIN(geometrie,POINT({here.x:.2f} {here.y:.2f}),{radius:.2f},meters)"
    return {"typeNames": f"rev_public:{layer}", "cql_filter": near}


def _rows(layer: str, here: Point, radius: float, progress: wfs.Progress, part: int, parts: int) -> Iterator[_Row]:
    for feature in wfs.features(SERVICE, query(layer, here, radius), PAGE_SIZE, MAX_PER_LAYER, progress, part, parts):
        fields = {name.lower(): value for name, value in feature["properties"].items()}
        if not entries.has_ended(fields.get("eind_geldigheid")):
            geometry = wfs.geometry_of(SERVICE, feature)
            if here.distance(geometry) <= radius + _SLACK_M:
                yield _row(layer, fields, geometry)


def _row(layer: str, fields: entries.Fields, geometry: BaseGeometry) -> _Row:
    network, activity, route = layer[:2], words(fields.get("evactiviteit")), words(fields.get("route"))
    keeper = words(fields.get("bedrijfsnaam")) or words(fields.get("naamexploitant"))
    holder, substance = words(fields.get("bronhouder")), entries.substance(fields.get("maatgevende_stof"))
    # A feature without an id gets one that the next fetch gives again.
    register_id = words(fields.get("identificatie")) or f"{layer}.{hashlib.sha256(geometry.wkb).hexdigest()[:16]}"
    types = entries.activity_types(activity)
    if network == "bl" or types == entries.PIPELINES:
        types = entries.pipeline_types(substance)
    elif network == "bn" or types == entries.ROUTES:
        types = entries.route_types(words(fields.get("type")), activity, keeper, holder)
    description = ", ".join(filter(None, ("Basisnet" if network == "bn" else "", activity, substance)))
    entry = Entry(register_id, route or keeper or holder or activity or register_id, types, description)
    if layer in AREA_LAYERS:
        if geometry.area:
            entry.contours.append(Contour(AREA_LAYERS[layer], geometry))
        elif AREA_LAYERS[layer] == AreaKind.PR_6:  # Only a PR contour may be a point or a line.
            entry.has_other_contours = True
            geometry = geometry.buffer(1)
        else:
            raise SERVICE.unreadable()
    elif network == "ev":
        entry.geometry = geometry
    else:
        entries.describe_line(entry, fields, geometry)
    return _Row(network, keeper.casefold(), activity.casefold(), geometry, entry)


def _may_be_one(area: _Row, other: _Row) -> bool:
    """A name is not enough, since the stations of a chain share theirs. Routes often have no name at all."""
    if area.network != other.network or not set(area.entry.types) & set(other.entry.types):
        return False
    if area.network == "ev" and not (area.keeper and other.keeper):
        return False
    pairs = ((area.keeper, other.keeper), (area.activity, other.activity))
    return all(one == two or not one or not two for one, two in pairs) and area.geometry.intersects(other.geometry)


def _nested(one: BaseGeometry, other: BaseGeometry) -> bool:
    """The areas of one source lie within each other. Those of neighbours only overlap."""
    return one.intersection(other).area > 0.95 * min(one.area, other.area)


def _along(area: _Row, places: list[_Row]) -> list[_Row]:
    """Leave out the lines that only cross a route's area."""
    if area.network == "ev":
        return places
    lengths = [area.geometry.intersection(row.geometry).length for row in places]
    return [row for row, length in zip(places, lengths, strict=True) if length >= max(lengths) / 2]


def _strips(rows: list[_Row]) -> list[Entry]:
    """Join the areas that follow each other along a route whose line is not known."""
    for row in rows:
        row.entry.route = f"{row.network}, {row.keeper}"
        row.entry.geometry = union_all([row.geometry, *(contour.geometry for contour in row.entry.contours)])
    strips = entries.joined(row.entry for row in rows)
    for strip in strips:
        strip.geometry = None
    return strips


def _assemble(places: list[_Row], areas: list[_Row]) -> list[Entry]:
    by_id: dict[str, _Row] = {}
    for row in places:
        if (first := by_id.setdefault(row.entry.register_id, row)) is not row:
            entries.absorb(first.entry, row.entry)
    whole = entries.joined(row.entry for row in by_id.values())
    placed = [by_id[entry.register_id]._replace(geometry=entry.geometry) for entry in whole if entry.geometry]
    owners = {row.entry.register_id: row for row in placed}
    unplaced: list[_Row] = []
    # The smallest come first, so that an area around two sites cannot make one source of them.
    for area in sorted(areas, key=lambda row: row.geometry.area):
        if area.entry.register_id in owners:
            fitting = [owners[area.entry.register_id]]
        else:
            fitting = _along(area, [row for row in placed if _may_be_one(area, row)])
            if len(fitting) != 1:
                fitting = [row for row in unplaced if _may_be_one(area, row) and _nested(area.geometry, row.geometry)]
        if len(fitting) == 1:
            owner = fitting[0].entry
            entries.absorb(owner, area.entry)
            owner.types = tuple(key for key in owner.types if key in area.entry.types) or owner.types
        else:
            unplaced.append(owners.setdefault(area.entry.register_id, area))
    sites = [row.entry for row in unplaced if row.network == "ev"]
    return [*(row.entry for row in placed), *sites, *_strips([row for row in unplaced if row.network != "ev"])]
