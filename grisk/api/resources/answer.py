from collections.abc import Collection, Iterator
from typing import Any

from django.utils.translation import gettext as _
from drf_spectacular.utils import OpenApiParameter
from rest_framework.fields import BooleanField, CharField, ChoiceField, FloatField, IntegerField, ListField
from rest_framework.serializers import Serializer

from grisk.api.fields import Boolean, Choice, Id, ListOf, StrictSerializer, Text, refuse, refuse_choice
from grisk.api.geojson import Outline
from grisk.api.pagination import page_of
from grisk.api.resources.population import FeaturePage
from grisk.api.resources.verdicts import Verdict
from grisk.api.views import Data, ProjectView, operation
from projects.dossiers.models import Situation
from projects.law.exceptions import Ground, SourceGround
from projects.law.zones import AreaKind
from projects.sources.actions import save_source
from projects.sources.models import Source
from projects.steps.answer_forms import offered_grounds, offered_to_sources
from projects.studies.legal_test import law_asks, legal_verdict
from projects.studies.source_results import source_results, zones_verdict
from projects.surroundings.actions import save_object
from projects.surroundings.models import PopulationObject
from projects.surroundings.project_map import ProjectMap
from projects.surroundings.screening import Finding
from projects.surroundings.screening_results import unconfirmed_note
from projects.surroundings.zones import Hazard

SITUATION = OpenApiParameter(
    "situation_id", int, description="By default the alternative that is chosen, or else the project situation."
)
_STRIP = "strip"
_ZONE_KINDS = [*AreaKind.choices[1:], (_STRIP, "Belemmeringengebied")]
_GROUNDS = [*Ground.choices, *SourceGround.choices]


class ZoneProperties(Serializer):
    source_id = IntegerField(help_text="Null for areas that belong to no source.", allow_null=True)
    name = CharField()
    kind = ChoiceField(_ZONE_KINDS)
    origin = CharField(help_text="How it was found.", source="how")
    is_estimate = BooleanField()
    is_unconfirmed = BooleanField(help_text="It rests on a reference value that the region has not confirmed.")


class ZoneFeature(Serializer):
    type = ChoiceField(["Feature"], default="Feature")
    geometry = Outline(help_text="Null where the source is known to have no such zone.")
    properties = ZoneProperties(source="*")


class ZonePage(FeaturePage):
    features = ZoneFeature(many=True, source="results")  # type: ignore[assignment]


def _ids(help_text: str) -> ListField:
    return ListField(child=IntegerField(), help_text=help_text)


class ZoneFinding(Serializer):
    source_id = IntegerField(help_text="Null for areas that belong to no source.", allow_null=True)
    name = CharField()
    distance = FloatField(help_text="From the source to the plan.", allow_null=True)
    touched = ListField(child=ChoiceField(_ZONE_KINDS), help_text="The zones that the plan lies in.")
    unknown = ListField(child=ChoiceField(_ZONE_KINDS), help_text="These zones are not known, and so not tested.")
    barred_object_ids = _ids("The law does not allow these objects where they lie.")
    object_ids_needing_reasons = _ids("These are of limited vulnerability, and lie inside PR 10⁻⁶.")


class Answer(Serializer):
    situation_id = IntegerField()
    has_plan = BooleanField(help_text="Without a plan on the map an empty `touched` means nothing.")
    legal = Verdict(help_text="Whether this may be built here. `verdicts` gives the group risk.")
    zones = Verdict(help_text="Whether the sources matter for the plan.")
    asks = ListField(child=CharField(), help_text="What the law asks of the decision, with the exceptions applied.")
    unconfirmed = CharField(help_text="Which zones rest on unconfirmed values.")
    findings = ZoneFinding(many=True)


class LegalException(StrictSerializer):
    source_id = Id(read_only=True, allow_null=True)
    object_id = Id(read_only=True, allow_null=True)
    name = Text(read_only=True)
    options = ListOf(Choice(_GROUNDS), "The grounds whose other conditions are met.", read_only=True)
    ground = Choice(_GROUNDS, allow_null=True, help_text="What the planner states. Null takes it back.")
    holds = Boolean("A ground that is no longer among the options does not count.", read_only=True)


class SituationView(ProjectView):
    def situation(self, with_baseline: bool = False) -> Situation:
        situations = self.project.situations.all()
        by_id = {str(row.pk): row for row in situations if with_baseline or row.kind != Situation.Kind.BASELINE}
        if (given := self.request.query_params.get(SITUATION.name)) is None:
            return self.project.decided()
        if given not in by_id:
            refuse_choice(by_id, SITUATION.name)
        return by_id[given]


def _about(hazard: Hazard) -> Data:
    return {"source_id": hazard.source and hazard.source.pk, "name": hazard.name}


