"""What a method provides. The pages, the sign-off and the report are the same for all of them."""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, ClassVar, Generic, TypeVar

from django import forms
from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _
from django_stubs_ext import StrOrPromise
from shapely.geometry.base import BaseGeometry

from calculations.checks import InputError
from calculations.curves import Curve
from projects.accounts.models import User
from projects.common.blocks import Block, Notice
from projects.common.descriptions import LabelledPairs
from projects.common.references import Reference
from projects.common.rows import RowsForm
from projects.common.verdicts import Caveat
from projects.dossiers.models import Project, Situation
from projects.jobs.models import Job
from projects.regions.models import Region
from projects.sources.models import Source
from projects.sources.types import SOURCE_TYPES
from projects.studies.accident import Accident
from projects.studies.inputs import MapData, StudyInput, StudyModel
from projects.studies.models import Study
from projects.studies.upper_bound import UpperBound
from projects.surroundings.project_map import ProjectMap

T = TypeVar("T", bound=StudyInput)


@dataclass(frozen=True)
class StudyContext:
    """Where a method is applied: at a project's source, or in a try that is saved nowhere."""

    source: Source
    situations: Sequence[Situation]
    region: Region
    project_map: ProjectMap | None = None  # A try has none.
    may_edit: bool = False  # If so, a result may link to forms.

    @classmethod
    def of(
        cls, source: Source, situations: Sequence[Situation] = (), project_map: ProjectMap | None = None
    ) -> "StudyContext":
        project = source.project
        situations = situations or list(project.situations.all())
        return cls(source, situations, project.region, project_map or ProjectMap(project))

    def url(self, name: str, *args: object) -> str:
        """Return the address of one of the source's pages. A try has none."""
        return "" if self.is_try else self.source.project.url(name, self.source.pk, *args)

    def change_input(self, method_key: str) -> tuple[str, str]:
        """Return the remedy and the address of a caveat that the method's form resolves."""
        url = self.url("study_edit", method_key)
        return _("Change the input") if url else "", url

    @property
    def is_try(self) -> bool:
        return self.source.pk is None

    @property
    def has_map(self) -> bool:
        return not self.is_try and self.source.geometry is not None and self.source.project.population.exists()

    @property
    def baseline(self) -> Situation:
        return next(situation for situation in self.situations if situation.kind == Situation.Kind.BASELINE)

    @property
    def plan(self) -> Situation:
        return next(situation for situation in self.situations if situation.kind == Situation.Kind.PLAN)

    @property
    def with_decision(self) -> list[Situation]:
        """Return the plan and the alternatives."""
        return [situation for situation in self.situations if situation.kind != Situation.Kind.BASELINE]


class StudyForm(RowsForm, Generic[T]):
    """It shows the input `start`. Once it is valid, `cleaned_input` holds the new input."""

    cleaned_input: T

    def __init__(self, data: Any, context: StudyContext, start: T, stored: LabelledPairs) -> None:
        self.context, self.start = context, start
        self.guarded = not context.is_try
        super().__init__(data, dict(start), stored)

    def clean(self) -> None:
        """This serves a form whose fields are those of its model."""
        if not self.errors:
            self.cleaned_input = self.start.replace(**self.cleaned_data)
            self.clean_part(self.cleaned_input)

    def clean_part(self, part: StudyModel, prefix: str = "", field_names: Mapping[str, str] = {}) -> None:
        """Show a fault across the part's fields at the form field that has this prefix and the field's name."""
        try:
            part.clean()
        except InputError as error:
            self.refuse(prefix + field_names.get(error.field, error.field), error)

    def map_field(self, label: StrOrPromise, hint: StrOrPromise) -> forms.Field:
        widget = forms.CheckboxInput({"value": "True"})
        return forms.BooleanField(label=label, help_text=hint, required=False, widget=widget)

    def clean_from_map(self) -> bool:
        if self.cleaned_data["from_map"] and self.context.source.centre is None:
            raise ValidationError(_("Place the source on the map first."))
        return self.cleaned_data["from_map"]


