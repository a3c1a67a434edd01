import hashlib
import json
import re
from contextlib import suppress
from dataclasses import dataclass
from datetime import date
from itertools import product

from django.utils import timezone
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy
from shapely import Point
from shapely.geometry.base import BaseGeometry

from projects.common.geo import RD_BOUNDS, lie_within
from projects.law.zones import AreaKind
from projects.surroundings.registers import wfs
from projects.surroundings.registers.client import Service

SERVICE = Service(gettext_lazy("Register of risk sources (REV)"), "GRISK_REV_URL")
PAGE_SIZE = 200
MAX_PER_LAYER = 5000
MAX_RADIUS_M = 10_000
# The activities come first, so that the areas find them. ev stands for sites, bn for the basisnet, bl for pipelines.
LAYERS: dict[str, AreaKind | None] = {
    "ev_activiteiten": None,
    "ev_brandaandachtsgebieden": AreaKind.FIRE,
    "ev_explosieaandachtsgebieden": AreaKind.EXPLOSION,
    "ev_gifwolkaandachtsgebieden": AreaKind.TOXIC,
    "bn_explosieaandachtsgebieden": AreaKind.EXPLOSION,
    "bl_explosieaandachtsgebieden": AreaKind.EXPLOSION,
}
_SLACK_M = 5  # This allows for a conversion from lon/lat.
_ROUTE_WORDS = {"rail": "spoor|prorail", "water": "vaarweg|vaarroute|(?<!rijks)water", "road": "weg"}


@dataclass
class RegisteredSource:
    register_id: str
    name: str
    type: str  # It is a key of SOURCE_TYPES.
    description: str
    geometry: BaseGeometry | None  # It is in RD, or None when only the areas are known.
    areas: list[tuple[AreaKind, BaseGeometry]]


_Activity = tuple[str, str, RegisteredSource]  # It holds the company, what it does, and its source.


def sources_near(x: float, y: float, radius: float, progress: wfs.Progress) -> list[RegisteredSource]:
    """Fetch the sources that lie, or have an area, within `radius` metres of an RD point. The nearest come first."""
    SERVICE.url()
    here = Point(x, y)
    if not lie_within(here, RD_BOUNDS):  # The service would find nothing, without a word.
        raise SERVICE.outside()
    if not 0 < radius <= MAX_RADIUS_M:
        raise SERVICE.error(_("choose a distance above 0 and up to %d m.") % MAX_RADIUS_M)
    near = f"DWITHIN(geometrie,POINT({x:.2f} {y:.2f}),{radius:.2f},meters)"
    sources: dict[str, RegisteredSource] = {}
    activities: list[_Activity] = []
    for part, (layer, kind) in enumerate(LAYERS.items()):
        query = {"typeNames": f"rev_public:{layer}", "cql_filter": near}
        for feature in wfs.features(SERVICE, query, PAGE_SIZE, MAX_PER_LAYER, progress, part, len(LAYERS)):
            if _has_expired(feature):
                continue
            geometry = wfs.geometry_of(SERVICE, feature)
            if here.distance(geometry) > radius + _SLACK_M:
                continue
            new = _source(layer, feature, geometry)
            if kind is None:
                source = sources.setdefault(new.register_id, new)
                source.geometry = geometry if source.geometry is None else source.geometry.union(geometry)
                activities.append((*_company_and_activity(feature), source))
                continue
            if geometry.geom_type not in ("Polygon", "MultiPolygon"):
                raise SERVICE.unreadable()
            owner = sources.get(new.register_id)
            if not owner and layer.startswith("ev_"):
                owner = _owner(feature, geometry, activities)
            owner = owner or sources.setdefault(new.register_id, new)
            if (kind, geometry) not in owner.areas:
                owner.areas.append((kind, geometry))
    progress(1.0)
    return sorted(sources.values(), key=lambda source: _distance(here, source))


def _distance(here: Point, source: RegisteredSource) -> float:
    if source.geometry is not None:
        return here.distance(source.geometry)
    return min(here.distance(area) for _kind, area in source.areas)


def _has_expired(feature: wfs.Feature) -> bool:
    try:
        return date.fromisoformat(wfs.text(feature, "eind_geldigheid")[:10]) < timezone.localdate()
    except ValueError:
        return False  # Without a readable end date, one source too many is the safer mistake.


def _company_and_activity(feature: wfs.Feature) -> tuple[str, str]:
    return wfs.text(feature, "bedrijfsnaam").casefold(), wfs.text(feature, "evactiviteit").casefold()


def _owner(feature: wfs.Feature, area: BaseGeometry, activities: list[_Activity]) -> RegisteredSource | None:
    """Find the one activity that fits. A name is not enough, since the stations of a chain share theirs."""
    company, activity = _company_and_activity(feature)
    fitting = {
        source.register_id: source
        for its_company, its_activity, source in activities
        if company and company == its_company and (activity == its_activity or not activity or not its_activity)
        if area.intersects(source.geometry)
    }
    return fitting.popitem()[1] if len(fitting) == 1 else None


def _source(layer: str, feature: wfs.Feature, geometry: BaseGeometry) -> RegisteredSource:
    activity = wfs.text(feature, "evactiviteit")
    keeper = wfs.text(feature, "bedrijfsnaam") or wfs.text(feature, "naamexploitant") or wfs.text(feature, "bronhouder")
    # A feature without an id gets one that the next fetch gives again.
    register_id = wfs.text(feature, "identificatie") or f"{layer}.{hashlib.sha256(geometry.wkb).hexdigest()[:16]}"
    network = "Basisnet" if layer.startswith("bn_") else ""
    description = ", ".join(filter(None, (network, activity, _substance(feature))))
    source_type = _type(layer, activity.lower(), keeper.lower())
    return RegisteredSource(register_id, keeper or activity or register_id, source_type, description, None, [])


def _type(layer: str, activity: str, keeper: str) -> str:
    if layer.startswith("bl_") or "buisleiding" in activity:
        return "pipeline"
    if layer.startswith("bn_"):
        for words, (route, pattern) in product((activity, keeper), _ROUTE_WORDS.items()):
            if re.search(pattern, words):
                return route
    if "lpg" in activity and re.search("tanken|tankstation", activity):
        return "lpg_station"
    return "establishment"


def _substance(feature: wfs.Feature) -> str:
    """The substance comes as a name, as an object, or as an object in a string."""
    value = feature["properties"].get("maatgevende_stof")
    if isinstance(value, str) and value.startswith("{"):
        with suppress(ValueError, RecursionError):
            value = json.loads(value)
    if isinstance(value, dict):
        value = value.get("chemischeNaam") or value.get("categorieNaam")
    return value if isinstance(value, str) else ""
