"""Making the room map."""

from dataclasses import dataclass
from itertools import pairwise
from typing import Any

import numpy as np
import shapely
from django.db import transaction
from django.utils.functional import cached_property
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from calculations.fn_curve import FIRST_N
from calculations.spatial import grids
from calculations.spatial.exposure import deaths_of
from calculations.spatial.room import Limit, Room
from calculations.threshold import threshold_at
from projects.accounts.models import User
from projects.advice.sign_off import require_signed
from projects.common.descriptions import checksum
from projects.common.errors import Refused
from projects.common.maps import Bounds, bounds_around
from projects.common.maps.contours import area_between
from projects.common.models import log_words
from projects.dossiers.access import lock
from projects.dossiers.history import record
from projects.dossiers.models import Project
from projects.jobs import actions as jobs
from projects.jobs.models import Job
from projects.jobs.runner import Progress, Store
from projects.law.zones import AreaKind
from projects.room.models import Against, Pattern, RoomMap
from projects.studies.models import SpatialResult
from projects.studies.spatial.method import current_run_inputs
from projects.studies.spatial.results import surroundings_of
from projects.studies.spatial.run_input import RunInput, read_results
from projects.surroundings import summary, uses
from projects.surroundings.models import Area

JOB = "room"
BANDS = (0, 1, 50, 100, 250, 500, 1000, 2500, grids.MOST_ON_A_MAP)  # With more persons than these the map is clear.
MAX_PLOTS = 50
_MARGIN_M = 350
MAX_WORK = 4e9
_PLOT_PERSONS = 500  # This decides how finely a plot is cut.


@dataclass(frozen=True)
class RoomInput:
    """The input that a room map rests on. `room_input` makes one, and raises Refused where something is missing."""

    project: Project
    options: dict[str, Any]
    scenes: list[RunInput]
    results: list[SpatialResult]
    limits: list[Limit]
    presence: tuple[float, float]
    plots: list[Area]

    @cached_property
    def checksum(self) -> str:
        shapes = [bytes(plot.shape).hex() for plot in self.plots]
        return checksum([[scene.checksum for scene in self.scenes], self.limits, self.presence, shapes])

    @cached_property
    def bounds(self) -> Bounds:
        """The map lies around the sources or, along a route, around the plan if there is one."""
        pairs = zip(self.scenes, self.results, strict=True)
        near = [
            shapely.box(*surroundings_of(scene, result, _MARGIN_M))
            for scene, result in pairs
            if not (self.plots and scene.source.is_route)
        ]
        margin = (_MARGIN_M * 1.5, _MARGIN_M) if any(scene.source.is_route for scene in self.scenes) else (0, 0)
        for x0, y0, x1, y1 in (plot.geometry.bounds for plot in self.plots):
            near.append(shapely.box(x0 - margin[0], y0 - margin[1], x1 + margin[0], y1 + margin[1]))
        return bounds_around(near, 0.02)


def _limits(project: Project, scenes: list[RunInput], options: dict[str, Any]) -> list[Limit]:
    if options["against"] != Against.THRESHOLD:
        fraction = options["fraction"] if options["against"] == Against.FRACTION else 1
        return [Limit.of(scene.source.kind, fraction) for scene in scenes]
    settings, limits = project.region.threshold_settings(), {}
    for sign_off in require_signed(project):
        scenarios = (sign_off.signed_scenario(name.value) for name in sign_off.scenario_types)
        lowest = min(threshold_at(FIRST_N, sign_off.source.kind, scenario, settings) for scenario in scenarios)
        limits[sign_off.source.pk] = Limit(lowest, settings.slope, settings.group_size)
    return [limits[scene.source.pk] for scene in scenes]


def room_input(project: Project, options: dict[str, Any]) -> RoomInput:
    in_situation = (scene for scene in current_run_inputs(project) if scene.situation.key == options["situation"])
    scenes = [scene for scene in in_situation if options["source"] in (None, scene.source.pk)]
    read_results(scenes)
    results = [result for scene in scenes if (result := scene.result())]
    if not scenes or len(results) < len(scenes):
        raise Refused(gettext("The group risk must first be calculated on the map, under Methods."))
    presence = {
        Pattern.DWELLINGS: uses.rate(uses.Use.DWELLING, "residents", summary.key_figures(project.region)),
        Pattern.OFFICES: (1.0, 0.0),
    }.get(options["pattern"]) or (1.0, 1.0)
    plots = list(project.areas.filter(kind=AreaKind.PLAN)[:MAX_PLOTS])
    return RoomInput(project, options, scenes, results, _limits(project, scenes, options), presence, plots)


def current(project: Project) -> tuple[RoomMap, RoomInput] | None:
    if not (stored := RoomMap.objects.filter(project=project).first()):
        return None
    try:
        inputs = room_input(project, stored.options)
    except Refused:
        return None
    return (stored, inputs) if inputs.checksum == stored.checksum else None


def start(user: User, project: Project, options: dict[str, Any]) -> Job:
    scenes = room_input(project, options).scenes
    work = (scene.accidents.work_for(grids.ROOM_CELLS**2) * len(scene.accidents.stretches) ** 0.5 for scene in scenes)
    if sum(work) > MAX_WORK:
        raise Refused(gettext("This is too much to calculate. Choose one source, or use fewer events."))
    project.jobs.filter(kind=JOB, state__in=Job.OPEN).update(state=Job.State.CANCELLED)
    return jobs.start(user, project, JOB, _("Making the map of the room to build"), project.url("room"), input=options)


def _most_persons(inputs: RoomInput, rooms: list[Room], plot: Area) -> float | None:
    shapes, persons = np.array([plot.geometry], dtype=object), np.array([inputs.presence]) * _PLOT_PERSONS
    limits = (room.for_deaths(deaths_of(room.accidents, shapes, persons) / _PLOT_PERSONS) for room in rooms)
    return min((most for most in limits if most is not None), default=None)


def calculate(job: Job, progress: Progress) -> Store:
    project = job.project
    with transaction.atomic():
        lock(project.pk)
        inputs = room_input(project, job.input)
    runs = zip(inputs.scenes, inputs.results, inputs.limits, strict=True)
    rooms = [Room(scene.outcomes(result), limit) for scene, result, limit in runs]
    x, y, persons = grids.room_grid(rooms, inputs.bounds, inputs.presence, progress)
    values = np.log1p(np.nan_to_num(persons, nan=grids.MOST_ON_A_MAP))
    edges = [np.log1p(edge) - 1e-6 for edge in BANDS]
    fields = {
        "job_number": job.pk,
        "options": job.input,
        "checksum": inputs.checksum,
        "bands": [area_between(x, y, values, low, high).wkb_hex for low, high in pairwise(edges)],
        "plots": [_most_persons(inputs, rooms, plot) for plot in inputs.plots],
        "is_exceeded": any(room.is_exceeded for room in rooms),
    }

    def store() -> list[str]:
        if not RoomMap.objects.filter(project=project, job_number__gt=job.pk).exists():
            RoomMap.objects.update_or_create(project=project, defaults=fields)
            record(job.user, project, log_words(_("Map of the room to build made")))
        return []

    return store
