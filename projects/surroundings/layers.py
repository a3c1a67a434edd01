from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import Any

import numpy as np
import shapely
from django.utils.translation import gettext as _

from projects.common.charts import AMBER, BLUE, GREEN, GREY, INK, PURPLE, RED, Dash
from projects.common.maps import Bounds, Layer, Map, bounds_around, wkb
from projects.common.wording import joined
from projects.dossiers.models import Project, Situation
from projects.law.bkl import STRIP
from projects.law.zones import AreaKind
from projects.regions.public_maps import ADDRESSES, service_url
from projects.sources.models import Source
from projects.surroundings.population import COPY_BATCH, IS_ESTIMATE, IS_NEW, People, people_in
from projects.surroundings.zones import Hazard, hazards_of

MAX_SHOWN = 25_000
ZONE_STYLES: dict[AreaKind, tuple[str, Dash]] = {
    AreaKind.RISK_AREA: (GREY, "dashdot"),
    AreaKind.INFLUENCE: (GREY, "dash"),
    AreaKind.TOXIC: (GREEN, "solid"),
    AreaKind.EXPLOSION: (PURPLE, "solid"),
    AreaKind.FIRE: (AMBER, "solid"),
    AreaKind.VERY_VULNERABLE: (AMBER, "dot"),
    AreaKind.PR_8: (RED, "dot"),
    AreaKind.PR_7: (RED, "dash"),
    AreaKind.PR_6: (RED, "solid"),
    AreaKind.PR_5: (INK, "dashdot"),
}


def zone_layers(hazards: Sequence[Hazard]) -> list[Layer]:
    layers = []
    for kind, (colour, dash) in ZONE_STYLES.items():
        zones = ((hazard.name, hazard.zones.get(kind)) for hazard in hazards)
        if drawn := [(name, zone) for name, zone in zones if zone and not zone.geometry.is_empty]:
            outlines = wkb(shapely.simplify(zone.geometry.boundary, 0.1) for _name, zone in drawn)
            labels = [f"{name}\n{kind.label}\n{zone.how}" for name, zone in drawn]
            layers.append(Layer(str(kind.label), outlines, colour, dash=dash, labels=labels, on_top=True))
    if strips := [(hazard.name, hazard.strip) for hazard in hazards if hazard.strip]:
        outlines = wkb(strip.geometry.boundary for _name, strip in strips)
        labels = [f"{name}\n{STRIP}\n{strip.how}" for name, strip in strips]
        layers.append(Layer(str(STRIP), outlines, INK, dash="dot", labels=labels, on_top=True))
    return layers


def source_layer(project: Project, may_edit: bool = False, exclude: int | None = None) -> list[Layer]:
    placed = [
        (source, shape)
        for source in project.read_once("sources", lambda project: list(project.sources.all()))
        for shape in dict.fromkeys([source.geometry, source.centre])
        if shape is not None and source.pk != exclude
    ]
    labels = [source.name for source, _shape in placed]
    links = [project.url("source_place", source.pk) for source, _shape in placed] if may_edit else []
    shapes = wkb(shape for _source, shape in placed)
    layer = Layer(_("Risk source"), shapes, INK, 0.25, width=4, labels=labels, links=links, on_top=True)
    return [layer] if placed else []


def people_layers(people: People, situation: Situation, link: str = "") -> list[Layer]:
    """`link` is the address of an object, with {} for its key."""
    exists, is_new = people.exist_in(situation), people.is_new
    estimated = exists & ~is_new & people.is_estimate
    plain = exists & ~is_new & ~people.is_unknown & ~estimated
    groups: list[tuple[str, Any, str, float, Dash]] = [
        (_("Estimated population"), estimated, "#b39b6b", 0.1, "solid"),
        (_("Existing"), plain & people.self_reliant, "#7d8995", 0.55, "solid"),
        (_("Existing, less self-reliant"), plain & ~people.self_reliant, "#0b7f96", 0.8, "solid"),
        (_("Demolished"), ~exists & ~is_new, GREY, 0, "dot"),
        (_("New"), exists & is_new & ~people.is_unknown, BLUE, 0.75, "solid"),
        (_("Persons unknown"), exists & people.is_unknown, "#e0a800", 0.9, "solid"),
    ]
    return [
        people_layer(name, people.where(chosen), colour, fill, link, dash)
        for name, chosen, colour, fill, dash in groups
    ]


