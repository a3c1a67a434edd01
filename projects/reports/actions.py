"""Writing the justification, and finalising it."""

import hashlib
from collections.abc import Collection, Mapping
from dataclasses import asdict
from typing import Any

from django.conf import settings
from django.forms import model_to_dict
from django.utils import timezone
from django.utils.text import format_lazy
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from projects.accounts.models import User
from projects.advice.sign_off import SignOff, require_signed
from projects.common.descriptions import LabelledPairs, checksum, in_each_language
from projects.common.errors import Refused
from projects.common.models import log_words
from projects.dossiers.access import taking_part
from projects.dossiers.history import acting, changing, describe_stored, record
from projects.dossiers.models import Project, Situation
from projects.law.topics import TOPICS
from projects.regions.vocabulary import FACTORS
from projects.reports import document, files, logos
from projects.reports.chapters import blocks_of
from projects.reports.checklist.basis import basis_of
from projects.reports.data import ReportData
from projects.reports.designations import ChosenDesignation
from projects.reports.models import (
    Answer,
    DesignationChoice,
    Edition,
    Extent,
    Justification,
    Logo,
    OptionalChapter,
    Report,
    ReportSettings,
)


def save_justification(user: User, justification: Justification) -> None:
    with changing(user, justification.project, _("Reasoning written"), "", describe_stored(justification)):
        justification.save()


def designation_of(project: Project, kind: str) -> ChosenDesignation:
    for designation in ReportData(project.for_reading()).designations:
        if designation.kind == kind:
            return designation
    raise Refused(gettext("The plan lies in no such area, so there is nothing to choose."))


def save_designation(user: User, choice: DesignationChoice) -> None:
    project = choice.project
    stored = project.designation_choices.filter(kind=choice.kind)

    def describe() -> LabelledPairs:
        return [pair for row in stored.all() for pair in row.describe()]

    with changing(user, project, _("Choice about the voorschriftengebied made"), choice, describe):
        if objection := designation_of(project, choice.kind).objection_to(choice):
            raise Refused(objection)
        if choice.extent != Extent.WHOLE and not choice.reason.strip():
            raise Refused(gettext("Give a reason for not designating the whole area."))
        choice.reason = "" if choice.extent == Extent.WHOLE else choice.reason.strip()
        choice.distance = choice.distance if choice.extent == Extent.SMALLER else None
        stored.delete()
        choice.save()


def save_answers(
    user: User,
    project: Project,
    answers: Mapping[str, str],
    replacing: Collection[str] | None = None,
    were_read: bool = True,
) -> None:
    """Save answers by topic. An empty text takes the answer away, and other topics stay as they are.

    The topics in `replacing` stand in place of their drafts. Without it, those do that already did.
    An answer that was not read against the present facts asks to be read again.
    """

    def describe() -> LabelledPairs:
        label, pairs = gettext("%(topic)s: the facts that it was read against"), []
        for answer in project.answers.filter(topic__in=answers):
            title, basis = str(TOPICS[answer.topic].title), f"#{answer.basis[:12]}" if answer.basis else ""
            pairs += [(title, answer.text), (label % {"topic": title}, basis)]
        return pairs

    if unknown := [key for key in answers if key not in TOPICS]:
        raise Refused(gettext("The checklist has no topic “%(topic)s”.") % {"topic": unknown[0]})
    with changing(user, project, _("Checklist answered"), "", describe):
        data = ReportData(project.for_reading())
        if replacing is None:
            replacing = [topic for topic, answer in data.answers.items() if answer.replaces_draft]
        project.answers.filter(topic__in=answers).delete()
        Answer.objects.bulk_create(
            Answer(
                project=project,
                topic=key,
                text=text.strip(),
                basis=basis_of(data, key) if were_read else "",
                replaces_draft=key in replacing,
            )
            for key, text in answers.items()
            if text.strip()
        )


def save_settings(user: User, project: Project, edition: str, left_out: Collection[str]) -> ReportSettings:
    if unknown := ({edition} - set(Edition.values)) | (set(left_out) - set(OptionalChapter.values)):
        raise Refused(gettext("A report has no part “%(part)s”.") % {"part": min(unknown)})
    keys = [key for key in OptionalChapter.values if key in left_out]

    def describe() -> LabelledPairs:
        return ReportData(project).settings.describe()

    # A finalised version holds every edition, so choosing another one does not put it out of date.
    of_content = keys != ReportData(project).settings.left_out
    with changing(user, project, _("Report settings changed"), "", describe, of_content=of_content):
        values = {"edition": edition, "left_out": keys}
        return ReportSettings.objects.update_or_create(project=project, defaults=values)[0]


def save_logo(user: User, project: Project, content: bytes | None) -> None:
    """Save the logo from a PNG or JPEG file. None takes the logo away."""

    def describe() -> LabelledPairs:
        png = ReportData(project).logo
        return [(gettext("Logo"), f"#{hashlib.sha256(png).hexdigest()[:8]}")] if png else []

    with changing(user, project, _("Logo changed"), "", describe):
        Logo.objects.filter(project=project).delete()
        if content is not None:
            Logo.objects.create(project=project, png=logos.as_png(content))


def last_logo(user: User, project: Project) -> bytes:
    """Return the logo, if any, that was last put on another of the user's projects in this municipality."""
    others = Project.objects.filter(taking_part(user), municipality=project.municipality_id).exclude(pk=project.pk)
    return bytes(Logo.objects.filter(project__in=others).order_by("-pk").values_list("png", flat=True).first() or b"")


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


def finalise(user: User, project: Project, token: str, by_program: bool = False) -> Report:
    """A program is not stopped by an answer whose facts have changed, nor by words in place of a choice.

    Release 0.1.0 knew neither. The report then says what was not read again or not chosen.
    """
    with acting(user, project):
        require_signed(project)
        data = ReportData(project.for_reading())
        if missing := data.missing() + ([] if by_program else data.to_choose() + data.to_read_again()):
            raise Refused(" ".join(text for text, _url in missing))
        editions = {edition: blocks_of(data, edition) for edition in Edition}
        last = project.reports.only("data", "number", "project").first()
        content = checksum([list(editions.values()), hashlib.sha256(data.logo).hexdigest()])
        if last and last.data["content_checksum"] == content:
            raise Refused(gettext("Nothing has changed since version %(number)s.") % {"number": last.number})
        if token != finalising_token(data.project):
            raise report_changed()
        version = document.Version(last.number + 1 if last else 1, user.name, timezone.now())
        draw = document.drawing_once()
        tree = document.build(data.project, editions[Edition.FULL], version, draw=draw)
        tree = document.stamped(tree, checksum(tree))
        subject = format_lazy(_("version {number}"), number=version.number)
        record(user, project, log_words(_("Report finalised"), subject), of_content=False)
        report = Report.objects.create(
            project=project,
            number=version.number,
            user=user,
            name=user.name,
            time=version.time,
            grisk_version=settings.GRISK_VERSION,
            document=tree,
            data=_stored_data(data) | {"content_checksum": content},
            checksum=tree["checksum"],
        )
        for edition, file_format, file in files.final_files(data.project, editions, tree, version, draw):
            report.files.create(edition=edition, format=file_format, content=file)
        return report
