"""Finalising a report. Its files take long to make, so that is done without the project's lock."""

import hashlib
from dataclasses import asdict
from typing import Any

from django.conf import settings
from django.db import connection, transaction
from django.forms import model_to_dict
from django.utils import timezone
from django.utils.text import format_lazy
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from projects.accounts.models import User
from projects.advice.sign_off import SignOff, require_signed
from projects.common import apart
from projects.common.descriptions import checksum, in_each_language
from projects.common.errors import Refused
from projects.common.models import log_words
from projects.dossiers.access import Role, lock, rights_of
from projects.dossiers.history import acting, record
from projects.dossiers.models import Project, Situation
from projects.regions.vocabulary import FACTORS
from projects.reports import bundles, document, files
from projects.reports.chapters import blocks_of
from projects.reports.data import ReportData
from projects.reports.models import Edition, Report, ReportFile

MANY_SOURCES = 5  # With fewer, starting a process would add much to the time.


def finalising_token(project: Project) -> str:
    """Identify the report that the planner has before them. `project` must have been read before all the rest."""
    return checksum([project.pk, project.revision, model_to_dict(project.region), settings.GRISK_VERSION])


def _stored_source(sign_off: SignOff, chosen: Situation | None) -> dict[str, Any]:
    """The monitoring follows the levels through time."""
    result, comparison = sign_off.result, sign_off.result.comparison
    curves = {"baseline": comparison.baseline, "chosen": comparison.of(chosen) if chosen else None}
    figures = {name: assessed.figures for name, assessed in curves.items() if assessed}
    return {
        "id": sign_off.source.pk,
        "name": sign_off.source.name,
        "signed": sign_off.snapshot,
        "studies": {study.method.key: study.data.to_json() for study in result.studies},
        "levels": {name: {"indicator": level.indicator, "ratio": level.max_ratio} for name, level in figures.items()},
        "caveats": in_each_language(lambda: [str(caveat) for caveat in result.verdict().caveats]),
    }


def _stored_data(data: ReportData) -> dict[str, Any]:
    region, weighing = data.project.region, data.weighing
    assert weighing
    return {
        "region": {
            "code": region.code,
            "threshold": asdict(region.threshold_settings()),
            "class_values": {factor: region.values_of(factor) for factor in FACTORS},
        },
        "sources": [_stored_source(sign_off, data.justification.chosen) for sign_off in data.sign_offs],
        "mkba": {"input": [asdict(row) for row in weighing.alternatives], "result": asdict(weighing.result)}
        if weighing.has_result
        else None,
    }


def report_changed() -> Refused:
    return Refused(
        gettext("The report changed after you opened this page, so it was not finalised. Check it once more.")
    )


def _make(
    user_id: int, project_id: int, token: str, by_program: bool
) -> tuple[Report, list[ReportFile], bundles.Contents]:
    user, project = User.objects.get(pk=user_id), Project.objects.get(pk=project_id)
    with transaction.atomic():
        lock(project.pk)
        rights_of(user, project).require(Role.PLANNER)
        data = ReportData(project.for_reading())
    project = data.project
    require_signed(project)
    if missing := data.missing() + ([] if by_program else data.to_choose() + data.to_read_again()):
        raise Refused(" ".join(text for text, _url in missing))
    editions = {edition: blocks_of(data, edition) for edition in Edition}
    last = project.reports.only("data", "number", "project").first()
    content = checksum([list(editions.values()), hashlib.sha256(data.logo).hexdigest()])
    if last and last.data["content_checksum"] == content:
        raise Refused(gettext("Nothing has changed since version %(number)s.") % {"number": last.number})
    if token != finalising_token(project):
        raise report_changed()
    version = document.Version(last.number + 1 if last else 1, user.name, timezone.now())
    draw = document.drawing_once()
    tree = document.build(project, editions[Edition.FULL], version, draw=draw)
    tree = document.stamped(tree, checksum(tree))
    report = Report(
        project_id=project.pk,
        number=version.number,
        user=user,
        name=user.name,
        time=version.time,
        grisk_version=settings.GRISK_VERSION,
        document=tree,
        data=_stored_data(data) | {"content_checksum": content},
        checksum=tree["checksum"],
    )
    its_files = []
    for edition, file_format, file in files.final_files(project, editions, tree, version, draw):
        its_files.append(ReportFile(report=report, edition=edition, format=file_format, content=file))
        its_files[-1].take_hash()
    return report, its_files, bundles.take_out(report, its_files)


def finalise(user: User, project: Project, token: str, by_program: bool = False) -> Report:
    """A program is not stopped by an answer whose facts have changed, nor by words in place of a choice.

    Release 0.1.0 knew neither. The report then says what was not read again or not chosen. Call this outside a
    transaction, or others wait for it.
    """
    given = user.pk, project.pk, token, by_program
    is_apart = not connection.in_atomic_block and project.sources.count() >= MANY_SOURCES
    report, its_files, contents = apart.run(_make, *given) if is_apart else _make(*given)
    with bundles.stored(project.pk, contents) as bundle, acting(user, project):
        # Each action changes the token, so all that was read since the first lock is of one moment and still holds.
        if token != finalising_token(project.afresh()):
            raise report_changed()
        subject = format_lazy(_("version {number}"), number=report.number)
        record(user, project, log_words(_("Report finalised"), subject), of_content=False)
        report.bundle = bundle
        report.save()
        ReportFile.objects.bulk_create(its_files, batch_size=1)
    return report