def people_layer(name: str, people: People, colour: str, fill: float, link: str = "", dash: Dash = "solid") -> Layer:
    by_day, at_night = np.round(people.day, 1).tolist(), np.round(people.night, 1).tolist()
    persons: dict[tuple[float, float], str] = {}  # Most objects share their numbers, and writing one is slow.
    caption, labels = _("Persons by day and at night"), []
    titles: dict[str, str] = {}
    for index, pair in enumerate(zip(by_day, at_night, strict=True)):
        if pair not in persons:
            persons[pair] = people.persons_in_words(index)
        use = people.use[index]
        title = people.name[index] or titles.get(use) or titles.setdefault(use, people.title(index))
        labels.append(f"{title}\n{caption}: {persons[pair]}")
    links = [link.format(pk) for pk in people.pk.tolist()] if link else []
    return Layer(name, people.shape.tolist(), colour, fill, dash, 1, labels, links)


def object_link(project: Project) -> str:
    return project.url("object", 0).replace("/0/", "/{}/")


def _focus(project: Project, hazards: Sequence[Hazard], plan: Iterable[Any]) -> Bounds:
    """Frame the plan with the sources near it. A long route or a far contour must not shrink that to a speck."""
    planned = project.population.filter(IS_NEW).values_list("x0", "y0", "x1", "y1")[:2000]
    shapes = [*plan, *(shapely.MultiPoint([box[:2], box[2:]]) for box in planned)]
    sources = [hazard.source.geometry for hazard in hazards if hazard.source and hazard.source.geometry is not None]
    zones = [zone.geometry for hazard in hazards for kind, zone in hazard.zones.items() if kind != AreaKind.TOXIC]
    if shapes:
        near = shapely.box(*bounds_around(shapes)).buffer(250, join_style="mitre")
        return bounds_around([*shapes, *shapely.intersection([*sources, *zones, None], near)])
    sample = project.population.values_list("x0", "y0")[:2000]
    return bounds_around([*sources, *zones] or [shapely.Point(point) for point in sample])


def base_map(project: Project, title: str, may_edit: bool = False, exclude: Any = None) -> Map:
    """Make the map without the population. `exclude` is the source or area that a form shows by itself."""
    hazards = hazards_of(project)
    plans = list(project.areas.filter(kind=AreaKind.PLAN))
    bounds = _focus(project, hazards, [area.geometry for area in plans])
    layers = zone_layers(hazards) + source_layer(project, may_edit, exclude.pk if isinstance(exclude, Source) else None)
    if plans := [area for area in plans if area != exclude]:
        links = [project.url("area", area.pk) for area in plans] if may_edit else []
        shapes, labels = [bytes(area.shape) for area in plans], [str(area) for area in plans]
        layers.insert(0, Layer(str(AreaKind.PLAN.label), shapes, BLUE, 0.08, "dash", labels=labels, links=links))
    alt = _("A map of the risk sources, their zones, the plan and the buildings. The text beside it says the same.")
    search_url = project.url("address_search") if service_url(ADDRESSES) else ""
    return Map(title, alt, bounds, layers, search_url=search_url)


def with_people_on_screen(view: Map, project: Project, situation: Situation, exclude: int | None = None) -> Map:
    """The page fetches the buildings that are in view."""
    url = f"{project.url('map_objects')}?situation={situation.key}" + (f"&but={exclude}" if exclude else "")
    has_people = project.read_once("has_people", lambda project: project.population.exists())
    return replace(view, more_url=url if has_people else "")


def _origins(project: Project) -> dict[int, str]:
    """Give the origin of each building that was loaded."""
    loaded = project.population.exclude(batch__in=["", COPY_BATCH]).exclude(IS_ESTIMATE)
    return dict(loaded.values_list("pk", "origin"))


def with_people_on_paper(view: Map, project: Project, situation: Situation, bounds: Bounds) -> Map:
    people, origin_of = people_in(project, bounds), project.read_once("origins", _origins)
    layers = [replace(layer, labels=()) for layer in people_layers(people, situation) if layer.shapes]
    sentences = [view.credit]
    if origins := sorted({origin_of[pk] for pk in people.pk.tolist() if pk in origin_of})[:5]:
        text = _("The buildings come from %(origins)s.")
        sentences.append(text % {"origins": joined(f"“{name}”" for name in origins)})
    if people.is_estimate.any():
        sentences.append(_("Part of the population is estimated from a density."))
    return replace(view, layers=[*view.layers, *layers], credit=" ".join(filter(None, sentences)))
