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
from projects.common.facts import FactList
from projects.common.rows import Document, RowsForm
from projects.common.verdicts import Caveat
from projects.dossiers.models import Situation
from projects.regions.models import Region
from projects.regions.references import Reference
from projects.sources.models import Source
from projects.surroundings.project_map import ProjectMap


@dataclass(frozen=True)
class Setting:
    """Where a method is applied: at a project's source, or in a try that is saved nowhere."""

    source: Source
    situations: Sequence[Situation]
    region: Region
    project_map: ProjectMap | None = None  # A try has none.
    may_edit: bool = False  # whether a result may link to forms

    @classmethod
    def of(
        cls, source: Source, situations: Sequence[Situation] = (), project_map: ProjectMap | None = None
    ) -> "Setting":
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
        return self.situations[0]

    @property
    def plan(self) -> Situation:
        return self.situations[1]


class StudyForm(RowsForm):
    def __init__(self, data: Any, setting: Setting, start: Document, stored: FactList) -> None:
        self.setting = setting
        self.guarded = not setting.is_try
        super().__init__(data, start, stored)

    def map_field(self, label: StrOrPromise, hint: StrOrPromise) -> forms.Field:
        widget = forms.CheckboxInput({"value": "True"})
        return forms.BooleanField(label=label, help_text=hint, required=False, widget=widget)

    def clean_from_map(self) -> bool:
        if self.cleaned_data["from_map"] and self.setting.source.centre is None:
            raise ValidationError(_("Place the source on the map first."))
        return self.cleaned_data["from_map"]


class Method(ABC):
    key: ClassVar[str]
    name: ClassVar[StrOrPromise]
    question: ClassVar[StrOrPromise]
    publication: ClassVar[str]
    source_types: ClassVar[Sequence[str]]  # a try gets the first
    form: ClassVar[type[StudyForm]]
    example: ClassVar[Document | None] = None  # the publication's; with one, the method can be tried
    origin: ClassVar[str] = ""  # of the curves that it makes, if any
    is_signed_for: ClassVar[bool] = True
    is_quick_to_measure: ClassVar[bool] = False  # then it measures after every change
    runs_as_job: ClassVar[bool] = False  # of the kind that its key names

    def situations_shown(self, setting: Setting) -> Sequence[Situation]:
        """Those for which the result can differ."""
        return setting.situations

    def applies_to(self, source: Source) -> bool:
        return source.type in self.source_types

    def stored(self, source: Source) -> Document | None:
        """None also where the source has become of a type that the method is not for."""
        if not source.pk or not self.applies_to(source):
            return None
        own = (study for study in source.studies.all() if study.method == self.key)
        return next((study.data | {"map": study.measured} for study in own), None)

    def has_input(self, source: Source) -> bool:
        return self.stored(source) is not None

    def load(self, setting: Setting) -> Document | None:
        """What is stored, completed with what the source itself holds."""
        return self.stored(setting.source)

    def measure(self, setting: Setting, data: Document) -> Any:
        """What the method takes from the map, as plain data. It is kept up to date under `map` in the document."""
        return None

    def store_in_source(self, user: User, source: Source, data: Document) -> Document:
        """The reverse of `load`. Returns what is left for the study."""
        return data

    def contradictions(self, setting: Setting, data: Document, situation: Situation) -> list[str]:
        """Between this input and the source's. They stand in the way of finalising."""
        return []

    @abstractmethod
    def blank(self, setting: Setting) -> Document: ...

    @abstractmethod
    def is_complete(self, setting: Setting, data: Document) -> bool:
        """Only what `blank` gives can be incomplete."""

    @abstractmethod
    def facts(self, setting: Setting, data: Document) -> FactList:
        """All input, in words."""

    @abstractmethod
    def finding(self, setting: Setting, data: Document, focus: Situation) -> Notice:
        """The outcome in a sentence, before its caveats. This and the functions below may raise InputError."""

    @abstractmethod
    def details(self, setting: Setting, data: Document, focus: Situation, level: int) -> list[Block]:
        """What follows the verdict. It is not shown while a caveat blocks."""

    def caveats(self, setting: Setting, data: Document, situation: Situation) -> Iterable[Caveat]:
        """What is missing or assumed in the method's own input."""
        return ()

    def reach(self, setting: Setting, data: Document, situation: Situation) -> BaseGeometry | None:
        """Where people matter to the result, if the source is on the map."""
        return None

    def counted_area(self, setting: Setting, data: Document, situation: Situation) -> BaseGeometry | None:
        """Where the method takes the existing population from the map, which must then be complete there."""
        return None

    def uses_baseline_curve(self, data: Document) -> bool:
        """Then the caveats of that curve hold for this result too."""
        return False

    def tests_plan(self, setting: Setting, data: Document, situation: Situation) -> bool:
        """False where the input holds nothing of the plan, so that the result cannot judge the source."""
        return True

    def preview(self, setting: Setting, data: Document) -> list[Block] | None:
        """What stands beside the form in place of the result, if that takes too long to work out."""
        return None

    def before_supplying_curves(self, source: Source, data: Document) -> Document:
        """The input, with whatever must be kept of the curves that are about to be replaced."""
        return data

    def references(self, setting: Setting, data: Document) -> list[Reference]:
        """The reference values that the result uses."""
        return []

    def signed(self, setting: Setting, data: Document) -> Any:
        """What the fire service's signature covers, as plain data, or None."""
        return None

    def signed_facts(self, signed: Any) -> FactList:
        return []

    def expected_deaths(self, setting: Setting, data: Document, situation: Situation) -> float | None:
        """For a method that judges a source without making a curve."""
        return None

    def curves(self, setting: Setting, data: Document, situations: Sequence[Situation]) -> list[Curve | None]:
        return [None] * len(situations)

    def curves_of(self, source: Source, situations: Sequence[Situation]) -> list[Curve | None]:
        setting = Setting.of(source)
        try:
            return self.curves(setting, data, situations) if (data := self.load(setting)) else [None] * len(situations)
        except InputError:
            return [None] * len(situations)
