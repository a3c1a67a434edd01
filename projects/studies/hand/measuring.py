"""Contour radii, residents per zone and plots, from the map."""

from itertools import pairwise

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from calculations import geometry
from calculations.hand_method import M2_PER_HA, MIN_SECTOR_DEG
from projects.dossiers.models import Situation
from projects.law.zones import PR_KINDS, AreaKind
from projects.studies.hand.inputs import RADII, ZONES, HandInput, Measurements, PlotOnMap
from projects.studies.method import StudyContext
from projects.surroundings.population import IS_NEW, People, overlapping


def _plot(name: str, outline: BaseGeometry, persons: float, centre: shapely.Point) -> PlotOnMap:
    near, far, angle = geometry.sector_around(outline, centre)
    figures = {
        "r_min": near,
        "r_max": max(far, near + 0.1),
        "sector_deg": max(angle, MIN_SECTOR_DEG),
        "density_per_ha": persons / outline.area * M2_PER_HA,
        "area_m2": outline.area,
    }
    return PlotOnMap(name=name, **{key: float(f"{value:.6g}") for key, value in figures.items()})


def _plots(areas: list[tuple[str, BaseGeometry]], new: People, centre: shapely.Point) -> list[PlotOnMap]:
    """A plan area with the new objects in it is one plot. So is each new object outside the plan areas."""
    persons, is_free, plots = new.persons, np.ones(len(new), bool), []
    # A point has no density, so it gets a small footprint.
    radii = np.maximum(1, np.sqrt(persons.max(axis=1, initial=0)) / 4)
    shapes = np.where(shapely.area(new.shapes) > 0, new.shapes, shapely.buffer(new.shapes, radii))
    for name, outline in areas:
        if (inside := is_free & shapely.covers(outline, shapely.point_on_surface(new.shapes))).any():
            is_free &= ~inside
            whole = shapely.union_all([outline, *shapes[inside]])
            plots.append(_plot(name, whole, persons[inside].sum(axis=0).max(), centre))
    return plots + [_plot(new.title(i), shapes[i], persons[i].max(), centre) for i in np.flatnonzero(is_free)[:100]]


def _residents(context: StudyContext, contours: list[BaseGeometry]) -> dict[str, float]:
    """Each object in the baseline counts with the persons of its fullest period."""
    reach = shapely.union_all(contours)
    everyone = context.source.project.population
    people = People.of(everyone.none() if reach.is_empty else everyone.filter(overlapping(reach.bounds)))
    people = people.where(people.exist_in(Situation(kind=Situation.Kind.BASELINE)))
    fullest = people.persons.max(axis=1, initial=0)
    # A drawn contour can stick out of the next one, and whoever lives there must count once.
    inside = np.maximum.accumulate([geometry.shares_inside(people.shapes, contour) for contour in contours])
    # Whoever lives inside 10⁻⁵ is counted in the first zone, rather than not at all.
    counts = ((outer - inner) @ fullest for inner, outer in pairwise([0 * fullest, *inside[1:]]))
    return {zone: round(float(count), 3) for zone, count in zip(ZONES, counts, strict=True)}


def measure(context: StudyContext, data: HandInput) -> Measurements | None:
    source = context.source
    if (centre := source.centre) is None or not (data.from_map or data.existing == "map"):
        return None
    drawn = list(source.areas.all()) if data.from_map else []
    radii, contours = {}, []
    for name, kind in zip(RADII, PR_KINDS, strict=True):
        contour = shapely.union_all([area.geometry for area in drawn if area.kind == kind])
        if not contour.is_empty:
            radii[name] = round(geometry.contour_radius(contour, centre), 1)
        contours.append(centre.buffer(getattr(data, name) or 0, geometry.QUAD_SEGS) if contour.is_empty else contour)
    residents = _residents(context, contours) if data.existing == "map" else {}
    plots: dict[str, list[PlotOnMap]] = {}
    if data.from_map:
        areas = [(area.name, area.geometry) for area in source.project.areas.filter(kind=AreaKind.PLAN)]
        new = People.of(source.project.population.filter(IS_NEW))
        for situation in context.with_decision:
            plots[situation.key] = _plots(areas, new.where(new.exist_in(situation)), centre)
    return Measurements(radii=radii, residents=residents, plots=plots)
