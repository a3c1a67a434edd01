"""What a method provides. The pages, the sign-off and the report are the same for all of them."""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any, ClassVar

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
from projects.common.rows import Document, RowsForm
from projects.common.verdicts import Caveat
from projects.dossiers.models import Situation
from projects.regions.models import Region
from projects.sources.models import Source
from projects.sources.types import SOURCE_TYPES
from projects.surroundings.project_map import ProjectMap


@dataclass(frozen=True)
class StudyContext:
    """Where a method is applied: at a project's source, or in a try that is saved nowhere."""

    source: Source
    situations: Sequence[Situation]
    region: Region
    project_map: ProjectMap | None = None  # A try has none.
    may_edit: bool = False  # whether a result may link to forms

    @classmethod
    def of(
        cls, source: Source, situations: Sequence[Situation] = (), project_map: ProjectMap | None = None
    ) -> "StudyContext":
        project = source.project
        return cls(
            source, situations or list(project.situations.all()), project.region, project_map or ProjectMap(project)
        )

    def url(self, name: str, *args: object) -> str:
        """The address of one of the source's pages. A try has none."""
        return "" if self.is_try else self.source.project.url(name, self.source.pk, *args)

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
        """The plan and the alternatives."""
        return [situation for situation in self.situations if situation.kind != Situation.Kind.BASELINE]


class StudyForm(RowsForm):
    def __init__(self, data: Any, context: StudyContext, start: Document, stored: LabelledPairs) -> None:
        self.context = context
        self.guarded = not context.is_try
        super().__init__(data, start, stored)

    def map_field(self, label: StrOrPromise, hint: StrOrPromise) -> forms.Field:
        widget = forms.CheckboxInput({"value": "True"})
        return forms.BooleanField(label=label, help_text=hint, required=False, widget=widget)

    def clean_from_map(self) -> bool:
        if self.cleaned_data["from_map"] and self.context.source.centre is None:
            raise ValidationError(_("Place the source on the map first."))
        return self.cleaned_data["from_map"]


class Method(ABC):
    key: ClassVar[str]
    name: ClassVar[StrOrPromise]
    question: ClassVar[StrOrPromise]
    publication: ClassVar[str]
    form: ClassVar[type[StudyForm]]
    example: ClassVar[Document | None] = None  # the publication's; with one, the method can be tried
    origin: ClassVar[str] = ""  # of the curves that it makes, if any
    is_signed_for: ClassVar[bool] = True
    is_quick_to_measure: ClassVar[bool] = False  # then it measures after every change
    runs_as_job: ClassVar[bool] = False  # of the kind that its key names

    def situations_shown(self, context: StudyContext) -> Sequence[Situation]:
        """Those for which the result can differ."""
        return context.situations

    def applies_to(self, source: Source) -> bool:
        return self.key in source.source_type.methods

    @property
    def type_for_try(self) -> str:
        return next(key for key, source_type in SOURCE_TYPES.items() if self.key in source_type.methods)

    def stored(self, source: Source) -> Document | None:
        """None also where the source has become of a type that the method is not for."""
        if not source.pk or not self.applies_to(source):
            return None
        own = (study for study in source.studies.all() if study.method == self.key)
        return next((study.data | {"map": study.measured} for study in own), None)

    def has_input(self, source: Source) -> bool:
        return self.stored(source) is not None

    def load(self, context: StudyContext) -> Document | None:
        """What is stored, completed with what the source itself holds."""
        return self.stored(context.source)

    def measure(self, context: StudyContext, data: Document) -> Any:
        """What the method takes from the map, as plain data. It is kept up to date under `map` in the document."""
        return None

    def store_in_source(self, user: User, source: Source, data: Document) -> Document:
        """The reverse of `load`. Returns what is left for the study."""
        return data

    def contradictions(self, context: StudyContext, data: Document, situation: Situation) -> list[str]:
        """Between this input and the source's. They stand in the way of finalising."""
        return []

    @abstractmethod
    def blank(self, context: StudyContext) -> Document: ...

    @abstractmethod
    def is_complete(self, context: StudyContext, data: Document) -> bool:
        """Only what `blank` gives can be incomplete."""

    @abstractmethod
    def describe(self, context: StudyContext, data: Document) -> LabelledPairs:
        """All input, in words."""

    @abstractmethod
    def finding(self, context: StudyContext, data: Document, focus: Situation) -> Notice:
        """The outcome in a sentence, before its caveats. This and the functions below may raise InputError."""

    @abstractmethod
    def details(self, context: StudyContext, data: Document, focus: Situation, level: int) -> list[Block]:
        """What follows the verdict. It is not shown while a caveat blocks."""

    def caveats(self, context: StudyContext, data: Document, situation: Situation) -> Iterable[Caveat]:
        """What is missing or assumed in the method's own input."""
        return ()

    def reach(self, context: StudyContext, data: Document, situation: Situation) -> BaseGeometry | None:
        """Where people matter to the result, if the source is on the map."""
        return None

    def counted_area(self, context: StudyContext, data: Document, situation: Situation) -> BaseGeometry | None:
        """Where the method takes the existing population from the map, which must then be complete there."""
        return None

    def uses_baseline_curve(self, data: Document) -> bool:
        """Then the caveats of that curve hold for this result too."""
        return False

    def tests_plan(self, context: StudyContext, data: Document, situation: Situation) -> bool:
        """False where the input holds nothing of the plan, so that the result cannot judge the source."""
        return True

    def preview(self, context: StudyContext, data: Document) -> list[Block] | None:
        """What stands beside the form in place of the result, if that takes too long to work out."""
        return None

    def before_supplying_curves(self, source: Source, data: Document) -> Document:
        """The input, with whatever must be kept of the curves that are about to be replaced."""
        return data

    def references(self, context: StudyContext, data: Document) -> list[Reference]:
        """The reference values that the result uses."""
        return []

    def signed(self, context: StudyContext, data: Document) -> Any:
        """What the fire service's signature covers, as plain data, or None."""
        return None

    def describe_signed(self, signed: Any) -> LabelledPairs:
        return []

    def expected_deaths(self, context: StudyContext, data: Document, situation: Situation) -> float | None:
        """For a method that judges a source without making a curve."""
        return None

    def curves(self, context: StudyContext, data: Document, situations: Sequence[Situation]) -> list[Curve | None]:
        return [None] * len(situations)

    def curves_of(self, source: Source, situations: Sequence[Situation]) -> list[Curve | None]:
        context = StudyContext.of(source)
        try:
            return self.curves(context, data, situations) if (data := self.load(context)) else [None] * len(situations)
        except InputError:
            return [None] * len(situations)
