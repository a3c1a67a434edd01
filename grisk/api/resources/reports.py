from dataclasses import replace
from typing import Any

from django.db.models import Prefetch
from django.http import Http404, HttpResponse
from django.shortcuts import get_object_or_404
from django.utils.translation import gettext as _
from rest_framework.fields import BooleanField, CharField, ChoiceField, IntegerField, ListField
from rest_framework.serializers import DateTimeField, Serializer

from grisk.api.fields import Boolean, Choice, Id, ListOf, Number, StrictSerializer, Text
from grisk.api.forms import validated
from grisk.api.geojson import Outline
from grisk.api.pagination import page_of
from grisk.api.views import Data, ProjectView, operation
from projects.common.downloads import download
from projects.common.errors import Refused
from projects.measures.actions import save_choices
from projects.reports import actions, files, finalising, forms, models
from projects.reports.checklist.items import Item, State
from projects.reports.data import ReportData
from projects.reports.models import Edition, Extent, Format, OptionalChapter

_MEDIA_TYPES = [file_format.content_type for file_format in Format]


class Justification(StrictSerializer):
    chosen_situation_id = Id("The one that the decision makes possible.", source="chosen_id", allow_null=True)

    class Meta:
        model = models.Justification
        columns = ("reasoning", "conclusion", "uses_drafts")


class ChecklistItem(StrictSerializer):
    topic = Text(read_only=True)
    title = Text(read_only=True)
    prompt = Text("What an answer should say.", read_only=True)
    asked_by = ListOf(Text(), "The articles that ask it.", read_only=True)
    state = Choice(State.choices, read_only=True)
    drafted = ListOf(Text(), "The sentences that follow from the figures.", read_only=True)
    answer = Text("The planner's own words.")
    prose = Text("The text that the motivation prints.", read_only=True)


class Designation(StrictSerializer):
    kind = Choice(models.DesignationChoice.KINDS, read_only=True)
    is_national = Boolean("It holds by national rule, so there is nothing to choose.", read_only=True)
    is_mandatory = Boolean("A very vulnerable building is permitted in the area.", read_only=True)
    options = ListOf(Choice(Extent.choices), "The extents that the law allows.", read_only=True)
    extent = Choice(Extent.choices, source="choice", allow_null=True, help_text="Null until a lawful one is chosen.")
    distance = Number("For a smaller area: the metres from the source.", allow_null=True)
    reason = Text("Why not the whole area is designated.")
    wkt = Text("What is designated, in RD.", source="geometry.wkt", read_only=True)
    geometry = Outline(help_text="The same as GeoJSON. Null if nothing is designated.")
    whole_area = Outline(help_text="The part of the plan that lies in the fire or explosion area.", source="area")


class AdvisedMeasure(StrictSerializer):
    key = Text(read_only=True)
    name = Text(read_only=True)
    is_advised = Boolean("If not, the fire service saw it as taken when it advised.", read_only=True)
    is_taken = Boolean("Null until it is decided.", allow_null=True)
    reason = Text("Why it is left.")


class ReportSettings(StrictSerializer):
    left_out = ListOf(Choice(OptionalChapter.choices), "The chapters that the full report does without.")

    class Meta:
        model = models.ReportSettings
        columns = ("edition",)


class Draft(Serializer):
    missing = ListField(child=CharField(), help_text="What stands in the way of finalising.")
    to_read_again = ListField(
        child=CharField(),
        help_text="Answers whose facts have changed. Save them again, or the report says that they were not.",
    )
    to_choose = ListField(
        child=CharField(),
        help_text="Choices that are not made. Words in the checklist can stand in, and the report then says so.",
    )
    seen = CharField(help_text="Stands for the draft as it is now, in this language. Send it to finalise.")


class Finalise(StrictSerializer):
    seen = Text("From `draft`, read in the same language. If the draft has changed since, nothing is finalised.")


class File(Serializer):
    edition = ChoiceField(Edition.choices)
    format = ChoiceField(Format.choices)
    sha256 = CharField()


class Report(Serializer):
    number = IntegerField()
    made_at = DateTimeField(source="time")
    made_by = CharField(source="name")
    imported = BooleanField(help_text="It came with a project file, and no account here stands behind it.")
    grisk_version = CharField()
    checksum = CharField(help_text="SHA-256 of the document.")
    code = CharField(help_text="The start of the checksum, as each page prints it.")
    files = File(many=True)

    def to_representation(self, instance: models.Report) -> Data:
        computed = {"imported": instance.user_id is None, "code": instance.code, "files": instance.files.all()}
        return super().to_representation(vars(instance) | computed)


class JustificationView(ProjectView):
    @operation("get_justification", Justification)
    def get(self) -> Any:
        """Read the reasoning and the conclusion."""
        return ReportData(self.project).justification

    @operation("change_justification", Justification)
    def patch(self, data: Data) -> Any:
        """Write the reasoning and the conclusion."""
        form = forms.JustificationForm(instance=ReportData(self.project).justification)
        actions.save_justification(self.user, validated(form, data, {"chosen_situation_id": "chosen"}).instance)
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
    def patch(self, data: Data) -> Any:
        """Answer one item of the checklist. An empty text takes the answer away."""
        item = self.item()
        form = forms.AnswerForm(initial={"text": item.answer})
        text = validated(form, data, {"answer": "text"}).cleaned_data["text"]
        actions.save_answers(self.user, self.project, {item.topic: text})
        return ReportData(self.project).checklist.item(item.topic) or replace(item, answer=text)


