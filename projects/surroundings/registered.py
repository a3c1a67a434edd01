"""A register's entry becomes a source with all that it knows. What it lacks is named, and never guessed."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Any

import shapely
from django.db import transaction
from django.utils.translation import gettext as _
from shapely.geometry.base import BaseGeometry

from calculations.checks import InputError
from calculations.fn_curve import Kind
from calculations.source_models.reading import read_model
from projects.accounts.models import User
from projects.common.errors import Refused
from projects.common.maps.fields import type_of
from projects.dossiers.models import Project
from projects.law.distances import Standard, lpg_class
from projects.law.zones import ATTENTION_KINDS, PR_KINDS, AreaKind
from projects.sources import actions as sources
from projects.sources.basisnet import NEAR_M, details_for
from projects.sources.details import STATION_FIGURES
from projects.sources.models import Source
from projects.sources.placing import plan_outline
from projects.sources.tracks import one_track
from projects.surroundings import actions
from projects.surroundings.models import Area
from projects.surroundings.population import IS_NEW, People
from projects.surroundings.registers.entries import ROUTES, Contour, Entry

_DISTANCE_FIELDS = {kind: kind.value for kind in PR_KINDS} | {kind: f"{kind}_distance" for kind in ATTENTION_KINDS}
_TRACK_WIDTH_M = 60  # A line this near the track is part of it.


@dataclass
class NewSource:
    source: Source
    areas: list[tuple[AreaKind, BaseGeometry]] = field(default_factory=list)
    lacking: list[str] = field(default_factory=list)  # The planner still has to give these.


def plan_shapes(project: Project) -> list[BaseGeometry]:
    areas = [area.geometry for area in project.areas.filter(kind=AreaKind.PLAN)]
    return [*areas, *People.of(project.population.filter(IS_NEW)).shapes]


def search_area(project: Project, reach: float, with_sources: bool = True) -> BaseGeometry:
    """Give the area around the plan and the sources. Routes are left out, as they can be far longer than matters."""
    shapes = plan_shapes(project)
    if with_sources or not shapes:
        sites = (source.geometry for source in project.sources.all() if not source.is_route)
        shapes += [site for site in sites if site is not None]
    if not shapes:
        raise Refused(_("Draw the plan or place a risk source first, so that grisk knows where to look."))
    return shapely.GeometryCollection(shapes).convex_hull.buffer(max(reach, 1))


def _place(new: NewSource, entry: Entry, plan: BaseGeometry | None) -> None:
    source = new.source
    shape = entry.fill_point if source.source_type.has_lpg_fill_point else entry.geometry
    if shape is None or type_of(shape) not in source.possible_shapes:
        new.lacking.append(_("the fill point") if source.source_type.has_lpg_fill_point else _("its place on the map"))
    elif source.is_route:
        source.place(track := one_track(shape, plan))
        rest = shape.difference(track.buffer(_TRACK_WIDTH_M))
        if not rest.is_empty and (plan is None or plan.distance(rest) < NEAR_M):
            new.lacking.append(_("a branch of the line, as a source of its own"))
    else:
        source.place(shape)


def _set_lpg(new: NewSource, entry: Entry) -> None:
    known = {name: entry.figures[name] for name in STATION_FIGURES if name in entry.figures}
    known = {name: value for name, value in known.items() if 0 <= value <= STATION_FIGURES[name].high}
    new.source.details = {"lpg": known} if known else {}
    if "throughput_m3" in known:
        new.source.standard = lpg_class(known["throughput_m3"])
    else:
        new.lacking.append(_("the throughput"))


def _set_propane(new: NewSource, entry: Entry) -> None:
    """Table 4.899 of the Bal goes by the size of the tank and the deliveries a year."""
    size, deliveries = entry.figures.get("propane_m3"), entry.figures.get("deliveries")
    if size and deliveries and size <= 13:
        new.source.standard = Standard(f"propane_{5 if size <= 5 else 13}_{'few' if deliveries <= 5 else 'many'}")


def _set_gas(new: NewSource, entry: Entry) -> None:
    model: dict[str, Any] = {"model": "gas-pipeline"}
    usual = {"diameter_inch": 12, "pressure_bar": 40}  # These only let the model check one figure at a time.
    for name, given, per_unit, label in (
        ("diameter_inch", "diameter_mm", 25.4, _("the diameter")),
        ("pressure_bar", "pressure_kpa", 100, _("the pressure")),
    ):
        figure = {name: round(entry.figures.get(given, 0) / per_unit, 2)}
        try:
            read_model({**model, **usual, **figure})
        except InputError:
            new.lacking.append(label)
        else:
            model |= figure
    new.source.details = {"model": model}


def _set_basisnet(new: NewSource, entry: Entry, plan: BaseGeometry | None) -> None:
    """Only the sections along the plan count, since the heaviest of them gives the model."""
    track = new.source.geometry
    if track is not None and plan is not None:
        track = track.intersection(plan.buffer(plan.distance(track) + NEAR_M))
    sections = (code for code, line in entry.sections if track is None or track.dwithin(line, _TRACK_WIDTH_M))
    codes = list(dict.fromkeys(sections))
    new.source.standard = Standard.BASISNET if codes or "Basisnet" in entry.description.split(", ") else ""
    try:
        new.source.details = details_for(new.source.type, codes) if codes else {}
    except InputError:
        new.source.description += "\n" + _("grisk does not know these sections: %s.") % ", ".join(codes)
    if not new.source.details:
        new.lacking.append(_("the section of the basisnet, or what is carried"))


def _is_measured_from(contours: list[Contour], origin: BaseGeometry) -> bool:
    """Say whether one distance from the source says all that these contours do."""
    if len({contour.distance for contour in contours}) > 1 or contours[0].distance is None:
        return False
    measured_from = shapely.union_all([contour.geometry for contour in contours])
    if origin.geom_type == "Point":
        return measured_from.buffer(1).covers(origin) and origin.buffer(1).covers(measured_from)
    beside = measured_from.intersection(origin.buffer(_TRACK_WIDTH_M, cap_style="flat"))
    return measured_from.buffer(1).covers(origin) and origin.buffer(1).covers(beside)


def _set_zones(new: NewSource, entry: Entry, plan: BaseGeometry | None) -> None:
    source, origin = new.source, new.source.origin_of_distances
    for kind in dict.fromkeys(contour.kind for contour in entry.contours):
        contours = [contour for contour in entry.contours if contour.kind == kind]
        if origin is not None and kind in _DISTANCE_FIELDS and _is_measured_from(contours, origin):
            setattr(source, _DISTANCE_FIELDS[kind], contours[0].distance)
            continue
        area = shapely.union_all([contour.area for contour in contours])
        # A zone goes before the legal distance. That of a dispenser alone, or of a piece elsewhere, must not hide it.
        anchor = origin if source.source_type.has_lpg_fill_point else None
        if source.is_route and origin is not None and plan is not None and kind in ATTENTION_KINDS:
            anchor = None if area.intersects(plan) else shapely.get_point(shapely.shortest_line(origin, plan), 0)
        if area.is_empty or (anchor is not None and not area.dwithin(anchor, 1)):
            new.lacking.append(str(kind.label))
        else:
            new.areas.append((kind, area))
    if entry.has_other_contours:
        new.lacking.append(_("contours of the register that grisk cannot use"))


def source_from(project: Project, entry: Entry, source_type: str, plan: BaseGeometry | None) -> NewSource:
    """Set up the source, without storing it."""
    source = Source(project=project, type=source_type, name=entry.name, description=entry.description)
    source.register_id = entry.register_id[:200]
    if source.source_type.orientation is None:
        is_line = entry.geometry is not None and type_of(entry.geometry) == "line"
        source.orientation = (Kind.TRANSPORT if is_line else Kind.ESTABLISHMENT).value
    new = NewSource(source)
    _place(new, entry, plan)
    setters = {"lpg_station": _set_lpg, "categorial": _set_propane, "gas_pipeline": _set_gas}
    if source_type in ROUTES:
        _set_basisnet(new, entry, plan)
    elif source_type in setters:
        setters[source_type](new, entry)
    _set_zones(new, entry, plan)
    if "contour_level" in source.source_type.detail_fields and source.pr_6:
        # The model works out the frequency of a rupture from it.
        source.details["model"]["pr_contour"] = {"level": 1e-6, "distance_m": source.pr_6}
    if not (entry.contours or source.standard or source.details or source.source_type.zones):
        new.lacking.append(_("its distances"))
    return new


@transaction.atomic
def add_sources(user: User, project: Project, chosen: Iterable[tuple[Entry, str]], origin: str) -> list[str]:
    """Store each entry as a source of the given type. Return a sentence for each that lacks something."""
    plan, sentences = plan_outline(project), []
    for entry, source_type in chosen:
        new = source_from(project, entry, source_type, plan)
        source = new.source
        source.name = sources.free_name(project, entry.name)
        source.description = f"{source.description}\n{origin}".strip()
        sources.save_source(user, source)
        common = {"project": project, "source": source, "origin": origin[:200]}
        if areas := [Area(kind=kind, shape=shape.wkb, **common) for kind, shape in new.areas]:
            actions.add_areas(user, project, areas, origin)
        if new.lacking:
            text = _("“%(name)s” is not complete yet. Add the following: %(lacking)s.")
            sentences.append(text % {"name": source.name, "lacking": "; ".join(new.lacking)})
    return sentences
