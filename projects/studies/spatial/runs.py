"""Full runs. One job calculates all that a project lacks, and starts by itself after a change."""

from collections.abc import Iterator
from contextlib import suppress
from typing import Any

import numpy as np
import shapely
from django.core.exceptions import PermissionDenied
from django.db import transaction
from django.utils.translation import gettext_lazy as _

from calculations.checks import InputError
from calculations.spatial import exposure, grids
from calculations.spatial.cells import cells_of
from calculations.spatial.outcomes import Outcomes
from projects.accounts.models import User
from projects.common.errors import Refused, in_words
from projects.common.maps.contours import area_between
from projects.common.models import log_words
from projects.dossiers.access import Role, lock
from projects.dossiers.history import record
from projects.dossiers.models import Project
from projects.jobs import actions as jobs
from projects.jobs.models import Job
from projects.jobs.runner import Progress, Store
from projects.studies.models import SpatialResult, Study
from projects.studies.spatial.method import current_run_inputs
from projects.studies.spatial.run_input import RunInput
from projects.studies.spatial.worst_accidents import ROUND_DISTANCES_M, worst_accidents
from projects.surroundings.population import People, overlapping
from projects.surroundings.uses import M2_PER_HA

JOB = "spatial"
KEPT_PER_SOURCE = 30  # So many are kept, so that undoing a change finds its result back.
MOST_SHARES = 1000


def _lacking(project: Project) -> list[RunInput]:
    stored = set(SpatialResult.objects.filter(source__project=project).values_list("source", "checksum"))
    runs = {(run.source.pk, run.checksum): run for run in current_run_inputs(project, with_bounds=True)}
    return [run for key, run in runs.items() if key not in stored]


def start(user: User, project: Project, again: bool = True) -> Job | None:
    """With `again`, it starts also where the same run has failed or was cancelled."""
    if not (lacking := _lacking(project)):
        return None
    wanted = {"wanted": sorted(run.checksum for run in lacking)}
    last = project.jobs.filter(kind=JOB).first()
    if last and last.input == wanted and (jobs.checked(last).is_open or not (again or last.state == Job.State.DONE)):
        return last
    project.jobs.filter(kind=JOB, state__in=Job.OPEN).update(state=Job.State.CANCELLED)
    back = project.url("study", lacking[0].source.pk, "spatial")
    return jobs.start(user, project, JOB, _("Calculating the group risk on the map"), back, input=wanted)


def start_if_needed(project: Project, user: User) -> None:
    """After an administrator's change, it waits for a planner."""
    if Study.objects.filter(source__project=project, method="spatial").exists():
        with suppress(Refused, PermissionDenied), transaction.atomic():
            start(user, project, again=False)


def _contours(run: RunInput) -> dict[str, str]:
    """A model gives the distances itself, more finely than a grid that spans its toxic clouds."""
    if run.model and (route := run.accidents.route):
        distances = {} if run.is_upper_bound else run.model.result.pr_m
        return {f"pr_{level[-1]}": route.buffer(metres).wkb_hex for level, metres in distances.items() if metres}
    x, y, risk = grids.risk_grid(run.accidents)
    areas = {level: area_between(x, y, np.log10(risk + 1e-30), np.log10(level) - 1e-9, 1) for level in grids.PR_LEVELS}
    return {f"pr_{-round(np.log10(level))}": area.wkb_hex for level, area in areas.items() if not area.is_empty}


def _details(run: RunInput, outcomes: Outcomes, people: People, expected: np.ndarray) -> dict[str, Any]:
    total = float(outcomes.by_event().sum()) or 1
    ranked = [index for index in np.argsort(-expected, kind="stable")[:MOST_SHARES] if expected[index] > 0]
    # A density and a square of the CBS both spread people evenly, over a hectare or more.
    is_coarse = ~people.is_new & (shapely.area(people.shapes) > 0.99 * M2_PER_HA)
    return {
        "figures": {
            "accidents": [accident.model_dump() for accident in worst_accidents(run, outcomes.deaths, people)],
            "estimated": round(float(expected[is_coarse].sum()) / total, 4),
            "ratio": float(f"{outcomes.ratios.max():.11g}"),
        },
        "ratios": outcomes.ratios.tolist(),
        "worst": outcomes.worst_metres,
        "events": (outcomes.by_event() / total).tolist(),
        "objects": [(int(people.pk[index]), expected[index] / total) for index in ranked],
        "new": float(expected[people.is_new].sum()) / total,
    }


