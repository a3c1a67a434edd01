"""What the upload pages show and ask for population and shapes."""

from collections.abc import Mapping, Sequence
from typing import Any, TypeVar

from django import forms
from django.utils import timezone
from django.utils.text import format_lazy
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from projects.accounts.models import User
from projects.common.blocks import Block, Notice
from projects.common.quantities import METRES, NumberField
from projects.dossiers.models import Project
from projects.dossiers.presence import EXISTING, PLANNED, PresenceField
from projects.jobs import actions as jobs
from projects.jobs.forms import Fields
from projects.jobs.importing import Importer
from projects.jobs.models import Job, Upload
from projects.jobs.readings import Answers, Checked, LargeReader
from projects.law.zones import AreaKind
from projects.sources.types import SOURCE_TYPES, type_choices
from projects.surroundings import downloads
from projects.surroundings.downloads import Subject
from projects.surroundings.forms import DateField
from projects.surroundings.importing import handlers, results
from projects.surroundings.importing.storing import AS_IN_FILE, fitting
from projects.surroundings.population import IS_NEW
from projects.surroundings.readers.geometry import Shape
from projects.surroundings.registered import search_area
from projects.surroundings.uses import NewObject

T = TypeVar("T")


def completing_field(project: Project, *subjects: str) -> Fields:
    earlier = [
        (download.pk, download.origin) for download in downloads.still_open(project) if download.subject in subjects
    ]
    field = forms.MultipleChoiceField(
        label=_("This file holds the rest of an incomplete download"),
        choices=earlier,
        required=False,
        widget=forms.CheckboxSelectMultiple,
    )
    return {"completes": field} if earlier else {}


class _MapImporter(Importer[T]):
    """From step 1, the pages are about the plan and lead back to it."""

    reader: LargeReader[T]
    page: str
    back_page: str

    def __init__(self, user: User, project: Project, is_for_plan: bool) -> None:
        self.is_for_plan, self.reading_job = is_for_plan, self.reader.job_kind
        self.query = "?for=plan" if is_for_plan else ""
        super().__init__(user, project, project.url(self.page), project.url("plan" if is_for_plan else self.back_page))

    def check(self, upload: Upload, answers: Answers) -> Checked[T]:
        return self.reader.check(upload, answers)

    def findings(self, checked: Checked[T]) -> list[Block]:
        return results.findings(self.project, checked.overview, checked.reading.incomplete)

    def understood(self, checked: Checked[T]) -> list[Block]:
        return results.details(self.project, checked.overview)

    def _start(self, kind: str, checked: Checked[T], given: dict[str, Any]) -> Job:
        upload = checked.upload
        given = given | {"answers": checked.answers, "check_url": f"{self.url}{upload.pk}/{self.query}"}
        title = format_lazy("{}: {}", self.title, upload)
        return jobs.start(self.user, self.project, kind, title, self.back, input=given, upload=upload)


class PopulationImporter(_MapImporter[NewObject]):
    title = _("Import population")
    intro = _(
        "A table with coordinates (CSV, Excel, ODS), or a GIS file: GeoJSON, Esri JSON, a GeoPackage, a zipped "
        "Shapefile, GML, KML or KMZ. Extracts of the BAG and squares of the CBS can be used as they come."
    )
    reader, page, back_page = handlers.POPULATION, "population_import", "population"

    def __init__(self, user: User, project: Project, is_for_plan: bool) -> None:
        super().__init__(user, project, is_for_plan)
        if self.is_for_plan:
            self.title = _("Import buildings")
            self.intro = _(
                "The bouwvlakken or functions of a plan (IMRO or STOP), an architect's DXF, buildings from the BGT, "
                "another GIS file, or a table with coordinates. You choose the layer on the next page."
            )

    def findings(self, checked: Checked[NewObject]) -> list[Block]:
        blocks, present = super().findings(checked), self.project.population
        if self.is_for_plan and "default_use" in checked.answers:
            text = gettext("After storing, open each building in step 1 and check its dwellings or its floor area.")
            blocks.append(Notice(text, "warning", gettext("An outline does not tell how many people stay in it.")))
        if (present.filter(IS_NEW) if self.is_for_plan else present).exists():
            text = gettext(
                "The project already has a population. People who are in both count twice, BAG objects aside."
            )
            blocks.append(Notice(text))
        return blocks

    def fields(self, checked: Checked[NewObject]) -> Fields:
        presence = PLANNED if self.is_for_plan else EXISTING
        fields: Fields = {"situations": PresenceField(list(self.project.situations.all()), presence)}
        if not (self.is_for_plan or checked.reading.incomplete):
            fields["is_complete"] = forms.BooleanField(
                label=_("This file holds everyone who now stays in the area that it spans"),
                help_text=_("Tick this for an extract of the BAG or the CBS. Otherwise grisk asks about the others."),
                required=False,
            )
        fields |= completing_field(self.project, Subject.POPULATION)
        origin = forms.CharField(label=_("Where the figures come from"), max_length=200, initial=str(checked.upload))
        fields |= {
            "origin": origin,
            "origin_date": DateField(label=_("Date of the figures"), initial=timezone.localdate()),
        }
        if not self.is_for_plan:
            hint = _("For a large file: keep only the rectangle that reaches this far around the plan and the sources.")
            fields["reach"] = NumberField(METRES, label=_("Only within"), help_text=hint, required=False)
        return fields

    def store(self, checked: Checked[NewObject], given: dict[str, Any]) -> Job:
        reach = given.pop("reach", None)
        given["within"] = None if reach is None else search_area(self.project, reach).bounds
        given["origin_date"] = given["origin_date"].isoformat()
        return self._start("population", checked, given)


