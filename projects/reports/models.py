import hashlib
import json
from typing import Any

from django.db import models
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from projects.accounts.models import User
from projects.common import downloads, quantities
from projects.common.descriptions import LabelledPairs, describe_fields
from projects.common.models import Frozen
from projects.common.quantities import QuantityField
from projects.dossiers.models import Project, Situation
from projects.law.zones import AreaKind

CODE_LENGTH = 16


class Edition(models.TextChoices):
    MOTIVATION = "motivation", _("Motivation")
    FULL = "full", _("Full report")
    SUMMARY = "summary", _("Summary")
    ADVICE = "advice", _("Advice of the fire service")


class OptionalChapter(models.TextChoices):
    """The chapters that a justification can do without."""

    STUDIES = "studies", _("The working of each method")
    ROOM = "room", _("Room to build")
    CURVES = "curves", _("The FN curves used")
    METHODS = "methods", _("Methods and sources")


class Format(models.TextChoices):
    PDF = "pdf", "PDF"
    DOCX = "docx", "Word"
    XLSX = "xlsx", "Excel"

    @property
    def content_type(self) -> str:
        return {"pdf": "application/pdf", "docx": downloads.DOCX, "xlsx": downloads.XLSX}[self]


class Justification(models.Model):
    """The planner's own words."""

    project = models.OneToOneField(Project, models.CASCADE, related_name="justification")
    chosen = models.ForeignKey(
        Situation, models.SET_NULL, null=True, blank=True, related_name="+", verbose_name=_("situation chosen")
    )
    reasoning = models.TextField(_("reasoning"), blank=True)
    conclusion = models.TextField(_("conclusion"), blank=True)
    # The drafted prose answers a topic only for a planner who has had it before them.
    uses_drafts = models.BooleanField(_("the drafted text is taken over"), default=False)

    def __str__(self) -> str:
        return str(self.project)

    @property
    def is_complete(self) -> bool:
        return bool(self.chosen_id and self.reasoning and self.conclusion)

    def describe(self) -> LabelledPairs:
        return describe_fields(self, "chosen", "reasoning", "conclusion", *["uses_drafts"] * self.uses_drafts)


class Extent(models.TextChoices):
    WHOLE = "whole", _("Designate")
    SMALLER = "smaller", _("Designate a smaller area")
    MANDATORY = "mandatory", _("Designate only where mandatory")
    WAIVED = "waived", _("Do not designate")


class DesignationChoice(models.Model):
    """What the planner chose for a voorschriftengebied. `ChosenDesignation` says whether that still holds."""

    KINDS = [(kind.value, kind.label) for kind in (AreaKind.FIRE, AreaKind.EXPLOSION)]

    project = models.ForeignKey(Project, models.CASCADE, related_name="designation_choices")
    kind = models.CharField(max_length=10, choices=KINDS)
    extent = models.CharField(_("choice"), max_length=10, choices=Extent)
    distance = QuantityField(_("distance from the source"), quantities.METRES, null=True, blank=True)
    reason = models.TextField(_("reason"), blank=True)

    class Meta:
        ordering = ["pk"]
        constraints = [models.UniqueConstraint(fields=["project", "kind"], name="one_choice_per_designation")]

    def __str__(self) -> str:
        return str(self.get_kind_display())

    def describe(self) -> LabelledPairs:
        return describe_fields(self, "extent", "distance", "reason")


class Answer(models.Model):
    """The planner's words on one topic of the checklist. They are kept while the project's articles do not ask them."""

    project = models.ForeignKey(Project, models.CASCADE, related_name="answers")
    topic = models.CharField(max_length=30)  # It is a key of law.topics.TOPICS.
    text = models.TextField()
    basis = models.CharField(max_length=64, blank=True)  # It is the checksum of the facts that the answer rests on.
    replaces_draft = models.BooleanField(default=False)  # If not, the text follows the drafted sentences.

    class Meta:
        ordering = ["topic"]
        constraints = [models.UniqueConstraint(fields=["project", "topic"], name="one_answer_per_topic")]

    def __str__(self) -> str:
        return self.topic


