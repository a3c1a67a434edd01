"""Writing the justification."""

import hashlib
from collections.abc import Collection, Mapping

from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from projects.accounts.models import User
from projects.common.descriptions import LabelledPairs
from projects.common.errors import Refused
from projects.dossiers.access import taking_part
from projects.dossiers.history import changing, describe_stored
from projects.dossiers.models import Project
from projects.law.topics import TOPICS
from projects.reports import logos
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
    ReportSettings,
)


def save_justification(user: User, justification: Justification) -> None:
    project, describe = justification.project, describe_stored(justification)
    only_words = Justification.objects.filter(project=project, chosen=justification.chosen_id).exists()
    with changing(user, project, _("Reasoning written"), "", describe, only_words=only_words):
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
    data: ReportData | None = None,
) -> None:
    """Save answers by topic. An empty text takes the answer away, and other topics stay as they are.

    The topics in `replacing` stand in place of their drafts. Without it, those do that already did.
    An answer that was not read against the present facts asks to be read again. A caller that has read those
    facts may pass them as `data`.
    """

    def describe() -> LabelledPairs:
        label, pairs = gettext("%(topic)s: the facts that it was read against"), []
        for answer in project.answers.filter(topic__in=answers):
            title, basis = str(TOPICS[answer.topic].title), f"#{answer.basis[:12]}" if answer.basis else ""
            pairs += [(title, answer.text), (label % {"topic": title}, basis)]
        return pairs

    if unknown := [key for key in answers if key not in TOPICS]:
        raise Refused(gettext("The checklist has no topic “%(topic)s”.") % {"topic": unknown[0]})
    with changing(user, project, _("Checklist answered"), "", describe, only_words=True):
        data = data or ReportData(project.for_reading())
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
