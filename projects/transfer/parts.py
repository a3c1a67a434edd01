"""What a project consists of. Export, import and copy all follow this one description.

The names here are those in the file, and a released file must go on opening: see docs/project-files.md.
"""

import json
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any

from django.db import models
from django.utils.functional import cached_property

from calculations import threshold
from projects.advice.models import DeletedSource, ProposedScores, Review, Scores, Signature, Special
from projects.common.quantities import Quantity
from projects.dossiers.actions import MAX_ALTERNATIVES
from projects.dossiers.models import Event, Participant, Project, Renewal, Situation
from projects.jobs.models import Job, Reading, Upload
from projects.law.topics import TOPICS
from projects.measures.actions import MAX_CHOICES
from projects.measures.models import MeasuresAlternative, PlanMeasure
from projects.mkba.actions import MAX_MEASURES
from projects.mkba.categories import CATEGORIES
from projects.mkba.models import Analysis, Decision, Effects, Measure
from projects.monitoring.models import Level, UsedValue
from projects.nearby.models import Search
from projects.regions.vocabulary import ScenarioType
from projects.reports.models import (
    Answer,
    Bundle,
    DesignationChoice,
    Edition,
    Format,
    Justification,
    Logo,
    OptionalChapter,
    Piece,
    Report,
    ReportFile,
    ReportSettings,
)
from projects.room.models import RoomMap
from projects.sources.actions import MAX_SOURCES
from projects.sources.models import FnCurve, Source, Statement
from projects.studies.methods import METHODS
from projects.studies.models import SpatialResult, Study
from projects.surroundings.actions import MAX_AREAS, MAX_OBJECTS
from projects.surroundings.downloads import MOST_OBJECTS
from projects.surroundings.models import Area, Coverage, IncompleteDownload, PopulationObject, Surroundings
from projects.transfer import checks, fields, json_fields, rules
from projects.transfer.fields import Codec
from projects.transfer.models import UncheckedScores

MAX_SITUATIONS = MAX_ALTERNATIVES + 2
MAX_REPORTS = 100
MAX_HISTORY = 100_000


@dataclass(frozen=True, eq=False)
class Part:
    name: str
    model: Any
    max_rows: int
    fields: str
    left_out: str = ""  # These fields are worked out again, or hold only on one installation.
    codecs: Mapping[str, Codec] = field(default_factory=dict)  # Most fields need none.
    key: str = ""  # If other parts refer to its rows, their keys start with this.
    rule: Callable[[Any], None] = lambda row: None
    initial: Mapping[str, Any] = field(default_factory=dict)  # A field that is left out starts with this value.
    per_file: int = 0  # A large part has files of its own, of so many rows.
    is_copied: bool = True

    @property
    def to_project(self) -> str:
        """Return the lookup from a row to its project. It goes through the part that the first column refers to."""
        if self.model is Project:
            return "pk"
        if hasattr(self.model, "project_id"):
            return "project"
        parent = self.model._meta.get_field(self.fields.split()[0])
        return next(f"{parent.name}__{part.to_project}" for part in PARTS if part.model is parent.related_model)

    def _codec(self, name: str) -> Codec:
        model_field = self.model._meta.get_field(name)
        if name in self.codecs:
            return self.codecs[name]
        if model_field.is_relation:
            model = model_field.related_model
            return fields.References(model) if model_field.many_to_many else fields.Reference(model, model_field.null)
        return (fields.Time if isinstance(model_field, models.DateField) else Codec)(checks.of_field(model_field))

    @cached_property
    def columns(self) -> dict[str, Codec]:
        return {name: self._codec(name) for name in self.fields.split()}

    def defaults(self) -> dict[str, Any]:
        """Return what a file would hold for each field that has a default or may be empty."""
        defaults = {}
        for name, codec in self.columns.items():
            model_field = self.model._meta.get_field(name)
            if model_field.has_default() or model_field.null or model_field.blank:
                default = () if model_field.many_to_many else model_field.get_default()
                defaults[name] = codec.write_all([default], fields.Links())[0]
        return json.loads(json.dumps(defaults))

    def named(self, kind: type[Codec]) -> list[str]:
        return [name for name, codec in self.columns.items() if isinstance(codec, kind)]