class DesignationList(ProjectView):
    @operation("list_designations", page_of(Designation))
    def get(self) -> Any:
        """List the voorschriftengebieden that follow from the fire and explosion areas that the plan lies in."""
        return ReportData(self.project).designations


class DesignationView(ProjectView):
    def designation(self) -> Any:
        kind = self.path_choice("area_kind", list(dict(models.DesignationChoice.KINDS)))
        return actions.designation_of(self.project, kind)

    @operation("change_designation", Designation)
    def patch(self, data: Data) -> Any:
        """Choose how much is designated. A choice that the law forbids is refused."""
        area = self.designation()
        choice = area.stored or models.DesignationChoice(project=self.project, kind=area.kind)
        actions.save_designation(self.user, validated(forms.DesignationForm(instance=choice), data).instance)
        return self.designation()


class AdvisedMeasureList(ProjectView):
    @operation("list_advised_measures", page_of(AdvisedMeasure))
    def get(self) -> Any:
        """List the measures that the fire service advises, or saw as taken."""
        return ReportData(self.project).measures_to_answer


class AdvisedMeasureView(ProjectView):
    def measure(self) -> Any:
        for measure in ReportData(self.project).measures_to_answer:
            if measure.key == self.kwargs["measure_key"]:
                return measure
        raise Refused(_("The fire service's advice does not hold this measure."))

    @operation("change_advised_measure", AdvisedMeasure)
    def patch(self, data: Data) -> Any:
        """Take a measure over, or leave it with a reason."""
        measure = self.measure()
        form = forms.MeasureChoiceForm(initial={"is_taken": measure.is_taken, "reason": measure.reason})
        choice = validated(form, data).cleaned_data
        save_choices(self.user, self.project, {measure.key: (choice["is_taken"], choice["reason"])})
        return self.measure()


class SettingsView(ProjectView):
    @operation("get_report_settings", ReportSettings)
    def get(self) -> Any:
        """Read what the report holds."""
        return ReportData(self.project).settings

    @operation("change_report_settings", ReportSettings)
    def patch(self, data: Data) -> Any:
        """Choose what the report holds."""
        stored = ReportData(self.project).settings
        edition, left_out = data.get("edition", stored.edition), data.get("left_out", stored.left_out)
        return actions.save_settings(self.user, self.project, edition, left_out)


class DraftView(ProjectView):
    @operation("get_draft", Draft)
    def get(self) -> Any:
        """Read what is missing, and what you need to finalise.

        Read this before the draft's files: a change in between then cannot be finalised unseen.
        """
        report = ReportData(self.project)
        return {
            "missing": [text for text, _url in report.missing()],
            "to_read_again": [text for text, _url in report.to_read_again()],
            "to_choose": [text for text, _url in report.to_choose()],
            "seen": finalising.finalising_token(self.project),
        }


class _File(ProjectView):
    def download(self, content: bytes, version: str) -> HttpResponse:
        file_format, edition = Format(self.kwargs["file_format"]), Edition(self.kwargs["edition"])
        return download(content, file_format.content_type, file_format, str(edition.label), self.project.name, version)


class DraftFile(_File):
    @operation("download_draft", media_types=_MEDIA_TYPES)
    def get(self) -> HttpResponse:
        """Download the draft."""
        edition = self.path_choice("edition", Edition.values)
        file_format = self.path_choice("file_format", Format.values)
        return self.download(files.draft_file(ReportData(self.project), edition, file_format), _("draft"))


class _Reports(ProjectView):
    def reports(self) -> Any:
        without_content = Prefetch("files", models.ReportFile.objects.defer("content"))
        return self.project.reports.defer("document", "data").prefetch_related(without_content)


class ReportList(_Reports):
    @operation("list_reports", page_of(Report))
    def get(self) -> Any:
        """List the finalised versions, the newest first."""
        return self.reports()

    @operation("finalise_report", Report, request=Finalise, status=201, locks_itself=True)
    def post(self, data: Data) -> Any:
        """Finalise the draft, in the language of the request. This cannot be undone."""
        return self.reports().get(pk=finalising.finalise(self.user, self.project, data["seen"], by_program=True).pk)


class ReportDetail(_Reports):
    @operation("get_report", Report)
    def get(self) -> Any:
        """Read a finalised version's details and the list of its files."""
        return get_object_or_404(self.reports(), number=self.kwargs["number"])


class ReportFile(_File):
    @operation("download_report", media_types=_MEDIA_TYPES)
    def get(self) -> HttpResponse:
        """Download a finalised version, byte for byte as it was made."""
        report = get_object_or_404(self.project.reports.defer("document", "data"), number=self.kwargs["number"])
        file = get_object_or_404(report.files, edition=self.kwargs["edition"], format=self.kwargs["file_format"])
        return self.download(file.whole_content(), f"v{report.number}")