class Method(ABC, Generic[T]):
    """A package in `projects.studies` has a subclass in its `method.py`, and names an instance METHOD."""

    input: type[T]
    form: type[StudyForm[T]]
    example: T | None = None  # This is the publication's. With one, the method can be tried without a project.
    key: ClassVar[str]
    name: ClassVar[StrOrPromise]
    question: ClassVar[StrOrPromise]
    publication: ClassVar[str]
    appendix_text: ClassVar[StrOrPromise] = ""  # The report explains the method with this.
    position: ClassVar[int] = 100  # Lists of methods are in this order.
    help_screens: ClassVar[dict[str, str]]  # This and the next are laid out as in `projects/help/places.py`.
    help_fields: ClassVar[dict[str, dict[str, str]]] = {}
    origin: ClassVar[str] = ""  # A method that makes curves stores them with this origin, of at most 12 characters.
    origin_label: ClassVar[StrOrPromise] = ""
    is_indicative: ClassVar[bool] = False
    is_signed_for: ClassVar[bool] = True
    is_quick_to_measure: ClassVar[bool] = False  # If so, it measures after every change.
    runs_as_job: ClassVar[bool] = False  # The kind of that job is the method's key.
    offers_url_name: ClassVar[str] = ""  # The buttons of an Offers block in the result post to this view.

    def ready(self) -> None:
        """Connect whatever else the method needs, such as a job's handler. This runs once, when Django starts."""

    def situations_shown(self, context: StudyContext) -> Sequence[Situation]:
        """Return the situations for which the result can differ."""
        return context.situations

    def applies_to(self, source: Source) -> bool:
        return self.key in source.source_type.methods

    @property
    def type_for_try(self) -> str:
        return next(key for key, source_type in SOURCE_TYPES.items() if self.key in source_type.methods)

    def _study(self, source: Source) -> Study | None:
        """A source that has become of a type that the method is not for counts as having none."""
        studies = source.studies.all() if source.pk and self.applies_to(source) else ()
        return next((study for study in studies if study.method == self.key), None)

    def has_input(self, source: Source) -> bool:
        return self._study(source) is not None

    def load(self, context: StudyContext) -> T | None:
        """Return what is stored, completed with what was measured and what the source itself holds."""
        study = self._study(context.source)
        return self.input.model_validate(study.data | {"map": study.measured}) if study else None

    def own_input(self, source: Source) -> T | None:
        """Return the input that the source gives by itself, with no form to fill in."""
        return None

    def withholds_curves(self, source: Source, data: T) -> bool:
        """If so, the result cannot become the source's curves."""
        return False

    def measure(self, context: StudyContext, data: T) -> MapData | None:
        """Return what the method takes from the map. It is kept up to date, and loaded as the input's `map`."""
        return None

    def store_in_source(self, user: User, source: Source, data: T) -> None:
        """Save what belongs to the source itself. This is the reverse of `load`."""

    def check_import(self, context: StudyContext, data: T) -> None:
        """Raise an InputError for a fault that shows only with the project's situations at hand."""

    def further_forms(self, context: StudyContext, before: T, data: T) -> dict[str, StudyForm[T]]:
        """Give the forms that check what changed outside the main form, by the path of that part of the input."""
        return {}

    def contradictions(self, context: StudyContext, data: T, situation: Situation) -> list[str]:
        """Say where this input and the source's disagree. That stands in the way of finalising."""
        return []

    def lost_with(self, source: Source, data: T, alternative: Situation) -> Iterable[str]:
        """Say what is lost if the alternative is deleted, besides the rows that exist only there."""
        return ()

    def blank(self, context: StudyContext) -> T:
        return self.input.blank()

    def is_complete(self, context: StudyContext, data: T) -> bool:
        """Only what `blank` gives can be incomplete."""
        return all(value is not None or not self.input.model_fields[name].is_required() for name, value in data)

    def start_job(self, user: User, project: Project) -> Job | None:
        """A method that runs as a job starts it, unless every result is current."""
        return None

    def is_pending(self, data: T) -> bool:
        """Say whether the result still waits for a job."""
        return False

    @abstractmethod
    def describe(self, context: StudyContext, data: T) -> LabelledPairs:
        """Put all input into words. The history records only what shows here."""

    @abstractmethod
    def finding(self, context: StudyContext, data: T, focus: Situation) -> Notice:
        """Give the outcome in a sentence, without caveats. This and the functions below may raise InputError."""

    @abstractmethod
    def details(self, context: StudyContext, data: T, focus: Situation, level: int) -> list[Block]:
        """Give what follows the verdict. It is not shown while a caveat blocks."""

    def caveats(self, context: StudyContext, data: T, situation: Situation) -> Iterable[Caveat]:
        """Say what is missing or assumed in the method's own input."""
        return ()

    def reach(self, context: StudyContext, data: T, situation: Situation) -> BaseGeometry | None:
        """Return where people matter to the result, if the source is on the map."""
        return None

    def counted_area(self, context: StudyContext, data: T, situation: Situation) -> BaseGeometry | None:
        """Return where the method counts the existing population on the map, which must be complete there."""
        return None

    def population_advice(self, context: StudyContext, data: T, situation: Situation) -> str:
        """Say how far single buildings matter, if that is less far than the method counts."""
        return ""

    def uses_baseline_curve(self, data: T) -> bool:
        """If so, the caveats of that curve hold for this result too."""
        return False

    def tests_plan(self, context: StudyContext, data: T, situation: Situation) -> bool:
        """This is false where the input holds nothing of the plan, so that the result cannot judge the source."""
        return True

    def preview(self, context: StudyContext, data: T) -> list[Block] | None:
        """Give what stands beside the form in place of the result, if that takes too long to work out."""
        return None

    def before_supplying_curves(self, source: Source, data: T) -> T:
        """Return the input, with whatever must be kept of the curves that are about to be replaced."""
        return data

    def references(self, context: StudyContext, data: T) -> list[Reference]:
        """Return the reference values that the result uses."""
        return []

    def accidents(self, context: StudyContext, data: T, situation: Situation) -> list[Accident]:
        """Give the worst accident of each scenario."""
        return []

    def gives_only_a_bound(self, source: Source, data: T) -> bool:
        """If so, the method makes no curve, and `upper_bound` tells what it knows."""
        return False

    def upper_bound(self, context: StudyContext, data: T, situation: Situation) -> UpperBound | None:
        return None

    def signed(self, context: StudyContext, data: T) -> Any:
        """Return the results that a signature covers besides the input and the curves, as plain data."""
        return None

    def describe_signed(self, signed: Any) -> LabelledPairs:
        return []

    def expected_deaths(self, context: StudyContext, data: T, situation: Situation) -> float | None:
        """A method that judges a source without making a curve gives this."""
        return None

    def curves(self, context: StudyContext, data: T, situations: Sequence[Situation]) -> list[Curve | None]:
        return [None] * len(situations)

    def curves_of(self, source: Source, situations: Sequence[Situation]) -> list[Curve | None]:
        context = StudyContext.of(source)
        try:
            return self.curves(context, data, situations) if (data := self.load(context)) else [None] * len(situations)
        except InputError:
            return [None] * len(situations)
