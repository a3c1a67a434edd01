from typing import Any

from django.http import Http404
from django.utils.translation import gettext as _
from rest_framework.fields import BooleanField, CharField, ChoiceField, DictField, FloatField, IntegerField, ListField
from rest_framework.serializers import Serializer

from calculations.fn_curve import assess
from grisk.api import study_input
from grisk.api.fields import Boolean, StrictSerializer, Text
from grisk.api.pagination import page_of
from grisk.api.resources.answer import SITUATION, SituationView
from grisk.api.resources.jobs import Job
from grisk.api.resources.sources import Figures
from grisk.api.resources.verdicts import Verdict
from grisk.api.views import Data, View, operation, or_not_entered
from projects.common import blocks
from projects.common.errors import Refused
from projects.sources.models import SHAPES
from projects.sources.types import SOURCE_TYPES
from projects.studies import actions
from projects.studies.bound import BoundStudy
from projects.studies.method import Method
from projects.studies.methods import METHODS
from projects.studies.source_results import SourceResult, result_of


class MethodInfo(Serializer):
    key = CharField()
    name = CharField()
    question = CharField()
    publication = CharField()
    source_types = ListField(child=CharField(), help_text="The types of source that it is for.")
    makes_curves = BooleanField()
    runs_as_job = BooleanField()
    input_schema = DictField(help_text="The JSON Schema of a study's `input`.")
    example = study_input.Input(help_text="The publication's input, if it has one.", allow_null=True)


class Study(StrictSerializer):
    method = Text(read_only=True)
    input = study_input.Input(
        help_text="As the method's `input_schema` describes. What you send is merged into it: null brings a field's "
        "default back, and a list is replaced whole. A situation is `baseline`, `plan` or an alternative's id as text. "
        "In `presence`, an alternative is like the plan unless it is listed, and then it is the opposite."
    )
    follows_source = Boolean("The source's own details stand in for the input.", read_only=True)
    is_counted = Boolean("The source's verdict rests on it. If not, it is for comparison only.", read_only=True)
    is_pending = Boolean("Its result still waits for a job.", read_only=True)


class Run(Serializer):
    job = Job(help_text="Null if every result is current, or the method needs no job.", allow_null=True)


class Working(Serializer):
    type = ChoiceField(["heading", "paragraph", "notice", "bullets", "facts", "table"])
    text = CharField(help_text="Of a table, its caption.")
    rows = ListField(child=ListField(child=CharField()), help_text="A table's first row is its head.")


class StudyCurve(Serializer):
    shape = ChoiceField(list(SHAPES.items()))
    points = ListField(child=ListField(child=FloatField()), help_text="Pairs [N, F].")
    figures = Figures()


class StudyResult(Serializer):
    situation_id = IntegerField()
    is_counted = BooleanField(help_text="The source's verdict rests on it. If not, it is for comparison only.")
    verdict = Verdict()
    curve = StudyCurve(help_text="Null while a caveat blocks, or if the method makes none.", allow_null=True)
    expected_deaths = FloatField(help_text="Per year, from a method that judges without a curve.", allow_null=True)
    working = Working(many=True, help_text="The texts and tables of the method's page. Empty while a caveat blocks.")
    unconfirmed = ListField(child=CharField(), help_text="The unconfirmed reference values that the result uses.")


def _working(block: blocks.Block) -> Data | None:
    match block:
        case blocks.Heading() | blocks.Paragraph():
            return {"type": block.type, "text": block.text, "rows": []}
        case blocks.Notice():
            return {"type": "notice", "text": f"{block.title} {block.text}".strip(), "rows": []}
        case blocks.Bullets():
            return {"type": "bullets", "text": "", "rows": [[line] for line in block.lines]}
        case blocks.Offers():
            return {"type": "bullets", "text": "", "rows": [[offer.text] for offer in block.offers]}
        case blocks.DefinitionList():
            return {"type": "facts", "text": "", "rows": block.rows}
        case blocks.Table():
            return {"type": "table", "text": block.caption, "rows": [block.head, *(row.cells for row in block.rows)]}
    return None


