import json
import re
from collections.abc import Callable, Iterator, Mapping
from typing import Any

import numpy as np
import shapely
from django.utils.translation import gettext as _
from shapely.errors import ShapelyError
from shapely.geometry import shape
from shapely.geometry.base import BaseGeometry

from projects.common.geo import RD_BOUNDS, in_rd, lie_within
from projects.surroundings.registers.client import RegisterError, Service

Feature = dict[str, Any]
Progress = Callable[[float], None]  # It takes 0 to 1, and may raise to cancel.

_GET_FEATURE = {
    "service": "WFS",
    "version": "2.0.0",
    "request": "GetFeature",
    "outputFormat": "application/json",
    "srsName": "EPSG:28992",
}


def too_many(service: Service, limit: int) -> RegisterError:
    return service.error(_("there are more than %d objects here. Choose a smaller area.") % limit)


def layer_names(service: Service) -> set[str]:
    """Ask which layers the service has. Only names are needed, so the XML is searched and never parsed."""
    body = service.ask({"service": "WFS", "version": "2.0.0", "request": "GetCapabilities"})
    if not body.rstrip().endswith(b"WFS_Capabilities>"):
        raise service.unreadable()
    return {name.decode() for name in re.findall(rb"<(?:\w+:)?Name>\s*(?:\w+:)?(\w+)\s*<", body)}


def features(
    service: Service, query: Mapping[str, str], page_size: int, limit: int, progress: Progress, part: int, parts: int
) -> Iterator[Feature]:
    """Fetch every feature, or an error. This query is `part` (from 0) of `parts` in the progress."""
    received = 0
    total: int | None = None
    pages: set[int] = set()
    row_ids: set[str] = set()
    while True:
        progress((part + (received / total if total else 0)) / parts)
        start = {"startIndex": received} if received else {}
        page, stated = _page(service, {**_GET_FEATURE, **query, "count": page_size, **start})
        if stated is not None:
            if total not in (None, stated):
                raise service.incomplete()  # The register changed, so the pages have shifted.
            total = stated
        received += len(page)
        if max(received, total or 0) > limit:
            raise too_many(service, limit)

        # The hash leaves out the rows' own ids, which some servers make up anew for each request.
        content = hash(json.dumps([(feature["properties"], feature.get("geometry")) for feature in page]))
        ids = {str(feature["id"]) for feature in page if feature.get("id")}
        # Where nothing fixes the order, a row that comes again has taken the place of another.
        if content in pages or ("sortBy" not in query and ids & row_ids):
            raise service.error(_("the service repeats itself, so its answer is incomplete."))
        pages.add(content)
        row_ids |= ids
        if total is not None and (received > total or (not page and received < total)):
            raise service.incomplete()

        yield from page
        # A short page alone is not the end: the server may have a lower maximum than we ask for.
        if not page or (received == total and len(page) < page_size):
            return


def first_page(service: Service, query: Mapping[str, str], size: int) -> list[Feature]:
    return _page(service, {**_GET_FEATURE, **query, "count": size})[0]


def _page(service: Service, parameters: Mapping[str, Any]) -> tuple[list[Feature], int | None]:
    """Fetch the features, and the number on all pages together if the server states it."""
    answer = service.get_json(parameters)
    page = answer.get("features")
    if not isinstance(page, list):
        raise service.unreadable()
    if not all(isinstance(feature, dict) and isinstance(feature.get("properties"), dict) for feature in page):
        raise service.unreadable()
    if _number(answer.get("numberReturned")) not in (None, len(page)):
        raise service.incomplete()
    total = _number(answer.get("numberMatched"))
    return page, _number(answer.get("totalFeatures")) if total is None else total


def _number(value: object) -> int | None:
    return int(str(value)) if str(value).isdecimal() else None  # It may also be "unknown".


def text(feature: Feature, field: str) -> str:
    value = feature["properties"].get(field)
    if isinstance(value, list):
        return ",".join(map(str, value))
    return "" if value is None else str(value).strip()


def geometry_of(service: Service, feature: Feature) -> BaseGeometry:
    """Give a valid geometry in RD, whatever the server made of `srsName`."""
    try:
        geometry = shapely.force_2d(shape(feature["geometry"]))
    except (ShapelyError, LookupError, TypeError, ValueError, AttributeError) as error:
        raise service.unreadable() from error
    if geometry.is_empty or not np.isfinite(shapely.get_coordinates(geometry)).all():
        raise service.unreadable()
    if not lie_within(geometry, RD_BOUNDS):
        # WFS 2.0 may put the latitude first. In the Netherlands the two cannot be confused.
        if geometry.bounds[0] > geometry.bounds[1]:
            geometry = shapely.transform(geometry, lambda points: points[:, ::-1])
        try:
            geometry = in_rd(geometry)
        except ValueError as error:
            raise service.error(_("the answer has coordinates outside the Netherlands.")) from error
    return geometry if geometry.is_valid else shapely.make_valid(geometry, method="structure")
