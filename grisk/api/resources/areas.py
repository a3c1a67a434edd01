from collections.abc import Iterator
from typing import Any

import shapely
from django.utils.translation import gettext as _
from rest_framework.exceptions import ValidationError
from rest_framework.serializers import CharField, ChoiceField, IntegerField, Serializer

from grisk.api.fields import Choice, Id, Number, StrictSerializer, refuse
from grisk.api.forms import validated
from grisk.api.geojson import Geometry, Outline
from grisk.api.resources.population import FeaturePage
from grisk.api.views import Data, ProjectView, operation
from projects.common.errors import Refused
from projects.common.verdicts import Caveat
from projects.dossiers.models import Project
from projects.law.zones import AreaKind
from projects.sources.models import Source
from projects.studies.caveat_views import GapForm
from projects.studies.source_results import source_results
from projects.surroundings import actions
from projects.surroundings.forms import AreaForm
from projects.surroundings.models import Area
from projects.surroundings.population import ESTIMATE_PREFIX

_NAMES = {"geometry": "place", "source_id": "source"}


class AreaProperties(StrictSerializer):
    source_id = Id("Null for a plan area, a risicogebied or a loose contour.", required=False, allow_null=True)

    class Meta:
        model = Area
        columns = ("kind", "name", "origin")


class AreaFeature(StrictSerializer):
    id = Id(read_only=True)
    type = Choice(["Feature"])
    geometry = Geometry(help_text="A polygon.")
    properties = AreaProperties()

    def to_representation(self, instance: Area) -> Data:
        feature = {"id": instance.pk, "type": "Feature", "geometry": instance.geometry, "properties": instance}
        return super().to_representation(feature)


class AreaChange(AreaFeature):
    properties = AreaProperties(partial=True)


class AreaPage(FeaturePage):
    features = AreaFeature(many=True, source="results")  # type: ignore[assignment]


class CoverageProperties(Serializer):
    state = ChoiceField(
        ["loaded", "estimated", "stated", "missing"],
        help_text="Where it is `stated`, the planner says that nobody else stays there. `missing` blocks a verdict.",
    )
    batch_id = CharField(help_text="That loaded or estimated it. The area goes with that batch.", allow_null=True)
    source_id = IntegerField(help_text="Whose method counts the people there, if they are not loaded.", allow_null=True)
    caveat = CharField(help_text="The key of that source's caveat.", allow_null=True)


class CoverageFeature(Serializer):
    type = ChoiceField(["Feature"], default="Feature")
    geometry = Outline()
    properties = CoverageProperties(source="*")


class CoveragePage(FeaturePage):
    features = CoverageFeature(many=True, source="results")  # type: ignore[assignment]


class Estimate(StrictSerializer):
    density = Number("Residents per hectare. The region's usual ones are among its reference values.")
    source_id = Id("Without it, the gaps of all sources are filled.", required=False)


class _Areas(ProjectView):
    def save(self, area: Area, feature: Data) -> Area:
        data = feature.get("properties", {}) | ({"geometry": feature["geometry"]} if "geometry" in feature else {})
        try:
            validated(AreaForm(instance=area), data, _NAMES)
        except ValidationError as error:
            errors: Any = error.detail
            refuse({name if name in ("", "geometry") else f"properties.{name}": errors[name] for name in errors})
        return actions.save_area(self.user, area)


class AreaList(_Areas):
    @operation("list_areas", AreaPage)
    def get(self) -> Any:
        """List the plan areas and the contours that were drawn or imported. Each page is a GeoJSON collection."""
        return self.project.areas.all()

    @operation("create_area", AreaFeature, request=AreaFeature, status=201)
    def post(self, data: Data) -> Any:
        """Add a plan area, a contour or an aandachtsgebied.

        A source's drawn zone goes before its distance. The fire service signs for the areas.
        """
        return self.save(Area(project=self.project), data)


class AreaDetail(_Areas):
    @operation("get_area", AreaFeature)
    def get(self) -> Any:
        """Read an area."""
        return self.get_related(self.project.areas, "area")

    @operation("change_area", AreaFeature, request=AreaChange)
    def patch(self, data: Data) -> Any:
        """Change an area. Properties that you leave out stay."""
        return self.save(self.get_related(self.project.areas, "area"), data)

    @operation("delete_area")
    def delete(self) -> None:
        """Delete an area."""
        actions.delete_area(self.user, self.get_related(self.project.areas, "area"))


class Demolish(ProjectView):
    @operation("demolish_area")
    def post(self) -> None:
        """Let the plan demolish what exists in a plan area. Those objects then count in the baseline only."""
        if (area := self.get_related(self.project.areas, "area")).kind != AreaKind.PLAN:
            raise Refused(_("This is not a plan area."))
        actions.demolish(self.user, area)


def _gaps(project: Project) -> Iterator[tuple[Source, Caveat]]:
    for result in source_results(project):
        yield from ((result.source, gap) for gap in result.every_gap() if gap.area is not None)


class CoverageList(ProjectView):
    @operation("list_coverage", CoveragePage)
    def get(self) -> Any:
        """List where the existing population is complete, and where a method misses it.

        A batch with `is_complete` covers the area that it spans.
        """
        features = []
        for area in self.project.coverage.all():
            state = "estimated" if area.batch.startswith(ESTIMATE_PREFIX) else "loaded"
            features.append({"geometry": area.geometry, "state": state, "batch_id": area.batch})
        for source, gap in _gaps(self.project):
            state = "missing" if gap.is_blocking else "stated"
            features.append({"geometry": gap.area, "state": state, "source_id": source.pk, "caveat": gap.key})
        return features


class EstimateView(ProjectView):
    @operation("estimate_population", request=Estimate)
    def post(self, data: Data) -> None:
        """Give an even density to the area whose population is missing.

        The plan area gets none. The estimate becomes a batch, and makes way for buildings that you load later.
        """
        source_id = data.pop("source_id", None)
        if source_id is not None and not self.project.sources.filter(pk=source_id).exists():
            refuse(_("This does not exist, or you have no access to it."), "source_id")
        gaps = [gap for source, gap in _gaps(self.project) if gap.is_blocking and source_id in (None, source.pk)]
        if not gaps:
            raise Refused(_("No method misses the population of an area."))
        form = validated(GapForm(None, self.project, gaps[0]), data | {"answer": "estimate"})
        area = shapely.union_all([gap.area for gap in gaps])
        actions.estimate_population(self.user, self.project, area, form.cleaned_data["density"])