_POLYGONS = ("POLYGON", "MULTIPOLYGON")
_CLASSES = {key: checks.one_of(range(len(values))) for key, values in threshold.CLASS_VALUES.items()}
_AMOUNT = Codec(checks.optional(checks.number(Quantity(high=1e7))))  # A file of population may give as much.
_BATCH = Codec(checks.pattern("[-a-zA-Z0-9_]{0,16}"))
_COUNT = checks.number(Quantity(high=MOST_OBJECTS, whole=True))
_NOTES = {category.key: checks.text() for category in CATEGORIES}

PROJECT = Part(
    "project",
    Project,
    1,
    "name case_number decision regime municipality description",
    "changed advice_asked settings_seen archived revision region_code search_text first_answer",
    {"municipality": Codec(checks.text(6))},
)

# Each refers only to those before it.
PARTS = (
    Part(
        "situations",
        Situation,
        MAX_SITUATIONS,
        "kind name description",
        codecs={"name": Codec(checks.text(60))},
        key="alternative",
        rule=rules.situation,
    ),
    Part(
        "sources",
        Source,
        MAX_SOURCES,
        """name type orientation description address x y pr_5 pr_6 pr_7 pr_8 influence_distance fire_distance
        explosion_distance toxic_distance standard shape register_id details no_curve_reason exception""",
        codecs={"shape": fields.Shape("LINESTRING", "MULTILINESTRING", *_POLYGONS, null=True), "details": Codec()},
        key="source",
        rule=rules.source,
    ),
    Part(
        "statements",
        Statement,
        MAX_SOURCES * 100,
        "source caveat reason",
        codecs={"caveat": Codec(checks.pattern("[a-z_]{1,29}-[0-9a-f]{10}"))},
    ),
    Part(
        "curves",
        FnCurve,
        MAX_SOURCES * MAX_SITUATIONS,
        "source situation origin shape points basis f_factor n_factor",
        "pending",
        {"points": Codec(json_fields.POINTS)},
        rule=rules.curve,
    ),
    Part(
        "areas",
        Area,
        MAX_AREAS,
        "kind source name origin shape batch",
        codecs={"shape": fields.Shape(*_POLYGONS), "batch": _BATCH},
        rule=rules.area,
    ),
    Part(
        "population",
        PopulationObject,
        MAX_OBJECTS,
        """name use vulnerability self_reliant presence dwellings residents floor_area pupils density day night
        origin origin_date batch register_id shape exception""",
        "is_given area_m2 x0 y0 x1 y1 fingerprint",
        {
            **dict.fromkeys(("dwellings", "residents", "floor_area", "pupils", "density", "day", "night"), _AMOUNT),
            "presence": fields.Presence(),
            "batch": _BATCH,
            "shape": fields.Shape("POINT", *_POLYGONS),
        },
        per_file=10_000,
    ),
    Part(
        "coverage",
        Coverage,
        MAX_AREAS,
        "batch shape",
        codecs={"batch": Codec(checks.pattern("[-a-zA-Z0-9_]{1,16}")), "shape": fields.Shape(*_POLYGONS)},
    ),
    Part(
        "incomplete_downloads",
        IncompleteDownload,
        MAX_AREAS,
        "subject origin held total batch sources completed_by",
        codecs={
            "held": Codec(_COUNT),
            "total": Codec(checks.optional(_COUNT)),
            "batch": _BATCH,
            "completed_by": _BATCH,
        },
    ),
    Part(
        "searches",
        Search,
        len(Search.Register),
        "register time radius sources shape",
        "entries",
        {"sources": Codec(json_fields.FOUND_SOURCES), "shape": fields.Shape(*_POLYGONS)},
    ),
    Part(
        "studies",
        Study,
        MAX_SOURCES * len(METHODS),
        "source method data",
        "measured measured_on",
        {"method": Codec(checks.one_of(METHODS)), "data": fields.StudyData(checks.TIDY_JSON)},
        rule=rules.study,
    ),
    Part(
        "room_map",
        RoomMap,
        1,
        "options",
        "job_number checksum bands plots is_exceeded",
        {"options": fields.RoomOptions()},
        rule=rules.room_map,
        initial={"job_number": 0, "bands": [], "plots": [], "is_exceeded": False},
    ),
    Part(
        "reviews",
        Review,
        MAX_SOURCES,
        "source scenario_types special note",
        "state reply outcome measures draft",
        {
            "scenario_types": Codec(checks.some_of(ScenarioType.values)),
            "special": Codec(checks.some_of(Special.values)),
        },
        key="review",
    ),
    Part(
        "scores",
        Scores,
        MAX_SOURCES * len(ScenarioType),
        "review scenario_type z b ic bc one_route z_reason b_reason ic_reason bc_reason",
        codecs={key: Codec(check) for key, check in _CLASSES.items()},
        rule=rules.scores,
    ),
    Part(
        "proposed_scores",
        ProposedScores,
        MAX_SOURCES * MAX_ALTERNATIVES * len(ScenarioType),
        "review situation scenario_type z b ic bc",
        codecs={key: Codec(checks.optional(check)) for key, check in _CLASSES.items()},
        rule=rules.proposal,
    ),
    Part(
        "deleted_sources",
        DeletedSource,
        MAX_HISTORY,
        "name time outcome advice words",
        "is_imported",
        {"words": Codec(json_fields.DESCRIPTIONS)},
        initial={"is_imported": True},
    ),
    Part(
        "plan_measures",
        PlanMeasure,
        MAX_CHOICES,
        "key name is_taken amount reason",
        codecs={"key": Codec(checks.pattern("[-a-z0-9]{1,60}"))},
        rule=rules.plan_measure,
    ),
    Part("measures_alternative", MeasuresAlternative, 1, "situation", rule=rules.measures_alternative),
    Part("mkba_decision", Decision, 1, "choice reason advised"),
    Part(
        "mkba",
        Analysis,
        1,
        "base_year horizon_years discount_percent response_way damage_way economy_way land_way liveability_way",
        key="mkba",
    ),
    Part(
        "measures",
        Measure,
        MAX_MEASURES,
        """name description sources investment annual residual_percent avoids_costs avoided_investment avoided_annual
        catalogue_key""",
        key="measure",
        rule=rules.measure,
    ),
    Part(
        "effects",
        Effects,
        MAX_SITUATIONS,
        """analysis situation measures response_investment response_annual response_score deaths_per_year t1_per_year
        t2_per_year damage_annual damage_score turnover_change jobs_change turnover_score jobs_score image_score
        contour_area contour_value influence_area influence_value noise_score air_score access_score quality_score
        other_score disruption_score notes""",
        codecs={"notes": Codec(checks.record(_NOTES, may_lack=_NOTES))},
    ),
    Part("justification", Justification, 1, "chosen reasoning conclusion uses_drafts"),
    Part("designations", DesignationChoice, len(DesignationChoice.KINDS), "kind extent distance reason"),
    Part(
        "checklist",
        Answer,
        len(TOPICS),
        "topic text basis replaces_draft",
        codecs={"topic": Codec(checks.one_of(TOPICS))},
    ),
    Part(
        "report_settings",
        ReportSettings,
        1,
        "edition left_out",
        codecs={"left_out": Codec(checks.some_of(OptionalChapter.values))},
    ),
    Part("logo", Logo, 1, "png", codecs={"png": fields.Attachment()}, rule=rules.logo),
    Part(
        "reports",
        Report,
        MAX_REPORTS,
        "number name time grisk_version document data checksum",
        "user bundle",
        {
            "number": Codec(checks.one_of(range(1, 10_000))),
            "document": Codec(json_fields.REPORT),
            "data": fields.ReportDataCodec(),
            "checksum": Codec(checks.pattern("[0-9a-f]{64}")),
        },
        key="report",
        per_file=1,
        is_copied=False,
    ),
    Part(
        "report_files",
        ReportFile,
        MAX_REPORTS * len(Edition) * len(Format),
        "report edition format content",
        "sha256",
        {"content": fields.Attachment()},
        rule=rules.report_file,
        is_copied=False,
    ),
    Part(
        "history",
        Event,
        MAX_HISTORY,
        "time name words",
        "user as_planner",
        {"words": Codec(json_fields.WORDS)},
        initial={"as_planner": False},
        per_file=10_000,
        is_copied=False,
    ),
)

# These belong to a project too, but are no part of its file.
LEFT_OUT = {
    Participant: "accounts hold on one installation only",
    Signature: "it goes in as a line of the history",
    Job: "a passing task",
    Upload: "a passing file",
    Reading: "a passing file",
    Surroundings: "worked out again",
    SpatialResult: "worked out again",
    Level: "worked out again",
    UsedValue: "worked out again",
    Renewal: "an export renews the project first",
    Bundle: "a version goes in whole",
    Piece: "a version goes in whole",
    UncheckedScores: "set by every import",
}
