from dataclasses import replace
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
from projects.reports import actions, files, forms, models
from projects.reports.checklist.items import Item, State
from projects.reports.data import ReportData
from projects.reports.models import Edition, Format, OptionalChapter

_MEDIA_TYPES = [each.content_type for each in Format]


class Justification(Object):
    chosen_situation_id = Id("The one that the decision makes possible.", source="chosen_id", allow_null=True)

    class Meta:
        model = models.Justification
        columns = ("reasoning", "conclusion")


class ChecklistItem(Object):
    topic = Text(read_only=True)
    title = Text(read_only=True)
    prompt = Text("What an answer should say.", read_only=True)
    asked_by = ListOf(Text(), "The articles that ask it.", read_only=True)
    state = Choice(State.choices, read_only=True)
    drafted = ListOf(Text(), "The sentences that follow from the figures.", source="draft.sentences", read_only=True)
    answer = Text("The planner's own words.")


class ReportSettings(Object):
    left_out = ListOf(Choice(OptionalChapter.choices), "The chapters that the full report does without.")

    class Meta:
        model = models.ReportSettings
        columns = ("edition",)


class Draft(Object):
    missing = ListOf(Text(), "What stands in the way of finalising.")
    to_read_again = ListOf(
        Text(), "Answers whose facts have changed. Save them again, or the report says that they were not."
    )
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
        return ReportData(self.project).justification

    @operation("change_justification", Justification)
    def patch(self, given: Data) -> Any:
        """Write the reasoning and the conclusion."""
        form = forms.JustificationForm(instance=ReportData(self.project).justification)
        actions.save_justification(self.user, filled(form, given, {"chosen_situation_id": "chosen"}).instance)
        return form.instance


class Checklist(ProjectView):
    @operation("list_checklist", page_of(ChecklistItem))
    def get(self) -> Any:
        """List what the law asks of this project's justification."""
        return ReportData(self.project).checklist.items


class TopicView(ProjectView):
    def item(self) -> Item:
        if item := ReportData(self.project).checklist.item(self.kwargs["topic"]):
            return item
        raise Http404

    @operation("get_checklist_item", ChecklistItem)
    def get(self) -> Any:
        """Read one item of the checklist."""
        return self.item()

    @operation("change_checklist_item", ChecklistItem)
    def patch(self, given: Data) -> Any:
        """Answer one item of the checklist. An empty text takes the answer away."""
        item = self.item()
        form = forms.AnswerForm(None, item)
        form.fields["text"].required = False  # the page only shows it as required
        text = filled(form, given, {"answer": "text"}).cleaned_data["text"]
        actions.save_answers(self.user, self.project, {item.topic: text})
        return ReportData(self.project).checklist.item(item.topic) or replace(item, answer=text)


class SettingsView(ProjectView):
    @operation("get_report_settings", ReportSettings)
    def get(self) -> Any:
        """Read what the report holds."""
        return ReportData(self.project).settings

    @operation("change_report_settings", ReportSettings)
    def patch(self, given: Data) -> Any:
        """Choose what the report holds."""
        stored = ReportData(self.project).settings
        edition, left_out = given.get("edition", stored.edition), given.get("left_out", stored.left_out)
        return actions.save_settings(self.user, self.project, edition, left_out)


class DraftView(ProjectView):
    @operation("get_draft", Draft)
    def get(self) -> Any:
        """Read what is missing, and what you need to finalise.

        Read this before the draft's files: a change in between then cannot be finalised unseen.
        """
        data = ReportData(self.project)
        return {
            "missing": [text for text, _url in data.missing()],
            "to_read_again": [text for text, _url in data.to_read_again()],
            "seen": actions.finalising_token(self.project),
        }


class _File(ProjectView):
    def download(self, content: bytes, version: str) -> HttpResponse:
        file_format, edition = Format(self.kwargs["file_format"]), Edition(self.kwargs["edition"])
        return download(content, file_format.content_type, file_format, str(edition.label), self.project.name, version)


class DraftFile(_File):
    @operation("download_draft", files=_MEDIA_TYPES)
    def get(self) -> HttpResponse:
        """Download the draft."""
        edition, file_format = self.kwargs["edition"], self.kwargs["file_format"]
        if edition not in Edition.values or file_format not in Format.values:
            raise Http404
        return self.download(files.draft_file(ReportData(self.project), edition, file_format), _("draft"))


class _Reports(ProjectView):
    def reports(self) -> Any:
        listed = Prefetch("files", models.ReportFile.objects.defer("content"))
        return self.project.reports.defer("document", "data").prefetch_related(listed)


class ReportList(_Reports):
    @operation("list_reports", page_of(Report))
    def get(self) -> Any:
        """List the finalised versions, the newest first."""
        return self.reports()

    @operation("finalise_report", Report, takes=Finalise, status=201)
    def post(self, given: Data) -> Any:
        """Finalise the draft, in the language of the request. This cannot be undone."""
        return self.reports().get(pk=actions.finalise(self.user, self.project, given["seen"], allow_unread=True).pk)


class ReportDetail(_Reports):
    @operation("get_report", Report)
    def get(self) -> Any:
        """Read a finalised version's details and the list of its files."""
        return get_object_or_404(self.reports(), number=self.kwargs["number"])


class ReportFile(_File):
    @operation("download_report", files=_MEDIA_TYPES)
    def get(self) -> HttpResponse:
        """Download a finalised version, byte for byte as it was made."""
        report = get_object_or_404(self.project.reports.defer("document", "data"), number=self.kwargs["number"])
        file = get_object_or_404(report.files, edition=self.kwargs["edition"], format=self.kwargs["file_format"])
        return self.download(bytes(file.content), f"v{report.number}")
