"""An import takes the steps of the pages: upload a file, check what was understood, and store it."""

from typing import Any

from django.db import transaction
from django.utils.translation import gettext as _
from drf_spectacular.utils import OpenApiParameter
from rest_framework.serializers import CharField, ChoiceField, IntegerField, JSONField, ListField, Serializer

from grisk.api import asked_fields
from grisk.api.asked_fields import ImportField, ImportOption, ObjectOf
from grisk.api.fields import DOES_NOT_APPLY, Boolean, Choice, Id, StrictSerializer, Text, refuse, refuse_choice
from grisk.api.forms import validated
from grisk.api.resources.jobs import Job
from grisk.api.views import Data, ProjectView, operation
from projects.common.blocks import Notice, Table
from projects.common.descriptions import checksum
from projects.common.errors import Refused
from projects.common.files.dialogue import listed
from projects.common.files.results import File
from projects.jobs.forms import CheckForm
from projects.jobs.importing import Importer, as_in_the_file, keep_upload
from projects.jobs.readings import Checked
from projects.sources.importing import CurveImporter
from projects.surroundings.choosing import ImevImporter
from projects.surroundings.importing.pages import PopulationImporter, ShapeImporter

_ON_THE_MAP: dict[str, type[PopulationImporter | ShapeImporter]] = {
    "population": PopulationImporter,
    "shapes": ShapeImporter,
}


class Upload(Serializer):
    id = IntegerField()
    name = CharField()


class ImportCheck(StrictSerializer):
    kind = Choice([*_ON_THE_MAP, "curves", "imev"], help_text="What the file holds.")
    source_id = Id("For `curves`: the source that they belong to.", required=False)
    for_plan = Boolean("For `population` and `shapes`: the file holds the plan itself, as in step 1.", required=False)
    answers = ObjectOf(child=Text(), required=False, help_text="For the `key` of a question, an option's `value`.")


class ImportStore(ImportCheck):
    seen = Text("From the check with the same answers.")
    values = ObjectOf(child=JSONField(allow_null=True), required=False, help_text="For the check's `asked`, by name.")


class ImportQuestion(Serializer):
    key = CharField()
    text = CharField()
    options = ImportOption(many=True)
    value = CharField(allow_null=True, help_text="Your answer, or else grisk's guess. Null while it is open.")


class ImportNotice(Serializer):
    tone = ChoiceField(["info", "good", "warning"])
    title = CharField()
    text = CharField()


class ImportTable(Serializer):
    caption = CharField()
    head = ListField(child=CharField())
    rows = ListField(child=ListField(child=CharField()), help_text="As the page writes them, for people.")


class IncompleteDownload(Serializer):
    held = IntegerField()
    total = IntegerField(allow_null=True)


class ImportReading(Serializer):
    problem = CharField(help_text="Why the file cannot be stored like this. An answer may mend it.")
    job = Job(allow_null=True, help_text="It reads a large file. Once it is done, send the same request again.")
    questions = ImportQuestion(many=True)
    notes = ListField(child=CharField(), help_text="What was repaired, merged or left out.")
    findings = ImportNotice(many=True, help_text="What the file comes to, and the warnings.")
    tables = ImportTable(many=True, help_text="The first rows and the totals as understood, and the file as it is.")
    incomplete = IncompleteDownload(allow_null=True, help_text="If it is stored, the results get a caveat.")
    asked = ImportField(many=True, help_text="What storing takes under `values`.")
    seen = CharField(allow_null=True, help_text="Send it to store. Null while there is a problem or a job.")


class ImportResult(Serializer):
    job = Job(allow_null=True, help_text="It stores population and shapes. Without a job, all is stored already.")
    notes = ListField(child=CharField(), help_text="What you must still do or know.")


class UploadList(ProjectView):
    @operation(
        "create_upload",
        Upload,
        status=201,
        takes_file=True,
        query=[OpenApiParameter("name", required=True, description="The file's name, which the history keeps.")],
    )
    def post(self) -> Any:
        """Upload a file, as the body. It is kept until it is stored, or for a day."""
        name = self.request.query_params.get("name", "").strip()
        if not (name and name.isprintable()):
            refuse(_("Give the file's name."), "name")
        file = File(name, self.file())
        with transaction.atomic():
            self.check_access(writes=True)  # The project may have gone while the file arrived.
            return keep_upload(self.project, file)