def _results(runs: list[RunInput], people: People, progress: Progress) -> Iterator[SpatialResult]:
    """The runs have the same events. Objects that exist in the same situations are summed once for all."""
    source, accidents, persons = runs[0].source, runs[0].accidents, people.persons
    cells = cells_of(accidents, people.shapes, persons)
    exposure.require_feasible(accidents, len(cells))
    exists = np.array([people.exist_in(run.situation) for run in runs])
    groups, group_of = np.unique(exists, axis=1, return_inverse=True)
    deaths, done = np.zeros((len(runs), *accidents.shape)), 0
    for index, in_runs in enumerate(groups.T):
        group_cells = cells.where(group_of.ravel()[cells.owner] == index)

        def report(share: float, done: int = done, count: int = len(group_cells)) -> None:
            progress(0.7 * (done + share * count) / len(cells))

        deaths[in_runs] += exposure.deaths_in(accidents, group_cells, persons, report)
        done += len(group_cells)
    contours = _contours(runs[0])
    for index, run in enumerate(runs):
        outcomes = Outcomes(source.kind, accidents, deaths[index], deadliest_tie=True)
        present = cells.where(exists[index][cells.owner])
        expected = exposure.expected_deaths(accidents, present, persons, outcomes.weights)
        yield SpatialResult(
            source=source,
            checksum=run.checksum,
            points=outcomes.short_curve.points,
            details=_details(run, outcomes, people.where(exists[index]), expected[exists[index]]),
            contours=contours,
            deaths=outcomes.deaths.astype("<f8").tobytes(),
        )
        progress(0.7 + 0.3 * (index + 1) / len(runs))


def calculate(job: Job, progress: Progress) -> Store:
    project, alike = job.project, dict[tuple[int, str], list[RunInput]]()
    with transaction.atomic():  # The checksums and the objects must be of one moment.
        lock(project.pk)
        for run in _lacking(project):
            alike.setdefault((run.source.pk, run.events_checksum), []).append(run)
        # The rings around a modelled toxic cloud may lie beyond its reach.
        margins = [(runs[0].accidents, ROUND_DISTANCES_M[-1] if runs[0].model else 0) for runs in alike.values()]
        reaches = [accidents.bounds(max(accidents.reach + 1, least)) for accidents, least in margins]
        near = [People.of(project.population.filter(overlapping(bounds))) for bounds in reaches]
    results: list[SpatialResult] = []
    for index, (runs, people) in enumerate(zip(alike.values(), near, strict=True)):
        try:
            results += _results(runs, people, lambda share, index=index: progress((index + share) / len(alike)))  # type: ignore[misc]
        except InputError as error:
            raise Refused(f"{runs[0].source}: {in_words(error)}") from error

    def store() -> list[str]:
        sources = set(project.sources.values_list("pk", flat=True))
        kept = [result for result in results if result.source_id in sources]
        SpatialResult.objects.bulk_create(kept, ignore_conflicts=True)
        current = [run.checksum for run in current_run_inputs(project, with_bounds=True)]
        for source in sources:
            older = SpatialResult.objects.filter(source=source).exclude(checksum__in=current).order_by("-pk")
            SpatialResult.objects.filter(pk__in=list(older.values_list("pk", flat=True)[KEPT_PER_SOURCE:])).delete()
        if results:
            record(job.user, project, log_words(_("Group risk calculated on the map")), Role.PLANNER)
        return []

    return store