class ReportSettings(models.Model):
    """A project without report settings has the full report with every chapter."""

    project = models.OneToOneField(Project, models.CASCADE, related_name="report_settings")
    edition = models.CharField(_("what to print"), max_length=10, choices=Edition, default=Edition.FULL)
    left_out = models.JSONField(default=list, blank=True)  # It holds values of OptionalChapter.

    def __str__(self) -> str:
        return str(self.project)

    def describe(self) -> LabelledPairs:
        left_out = "; ".join(str(OptionalChapter(key).label) for key in self.left_out)
        return [
            *describe_fields(self, "edition"),
            (gettext("Left out of the full report"), left_out or gettext("Nothing")),
        ]


class Logo(models.Model):
    """A new logo is a new row, so the last row is the logo that was used last."""

    project = models.OneToOneField(Project, models.CASCADE, related_name="logo")
    png = models.BinaryField()  # It is stored as logos.as_png gives it.

    def __str__(self) -> str:
        return str(self.project)


def printed_code(checksum: str) -> str:
    """Write the start of a checksum like 3F2A-91C0-77DE-0B15."""
    return "-".join(checksum[start : start + 4] for start in range(0, CODE_LENGTH, 4)).upper()


class Bundle(models.Model):
    """It holds the document and the files of a large version. Nothing reads it until a report names it."""

    project = models.ForeignKey(Project, models.CASCADE, related_name="+")
    started = models.DateTimeField(auto_now_add=True)

    def __str__(self) -> str:
        return str(self.project)

    def read(self, name: str) -> bytes:
        return b"".join(self.pieces.filter(name=name).order_by("pk").values_list("content", flat=True))


class Piece(Frozen):
    DOCUMENT = "document"

    bundle = models.ForeignKey(Bundle, models.CASCADE, related_name="pieces")
    name = models.CharField(max_length=20)  # It is DOCUMENT, or the `piece_name` of a file.
    content = models.BinaryField()

    def __str__(self) -> str:
        return self.name


class Report(Frozen):
    """A finalised version. Nothing in it is ever worked out again.

    If it has a bundle, only `whole_document` and `whole_content` give its document and its files.
    """

    project = models.ForeignKey(Project, models.PROTECT, related_name="reports")
    number = models.PositiveIntegerField()
    user = models.ForeignKey(User, models.PROTECT, null=True, related_name="+")  # An imported report has none.
    name = models.CharField(max_length=120)  # It names who finalised the report, as they were called then.
    time = models.DateTimeField()
    grisk_version = models.CharField(max_length=20)
    document = models.JSONField()  # It holds the whole report, with its charts as SVG.
    data = models.JSONField()  # It holds the region settings, signed data and MKBA input, unrounded.
    checksum = models.CharField(max_length=64, db_index=True)  # It is that of the unstamped document.
    bundle = models.ForeignKey(Bundle, models.PROTECT, null=True, blank=True, related_name="reports")

    class Meta:
        ordering = ["-number"]
        constraints = [models.UniqueConstraint(fields=["project", "number"], name="one_report_per_number")]

    def __str__(self) -> str:
        return f"{self.project}, {self.number}"

    @property
    def code(self) -> str:
        return printed_code(self.checksum)

    @property
    def pdf(self) -> bytes:
        return self.files.get(edition=Edition.FULL, format=Format.PDF).whole_content()

    def whole_document(self) -> Any:
        return json.loads(self.bundle.read(Piece.DOCUMENT)) if self.bundle else self.document


class ReportFile(Frozen):
    """One download of a finalised version."""

    report = models.ForeignKey(Report, models.CASCADE, related_name="files")
    edition = models.CharField(max_length=10, choices=Edition)
    format = models.CharField(max_length=4, choices=Format)
    content = models.BinaryField()
    sha256 = models.CharField(max_length=64, editable=False)

    class Meta:
        ordering = ["pk"]
        constraints = [models.UniqueConstraint(fields=["report", "edition", "format"], name="one_file_of_each_kind")]

    def __str__(self) -> str:
        return f"{self.get_edition_display()} ({self.get_format_display()})"

    @property
    def piece_name(self) -> str:
        return f"{self.edition}.{self.format}"

    def whole_content(self) -> bytes:
        bundle = self.report.bundle
        return bundle.read(self.piece_name) if bundle else bytes(self.content)

    def take_hash(self) -> None:
        self.sha256 = hashlib.sha256(self.content).hexdigest()

    def save(self, *args: Any, **kwargs: Any) -> None:
        self.take_hash()
        super().save(*args, **kwargs)