def _zones(hazard: Hazard) -> Iterator[Data]:
    for kind, zone in [*hazard.zones.items(), *([(_STRIP, hazard.strip)] if hazard.strip else [])]:
        is_unconfirmed = bool(zone.reference and not zone.reference.confirmed)
        yield vars(zone) | _about(hazard) | {"kind": kind, "is_unconfirmed": is_unconfirmed}


def _finding(finding: Finding, regime: str) -> Data:
    touched = [kind for kind in AreaKind if kind in finding.touched] + [_STRIP] * finding.touches_strip
    barred = (finding.over_the_limit, finding.barred_from_strip, finding.barred_from_risk_area)
    return _about(finding.hazard) | {
        "distance": finding.distance,
        "touched": touched,
        "unknown": finding.unknown_kinds(regime),
        "barred_object_ids": sorted({pk for people in barred for pk in people.pk.tolist()}),
        "object_ids_needing_reasons": sorted(finding.need_reasons.pk.tolist()),
    }


class ZoneList(ProjectView):
    @operation("list_zones", ZonePage)
    def get(self) -> Any:
        """List the zones that hold around each source, whether drawn, typed, modelled or fixed by law.

        Each page is a GeoJSON collection. A zone that is not listed is not known, which is not the same as none.
        """
        return [zone for hazard in ProjectMap(self.project).hazards for zone in _zones(hazard)]


class AnswerView(SituationView):
    @operation("get_answer", Answer, query=[SITUATION])
    def get(self) -> Any:
        """Read whether the plan may be built here, and what the law asks."""
        situation, results = self.situation(), source_results(self.project)
        project_map = results[0].project_map if results else ProjectMap(self.project)
        screening = project_map.screening(situation)
        return {
            "situation_id": situation.pk,
            "has_plan": screening.has_plan,
            "legal": legal_verdict(project_map, results, situation),
            "zones": zones_verdict(project_map, results, situation),
            "asks": law_asks(project_map, situation),
            "unconfirmed": unconfirmed_note(screening),
            "findings": [_finding(row, self.project.regime) for row in screening.findings],
        }


def _exception(subject: Source | PopulationObject, offered: Collection[str]) -> Data:
    return {
        "source_id": subject.pk if isinstance(subject, Source) else None,
        "object_id": None if isinstance(subject, Source) else subject.pk,
        "name": str(subject),
        "options": [ground for ground, _label in _GROUNDS if ground in offered],
        "ground": subject.exception,
        "holds": subject.exception in offered,
    }


class _Exceptions(ProjectView):
    def of_sources(self) -> dict[Source, list[SourceGround]]:
        project = self.project.for_reading()
        return offered_to_sources(ProjectMap(project).screening(project.decided()))

    def of_objects(self) -> dict[int, set[Ground]]:
        return dict(sorted(offered_grounds(ProjectMap(self.project.for_reading())).items()))

    def state(self, subject: Source | PopulationObject, offered: Collection[str], data: Data) -> bool:
        """Set the ground, and tell whether that is a change."""
        if (ground := data.get("ground", subject.exception) or "") == subject.exception:
            return False
        if ground and ground not in offered:
            refuse(_("The conditions of this exception are not met here. See `options`."), "ground")
        subject.exception = ground
        return True


class ExceptionList(_Exceptions):
    @operation("list_exceptions", page_of(LegalException))
    def get(self) -> Any:
        """List the sources and objects for which an exception of the Bkl can be stated, or is."""
        offered = self.of_objects()
        objects = self.project.population.defer("shape").in_bulk(offered)
        of_sources = [_exception(*pair) for pair in self.of_sources().items()]
        return of_sources + [_exception(objects[pk], grounds) for pk, grounds in offered.items()]


class SourceException(_Exceptions):
    def stored(self) -> tuple[Source, Collection[str]]:
        source = self.get_related(self.project.sources, "source")
        return source, self.of_sources().get(source, ())

    @operation("get_source_exception", LegalException)
    def get(self) -> Any:
        """Read the exception that is stated of a source, and those that can be."""
        return _exception(*self.stored())

    @operation("change_source_exception", LegalException)
    def patch(self, data: Data) -> Any:
        """State an exception of a source. The fire service signs for it, so this voids its signature."""
        source, offered = self.stored()
        if self.state(source, offered, data):
            save_source(self.user, source)
        return _exception(*self.stored())


class ObjectException(_Exceptions):
    def stored(self) -> tuple[PopulationObject, Collection[str]]:
        item = self.get_related(self.project.population, "object")
        return item, self.of_objects().get(item.pk, ())

    @operation("get_object_exception", LegalException)
    def get(self) -> Any:
        """Read the exception that is stated of a building or site, and those that can be."""
        return _exception(*self.stored())

    @operation("change_object_exception", LegalException)
    def patch(self, data: Data) -> Any:
        """State an exception of a building or site. The fire service signs for it, so this voids its signatures."""
        item, offered = self.stored()
        if self.state(item, offered, data):
            save_object(self.user, item)
        return _exception(*self.stored())