class ShapeImporter(_MapImporter[Shape]):
    title = _("Import contours, routes or plan areas")
    intro = _(
        "A plan (IMRO or STOP), the BGT, the cadastral map, a DXF, KML or KMZ, GeoJSON, Esri JSON, a GeoPackage, a "
        "zipped Shapefile, other GML, or a table with WKT or coordinates. You choose the layer on the next page."
    )
    reader, page, back_page = handlers.SHAPES, "shape_import", "map"

    def __init__(self, user: User, project: Project, is_for_plan: bool) -> None:
        super().__init__(user, project, is_for_plan)
        if self.is_for_plan:
            self.title = _("Import an outline")

    def findings(self, checked: Checked[Shape]) -> list[Block]:
        blocks = super().findings(checked)
        if self.is_for_plan and self.project.areas.filter(kind=AreaKind.PLAN).exists():
            blocks.append(
                Notice(gettext("The project already has a plan area, which stays. You can delete it on the map."))
            )
        return blocks

    def fields(self, checked: Checked[Shape]) -> Fields:
        kinds = checked.overview["kinds"]
        areas = [(AS_IN_FILE, gettext("The kinds of area that the file names"))] if kinds else []
        types = [(f"new {value}", label) for value, label in type_choices() if SOURCE_TYPES[value].orientation]
        choices = [
            ("", gettext("Choose…")),
            (gettext("Areas"), [*areas, *AreaKind.choices]),
            (gettext("The risk source chosen below"), [("place", gettext("Its route, site or centre"))]),
            (gettext("A new risk source for each shape"), types),
        ]
        likely = AS_IN_FILE if kinds else AreaKind.PLAN.value if self.is_for_plan else ""
        if {shape.kind for shape in checked.reading.items} == {AreaKind.PLAN}:
            likely = AreaKind.PLAN.value
        known = [("", gettext("None")), *self.project.sources.values_list("pk", "name")]
        return {
            "target": forms.ChoiceField(label=_("Store them as"), choices=choices, initial=likely),
            "source": forms.TypedChoiceField(
                label=_("Risk source"), choices=known, coerce=int, empty_value=None, required=False
            ),
            "skip": forms.BooleanField(label=_("Leave out the shapes that do not fit"), required=False),
            **completing_field(self.project, Subject.SHAPES, Subject.SOURCES),
            "origin": forms.CharField(label=_("Where it comes from"), max_length=200, initial=str(checked.upload)),
        }

    def asked_when(self) -> Mapping[str, tuple[str, Sequence[str]]]:
        return {
            "source": ("target", [AS_IN_FILE, "place", *(kind for kind in AreaKind.values if kind != AreaKind.PLAN)])
        }

    def store(self, checked: Checked[Shape], given: dict[str, Any]) -> Job:
        if checked.reading.items:  # Of a large file, the job tells which shapes do not fit.
            fitting(self.project, checked.reading.items, given)
        return self._start("shapes", checked, given)