def _study(result: SourceResult, study: BoundStudy) -> Data:
    return {
        "method": study.method.key,
        "input": study.data,
        "follows_source": study.data.follows_source,
        "is_counted": study in result.studies_behind(result.decided),
        "is_pending": study.method.is_pending(study.data),
    }


class MethodList(View):
    @operation("list_methods", page_of(MethodInfo))
    def get(self) -> Any:
        """List the methods that can be applied at a project's source, with the input of each."""
        return [
            {name: getattr(method, name) for name in ("key", "name", "question", "publication", "runs_as_job")}
            | {
                "source_types": [name for name, entry in SOURCE_TYPES.items() if key in entry.methods],
                "makes_curves": bool(method.origin),
                "input_schema": study_input.json_schema(method.input),
                "example": method.example,
            }
            for key, method in METHODS.items()
        ]


class _Studies(SituationView):
    def result(self) -> SourceResult:
        """Read it afresh at each call, since an action may have changed it."""
        return result_of(self.get_related(self.project.sources, "source"))

    def method(self, result: SourceResult) -> Method:
        if not (method := METHODS[self.path_choice("study", METHODS)]).applies_to(result.source):
            raise Http404
        return method

    def study(self) -> tuple[SourceResult, BoundStudy]:
        method = self.method(result := self.result())
        return result, or_not_entered(next((study for study in result.studies if study.method is method), None))


class StudyList(_Studies):
    @operation("list_studies", page_of(Study))
    def get(self) -> Any:
        """List the methods that have input at a source.

        A source with a model or an LPG throughput in its `details` gets its study by itself.
        """
        result = self.result()
        return [_study(result, study) for study in result.studies]


class StudyDetail(_Studies):
    @operation("get_study", Study)
    def get(self) -> Any:
        """Read a method's input."""
        return _study(*self.study())

    @operation("change_study", Study)
    def patch(self, data: Data) -> Any:
        """Enter or change a method's input.

        The contours and curves that a method takes from the source are set there. A method that makes curves supplies
        them if the source has none. The example is for `hand-method`, and `methods` gives those of the others.
        """
        method = self.method(result := self.result())
        if data.get("input") or not method.has_input(result.source):
            changed = study_input.changed_input(method, result.context, data.get("input", {}))
            actions.save_study(self.user, method, self.get_related(self.project.sources, "source"), changed)
        return _study(*self.study())

    @operation("delete_study")
    def delete(self) -> None:
        """Delete a method's input, with the curves that it made. The source's own details then count again."""
        _result, study = self.study()
        actions.delete_study(self.user, study.method, self.get_related(self.project.sources, "source"))


class RunView(_Studies):
    @operation("run_study", Run)
    def post(self) -> Any:
        """Get the job that calculates what is out of date.

        A change starts that job by itself. This gives it, or starts it again if it has failed or was cancelled.
        """
        return {"job": self.study()[1].method.start_job(self.user, self.project)}


class UseView(_Studies):
    @operation("use_study", Study)
    def post(self) -> Any:
        """Replace the curves of the baseline and the project situation by this method's."""
        result, study = self.study()
        if not study.method.origin:
            raise Refused(_("This result cannot serve as the source's FN curves."))
        actions.use_for_curves(self.user, study.method, result.source)
        return _study(*self.study())


class ResultView(_Studies):
    @operation("get_study_result", StudyResult, query=[SITUATION])
    def get(self) -> Any:
        """Read a method's verdict with its caveats, its curve and its working."""
        (result, study), situation = self.study(), self.situation(with_baseline=True)
        verdict = study.verdict(situation)
        curve = None if verdict.is_blocked else study.method.curves(study.context, study.data, [situation])[0]
        return {
            "situation_id": situation.pk,
            "is_counted": study in result.studies_behind(situation),
            "verdict": verdict,
            "curve": curve and vars(curve) | {"figures": assess(result.source.kind, curve)},
            "expected_deaths": None if verdict.is_blocked else study.expected_deaths(situation),
            "working": filter(None, (_working(block) for block in study.result(situation) if block != verdict)),
            "unconfirmed": [str(value) for value in study.references() if not value.confirmed],
        }
