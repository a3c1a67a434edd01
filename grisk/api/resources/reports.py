from typing import Any

from django.db.models import Prefetch
from django.http import Http404, HttpResponse
from django.shortcuts import get_object_or_404
from django.utils.translation import gettext as _
from rest_framework.serializers import DateTimeField

from grisk.api.bridge import filled
from grisk.api.fields import Boolean, Choice, Id, Integer, ListOf, Object, Text
from grisk.api.paging import page_of
from grisk.api.views import Data, ProjectView, operation
from projects.common.downloads import download
from projects.reports import actions, document, forms, models, pdf
from projects.reports.case import Case
from projects.reports.chapters import blocks_of
from projects.reports.models import Edition, Format, OptionalChapter

_MEDIA_TYPES = [each.content_type for each in Format]


class Justification(Object):
    chosen_situation_id = Id("The one that the decision makes possible.", source="chosen_id", allow_null=True)

    class Meta:
        model = models.Justification
        columns = ("reasoning", "conclusion")


class ReportSettings(Object):
    left_out = ListOf(Choice(OptionalChapter.choices), "The chapters that the full report does without.")

    class Meta:
        model = models.ReportSettings
        columns = ("edition",)


class Draft(Object):
    missing = ListOf(Text(), "What stands in the way of finalising.")
    seen = Text("Stands for the draft as it is now, in this language. Send it to finalise.")


class Finalise(Object):
    seen = Text("From `draft`, read in the same language. If the draft has changed since, nothing is finalised.")


class File(Object):
    edition = Choice(Edition.choices)
    format = Choice(Format.choices)
    sha256 = Text()


class Report(Object):
    number = Integer()
    made_at = DateTimeField(source="time")
    made_by = Text(source="name")
    imported = Boolean("It came with a project file, and no account here stands behind it.")
    grisk_version = Text()
    checksum = Text("SHA-256 of the document.")
    code = Text("The start of the checksum, as each page prints it.")
    files = File(many=True)

    def to_representation(self, instance: models.Report) -> Data:
        own = {"imported": instance.user_id is None, "code": instance.code, "files": instance.files.all()}
        return super().to_representation(vars(instance) | own)


class JustificationView(ProjectView):
    @operation("get_justification", Justification)
    def get(self) -> Any:
        """Read the reasoning and the conclusion."""
        return Case(self.project).justification

    @operation("change_justification", Justification)
    def patch(self, given: Data) -> Any:
        """Write the reasoning and the conclusion."""
        form = forms.JustificationForm(instance=Case(self.project).justification)
        actions.save_justification(self.user, filled(form, given, {"chosen_situation_id": "chosen"}).instance)
        return form.instance


class SettingsView(ProjectView):
    @operation("get_report_settings", ReportSettings)
    def get(self) -> Any:
        """Read what the report holds."""
        return Case(self.project).settings

    @operation("change_report_settings", ReportSettings)
    def patch(self, given: Data) -> Any:
        """Choose what the report holds."""
        stored = Case(self.project).settings
        edition, left_out = given.get("edition", stored.edition), given.get("left_out", stored.left_out)
        return actions.save_settings(self.user, self.project, edition, left_out)


class DraftView(ProjectView):
    @operation("get_draft", Draft)
    def get(self) -> Any:
        """Read what is missing, and what you need to finalise.

        Read this before the draft's files: a change in between then cannot be finalised unseen.
        """
        case = Case(self.project)
        return {"missing": [text for text, _url in case.missing()], "seen": actions.finalising_token(blocks_of(case))}


class DraftFile(ProjectView):
    @operation("download_draft", files=_MEDIA_TYPES)
    def get(self) -> HttpResponse:
        """Download the draft."""
        if (self.kwargs["edition"], self.kwargs["file_format"]) != (Edition.FULL, Format.PDF):
            raise Http404
        content = pdf.render(document.build(self.project, blocks_of(Case(self.project))))
        return download(content, Format.PDF.content_type, "pdf", _("justification"), self.project.name, _("draft"))


class _Reports(ProjectView):
    def reports(self) -> Any:
        files = Prefetch("files", models.ReportFile.objects.defer("content"))
        return self.project.reports.defer("document", "data").prefetch_related(files)


class ReportList(_Reports):
    @operation("list_reports", page_of(Report))
    def get(self) -> Any:
        """List the finalised versions, the newest first."""
        return self.reports()

    @operation("finalise_report", Report, takes=Finalise, status=201)
    def post(self, given: Data) -> Any:
        """Finalise the draft, in the language of the request. This cannot be undone."""
        return self.reports().get(pk=actions.finalise(self.user, self.project, given["seen"]).pk)


class ReportDetail(_Reports):
    @operation("get_report", Report)
    def get(self) -> Any:
        """Read a finalised version's details and the list of its files."""
        return get_object_or_404(self.reports(), number=self.kwargs["number"])


class ReportFile(ProjectView):
    @operation("download_report", files=_MEDIA_TYPES)
    def get(self) -> HttpResponse:
        """Download a finalised version, byte for byte as it was made."""
        report = get_object_or_404(self.project.reports.defer("data"), number=self.kwargs["number"])
        file = get_object_or_404(report.files, edition=self.kwargs["edition"], format=self.kwargs["file_format"])
        words = _("justification"), report.document["title"], f"v{report.number}"
        return download(bytes(file.content), Format(file.format).content_type, file.format, *words)
