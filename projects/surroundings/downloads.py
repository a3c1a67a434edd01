"""A download that says it is incomplete is a caveat, until its import is removed or the rest is loaded."""

from collections.abc import Sequence
from dataclasses import dataclass

import shapely
from django.db.models import Exists, OuterRef, Q
from django.utils.translation import gettext as _
from shapely.geometry.base import BaseGeometry

from projects.common import formats
from projects.common.files.results import Incomplete
from projects.common.verdicts import Caveat
from projects.dossiers.models import Project
from projects.sources.models import Source
from projects.surroundings import summary
from projects.surroundings.models import IncompleteDownload
from projects.surroundings.population import People

INCOMPLETE = "incomplete_download"
MOST_OBJECTS = 10**12  # A file can claim a total that no database holds.
Subject = IncompleteDownload.Subject


@dataclass(frozen=True)
class Download:
    """This is a file that is being imported."""

    origin: str
    batch: str
    incomplete: Incomplete | None = None
    completes: Sequence[int | str] = ()  # The planner says that it holds the rest of these earlier downloads.


def still_open(project: Project) -> list[IncompleteDownload]:
    """Give those of which something is left in the project. For most projects this makes no query."""
    if not summary.summary_of(project).get("has_downloads"):
        return []
    people, areas = (Exists(rows.filter(batch=OuterRef("batch"))) for rows in (project.population, project.areas))
    is_left = Q(people, subject=Subject.POPULATION) | Q(areas, subject=Subject.SHAPES) | Q(sources__isnull=False)
    left, noted = set(project.downloads.filter(is_left).values_list("pk", flat=True)), list(project.downloads.all())
    # Areas and sources can go in many ways, so it is looked up here whether all parts of their download remain.
    of_map = [part for part in noted if part.subject != Subject.POPULATION]
    broken = {part.completed_by for part in of_map if part.pk not in left}
    return [
        part
        for part in noted
        if part.pk in left and not part.is_rest
        if not part.completed_by or (part in of_map and part.completed_by in broken)
    ]


def register(project: Project, subject: str, download: Download, sources: Sequence[Source]) -> list[str]:
    """Pages of one download complete each other only if they add up to its total."""
    parts = list(project.downloads.filter(pk__in=download.completes).exclude(batch=download.batch))
    has_brought = subject == Subject.SHAPES or bool(sources)
    if incomplete := download.incomplete:
        if has_brought:
            reopen(project, download.batch, [Subject.SHAPES, Subject.SOURCES])
        total = incomplete.total and min(incomplete.total, MOST_OBJECTS)
        values = {"origin": download.origin[:200], "held": incomplete.held, "total": total, "completed_by": ""}
        own, _is_new = project.downloads.update_or_create(subject=subject, batch=download.batch, defaults=values)
        own.sources.add(*sources)
        parts.append(own)
        totals = [part.total for part in parts]
        if len(parts) == 1 or None in totals or sum(part.held for part in parts) < max(filter(None, totals), default=0):
            return [_("The results have a caveat until you load the rest, or remove what this file brought.")]
        if subject == Subject.SOURCES and not own.sources.exists():
            parts.pop().delete()  # It brought nothing that could be removed.
    elif has_brought:
        values = {"origin": download.origin[:200], "held": 0, "total": 0}
        rest, _is_new = project.downloads.update_or_create(subject=subject, batch=download.batch, defaults=values)
        rest.sources.add(*sources)
        parts.append(rest)
    project.downloads.filter(pk__in=[part.pk for part in parts]).update(completed_by=download.batch)
    return []


def complete_within(project: Project, covered: BaseGeometry, batch: str) -> None:
    """The whole existing population of an area holds the rest of a download that lies in it."""
    for download in project.downloads.filter(subject=Subject.POPULATION, completed_by=""):
        people = People.of(project.population.filter(batch=download.batch))
        if not people.is_new.any() and shapely.dwithin(covered, people.shapes, 1).all():
            download.completed_by = batch
            download.save()


def reopen(project: Project, batch: str, subjects: Sequence[str] = (Subject.POPULATION,)) -> None:
    """What was complete with an import is no longer so without it."""
    noted = project.downloads.filter(subject__in=subjects)
    marks = [batch, *noted.filter(batch=batch).values_list("completed_by", flat=True)]
    noted.filter(completed_by__in=marks).update(completed_by="")


def in_words(download: IncompleteDownload) -> str:
    shown = {
        "origin": download.origin,
        "held": formats.fixed(download.held),
        "total": formats.fixed(download.total or 0),
    }
    if download.total is None:
        return _("The download “%(origin)s” says that there are more objects than the %(held)s it holds.") % shown
    return _("The download “%(origin)s” holds only %(held)s of %(total)s objects.") % shown


def figures(download: IncompleteDownload) -> list[object]:
    """These stay the same in a copy of the project."""
    return [download.subject, download.batch, download.held, download.total]


def caveat(project: Project, download: IncompleteDownload) -> Caveat:
    """Missing people lower every count, so they block the verdict."""
    missing: dict[str, str] = {
        Subject.POPULATION: _("People may be missing from the map."),
        Subject.SHAPES: _("Contours, routes or plan areas may be missing from the map."),
        Subject.SOURCES: _("Risk sources may be missing from the project."),
    }
    is_gap = download.subject == Subject.POPULATION
    return Caveat(
        INCOMPLETE,
        f"{in_words(download)} {missing[download.subject]}",
        _("Load the rest, or remove what it brought"),
        project.url("population" if is_gap else "map"),
        is_gap=is_gap,
        claim=_("The objects that the download lacks add no people within the source's reach.") if is_gap else "",
        figures=figures(download),
    )
