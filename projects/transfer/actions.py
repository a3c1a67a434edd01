"""Exporting, importing and copying a project. A copy is an export without history and reports, imported at once."""

from contextlib import suppress
from dataclasses import dataclass
from typing import Any

from django.core.exceptions import PermissionDenied
from django.db import transaction
from django.utils.text import format_lazy
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from projects.accounts.models import User
from projects.common.descriptions import in_each_language
from projects.common.errors import Refused
from projects.common.files.results import File
from projects.common.models import log_words
from projects.dossiers.access import taking_part, visible_projects
from projects.dossiers.history import record
from projects.dossiers.models import Project, Situation
from projects.jobs import actions as jobs
from projects.jobs.models import Job, Upload
from projects.jobs.readings import discard_upload, uploaded_file
from projects.jobs.runner import Progress, Store
from projects.regions.actions import regions_in_role
from projects.room import mapping
from projects.room.models import RoomMap
from projects.studies.spatial import runs
from projects.surroundings.models import PopulationObject
from projects.transfer import archive, editors, exporting, region_settings, storing, validation
from projects.transfer.forms import MAX_NAME
from projects.transfer.models import UncheckedScores
from projects.transfer.parts import PROJECT
from projects.transfer.validation import Contents

MOST_AT_ONCE = 20_000  # A project with more objects is stored by a job.


@dataclass(frozen=True)
class ImportResult:
    """With a job, the project stays empty until that is done, as its name then says, and the job gets the notes."""

    project: Project
    notes: list[str]
    job: Job | None = None


def export_project(user: User, project: Project) -> bytes:
    if not visible_projects(user).contains(project):
        raise PermissionDenied
    return archive.pack(exporting.files_of(project))


def require_copier(user: User, project_id: int) -> None:
    if not Project.objects.filter(taking_part(user), pk=project_id).exists():
        raise PermissionDenied(gettext("Only a planner who takes part in the project can copy it."))


def _empty(user: User, project: Project) -> Project:
    """It has no history yet, so that the lines from a file come first."""
    project.save()
    project.participants.create(user=user)
    for kind in (Situation.Kind.BASELINE, Situation.Kind.PLAN):
        project.situations.create(kind=kind)
    return project


def _fill(user: User, project: Project, contents: Contents, words: dict[str, Any]) -> list[str]:
    if project.history.exists():
        raise Refused(gettext("This project was changed in the meantime. Delete it, and start again."))
    storing.store(project, contents.rows)
    editors.record(project, contents.editors, user)
    record(user, project, words)  # This also sets off all that is worked out.
    notes = []
    if UncheckedScores.objects.filter(review__source__project=project).exists():
        notes.append(gettext("No signature carries over. Ask the fire service for advice to go on."))
    if project.jobs.filter(kind=runs.JOB).exists():
        notes.append(gettext("The group risk on the map is being calculated again."))
    return notes


def _fill_from_file(user: User, project: Project, contents: Contents) -> list[str]:
    differences = in_each_language(lambda: region_settings.differences(contents.region_settings, project.region))
    words = log_words(
        _("Project imported"),
        format_lazy(_("exported by grisk {version}"), version=contents.grisk_version),
        {code: [(change.label, change.before) for change in listed] for code, listed in differences.items()},
        {code: [(change.label, change.after) for change in listed] for code, listed in differences.items()},
    )
    notes = [gettext("The project is imported."), *_fill(user, project, contents, words)]
    if differing := region_settings.differences(contents.region_settings, project.region):
        line = gettext("%(label)s: %(before)s there, %(after)s here")
        text = gettext(
            "The region's settings differ from those of the export, so results can differ too. %(settings)s."
        )
        notes.append(text % {"settings": "; ".join(line % change._asdict() for change in differing)})
    return notes


def _fill_as_copy(user: User, project: Project, contents: Contents) -> list[str]:
    words = log_words(_("Copied from another project"), contents.details["name"])
    return [gettext("This is the copy."), *_fill(user, project, contents, words)]


def import_project(user: User, file: File) -> ImportResult:
    """All of the file is checked before this returns, so a refusal leaves nothing behind."""
    regions = regions_in_role(user, "is_planner")
    if not regions:
        raise PermissionDenied(gettext("Only planners can make a project."))
    contents = validation.read(archive.unpack(file.content))
    project = Project(**contents.details)
    if project.region not in regions:
        message = gettext(
            "This project lies in %(municipality)s, in the safety region %(region)s. Only a planner of that region "
            "can import it."
        )
        raise Refused(message % {"municipality": project.municipality, "region": project.region})
    small = {part: rows for part, rows in contents.rows.items() if part.model is not PopulationObject}
    with transaction.atomic():
        _empty(user, project)
        if sum(len(rows) for part, rows in contents.rows.items() if part not in small) <= MOST_AT_ONCE:
            return ImportResult(project, _fill_from_file(user, project, contents))
        with transaction.atomic():  # This dry run applies the rules that only storing has.
            storing.store(Project.objects.get(pk=project.pk), small)
            transaction.set_rollback(True)
        upload = project.uploads.create(name="project.zip", content=file.content)
        job = _start(user, project, "project_import", _("Importing the project"), upload=upload)
        return ImportResult(project, [], job)


def copy_project(user: User, original: Project, name: str) -> ImportResult:
    require_copier(user, original.pk)
    with transaction.atomic():
        details = {field: getattr(original, field) for field in PROJECT.columns}
        project = _empty(user, Project(**details | {"name": name}))
        if original.population.count() <= MOST_AT_ONCE:
            contents = validation.read(exporting.files_of(original, for_copy=True))
            return ImportResult(project, _fill_as_copy(user, project, contents))
        job = _start(user, project, "project_copy", _("Copying the project"), original=original.pk)
        return ImportResult(project, [], job)


def _start(user: User, project: Project, kind: str, title: object, upload: Upload | None = None, **given: Any) -> Job:
    given |= {"name": project.name, "fills_project": True}
    mark = " " + gettext("(still empty)")
    _rename(project, project.name[: MAX_NAME - len(mark)] + mark)
    return jobs.start(user, project, kind, title, project.get_absolute_url(), input=given, upload=upload)


def _rename(project: Project, name: str) -> None:
    project.name = name
    project.save(update_fields=["name"])


def import_job(job: Job, progress: Progress) -> Store:
    contents = validation.read(archive.unpack(uploaded_file(job).content), lambda share: progress(0.6 * share))

    def store() -> list[str]:
        discard_upload(job)
        _rename(job.project, job.input["name"])
        return _fill_from_file(job.user, job.project, contents)

    return store


def copy_job(job: Job, progress: Progress) -> Store:
    require_copier(job.user, job.input["original"])
    files = exporting.files_of(Project.objects.get(pk=job.input["original"]), for_copy=True)
    contents = validation.read(files, lambda share: progress(0.3 + 0.4 * share))

    def store() -> list[str]:
        _rename(job.project, job.input["name"])
        return _fill_as_copy(job.user, job.project, contents)

    return store


def remake_room_map(project: Project, user: User) -> None:
    """A map of the room to build arrives as its question alone. It is made as soon as all that it rests on is there."""
    options = RoomMap.objects.filter(project=project, job_number=0).values_list("options", flat=True).first()
    if options and not project.jobs.filter(kind=mapping.JOB).exists():
        with suppress(Refused, PermissionDenied), transaction.atomic():
            mapping.start(user, project, options)