def _refuse_slips(checked: Checked[Any]) -> None:
    """A reader passes over an answer that it cannot use. A caller would think that it was followed."""
    reading = checked.reading
    choices = reading.choices_by_key
    for key, answer in checked.answers.items():
        if key in choices and choices[key].value != answer:
            refuse_choice([listed([value for value, _label in choices[key].options])], f"answers.{key}")
        if key not in choices and not (reading.problem or reading.is_partial):
            refuse(DOES_NOT_APPLY, f"answers.{key}")


class _Import(ProjectView):
    def importer(self, data: Data) -> Importer[Any]:
        kind = data["kind"]
        for name, applies in (("source_id", kind == "curves"), ("for_plan", kind in _ON_THE_MAP)):
            if data.get(name) and not applies:
                refuse(DOES_NOT_APPLY, name)
        if kind in _ON_THE_MAP:
            return _ON_THE_MAP[kind](self.user, self.project, data.get("for_plan", False))
        if kind == "imev":
            return ImevImporter(self.user, self.project)
        if not (source := self.project.sources.filter(pk=data.get("source_id", 0)).first()):
            refuse(_("Give the id of one of the project's sources."), "source_id")
        return CurveImporter(self.user, source)

    def check_access(self, writes: bool) -> None:
        super().check_access(writes)
        self.upload = self.get_related(self.project.uploads.defer("content"), "upload")

    def read(self, data: Data) -> tuple[Importer[Any], Checked[Any], str | None]:
        """The last is `seen`, which only a file that can be stored has."""
        importer = self.importer(data)
        checked = importer.check(self.upload, data.get("answers", {}))
        _refuse_slips(checked)
        if checked.reading.problem or checked.needs_a_job:
            return importer, checked, None
        return importer, checked, checksum([self.upload.pk, importer.url, importer.query, checked.token])


def _tables(blocks: list[Any]) -> list[Data]:
    tables = (block for block in blocks if isinstance(block, Table))
    return [vars(table) | {"rows": [row.cells for row in table.rows]} for table in tables]


class Check(_Import):
    @operation("check_upload", ImportReading, request=ImportCheck)
    def post(self, data: Data) -> Any:
        """Read what grisk understands of a file. This stores nothing in the project.

        Send it again with `answers` to answer a question or to correct a guess.
        """
        importer, checked, seen = self.read(data)
        reading = checked.reading
        questions = [
            {
                "key": choice.key,
                "text": choice.label,
                "options": [{"value": value, "text": text} for value, text in choice.options],
                "value": choice.value or None,
            }
            for choice in reading.choices_by_key.values()
        ]
        return {
            "problem": reading.problem,
            "job": importer.read_by_a_job(checked) if checked.needs_a_job else None,
            "questions": questions,
            "notes": reading.notes,
            "findings": [block for block in importer.findings(checked) if isinstance(block, Notice)] if seen else [],
            "tables": _tables([*(importer.understood(checked) if seen else []), as_in_the_file(reading)]),
            "incomplete": reading.incomplete,
            "asked": asked_fields.described(importer.fields(checked)) if seen else [],
            "seen": seen,
        }


class Store(_Import):
    @operation("store_upload", ImportResult, request=ImportStore)
    def post(self, data: Data) -> Any:
        """Store a file as it was checked: all of it or nothing."""
        importer, checked, seen = self.read(data)
        if data["seen"] != seen:
            raise Refused(
                checked.reading.problem or _("Check the file with these answers first, and send that `seen`.")
            )
        asked = importer.fields(checked)
        form = CheckForm(None, checked, asked)
        form.asked_when = importer.asked_when()
        values = asked_fields.typed(asked, data.get("values", {}), "values.")
        validated(form, values, {f"values.{name}": name for name in asked})
        job = importer.store(checked, {name: form.cleaned_data[name] for name in asked})
        return {"job": job, "notes": importer.warnings}
