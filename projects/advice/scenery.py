"""The map and the accidents on the fire service's page, drawn from plain data that the signature stores."""

from dataclasses import replace
from typing import Any

import shapely
from django.utils.translation import gettext as _

from projects.common import formats
from projects.common.blocks import Block, Heading, MapFigure, Row, Table
from projects.common.charts import BLUE, INK
from projects.common.maps import Layer, Map, bounds_around
from projects.common.quantities import METRES
from projects.law.zones import AreaKind
from projects.studies import accident_pictures
from projects.studies.accident import Accident
from projects.studies.accident_pictures import MAX_BUILDINGS, Scene
from projects.studies.source_results import SourceResult
from projects.surroundings.layers import ZONE_STYLES

# A site holds lists of shapes, as WKB in hexadecimal: the `plan`, what is `new`, the `source`, and each PR contour.
Site = dict[str, list[str]]
_CONTOURS = (AreaKind.PR_8, AreaKind.PR_7, AreaKind.PR_6)


def _written(shapes: Any) -> list[str]:
    return sorted(shapely.simplify(shape, 0.5).wkb_hex for shape in shapes if shape is not None and not shape.is_empty)


def site_of(result: SourceResult) -> Site:
    new, zones = result.project_map.new_objects, result.project_map.zones(result.source)
    return {
        "plan": _written(result.project_map.plan_areas),
        "new": _written(new.where(new.exist_in(result.decided)).shapes[:MAX_BUILDINGS]),
        "source": _written([result.source.geometry]),
        **{kind.value: _written([zones[kind].geometry.boundary]) for kind in _CONTOURS if kind in zones},
    }


def _shapes(site: Site, name: str) -> list[bytes]:
    return [bytes.fromhex(shape) for shape in site.get(name, [])]


def _outlines(site: Site) -> list[Layer]:
    layers = [Layer(str(AreaKind.PLAN.label), _shapes(site, "plan"), BLUE, 0.08, "dash")]
    for kind in _CONTOURS:
        colour, dash = ZONE_STYLES[kind]
        layers.append(Layer(str(kind.label), _shapes(site, kind), colour, dash=dash, on_top=True))
    return [layer for layer in layers if layer.shapes]


def _site_map(site: Site) -> list[Block]:
    planned, source = shapely.from_wkb(site["plan"] + site["new"]).tolist(), shapely.from_wkb(site["source"]).tolist()
    if not planned and not source:
        return []
    # A long route must not shrink the plan to a speck.
    near = [shapely.shortest_line(planned[0], shape) for shape in source] if planned else source
    layers = [
        *_outlines(site),
        Layer(_("New"), _shapes(site, "new"), BLUE, 0.75, width=1),
        Layer(_("Risk source"), _shapes(site, "source"), INK, 0.25, width=4),
    ]
    title, alt = _("The plan and the source"), _("A map of the plan, the source and its PR contours.")
    return [
        MapFigure(Map(title, alt, bounds_around([*planned, *near], 0.3), [layer for layer in layers if layer.shapes]))
    ]


def _row(accident: Accident) -> Row:
    ring = accident.rings[-1]
    deaths = _("unknown") if accident.deaths is None else formats.fixed(accident.deaths)
    return Row([accident.name, deaths, _("unknown") if ring.kind == "plain" else METRES.write(round(ring.radius_m))])


def pictures(scene: Scene, site: Site | None) -> tuple[list[Block], list[Block]]:
    """Give the worst accident with one map and a table of the others, and then the pictures of those others."""
    accidents = sorted(scene.accidents, key=lambda accident: -(accident.deaths or 0))
    worst, others = (scene.model_copy(update={"accidents": part}) for part in (accidents[:1], accidents[1:]))
    blocks = [
        MapFigure(replace(block.map, title="", layers=[*block.map.layers, *_outlines(site or {})]))
        if isinstance(block, MapFigure)
        else block
        for block in accident_pictures.section(worst, 3)
    ]
    if site and not any(isinstance(block, MapFigure) for block in blocks):
        blocks += _site_map(site)
    if not others.accidents:
        return blocks, []
    head = [_("Accident"), _("Deaths"), _("Lethal up to")]
    table = Table(_("Other accidents"), head, [_row(accident) for accident in others.accidents])
    rest = [block for part in accident_pictures.by_scenario(others, 4).values() for block in part]
    return [*blocks, table], [Heading(_("Other accidents"), 3), *rest]
