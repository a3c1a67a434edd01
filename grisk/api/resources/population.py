from typing import Any

from django.db.models import Count, Min, prefetch_related_objects
from django.shortcuts import get_object_or_404
from django.utils import timezone
from rest_framework.exceptions import ValidationError
from rest_framework.serializers import CharField, ChoiceField, DictField, IntegerField, Serializer

from grisk.api.fields import Boolean, Choice, Date, Id, ListOf, Number, StrictSerializer, Text, refuse
from grisk.api.forms import validated
from grisk.api.geojson import RD, Geometry
from grisk.api.pagination import Page, page_of
from grisk.api.views import Data, ProjectView, operation
from projects.common.descriptions import checksum
from projects.dossiers.presence import exists_in
from projects.surroundings import actions, uses
from projects.surroundings.forms import ObjectForm
from projects.surroundings.models import PopulationObject

MAX_BATCH = 1000
_NAMES = {
    "geometry": "place",
    "situation_ids": "situations",
    "vulnerability": "class_",
    "self_reliant": "reliant",
    "given_day": "day",
    "given_night": "night",
}
_COMMON = ("situation_ids", "origin", "origin_date")
_COLUMNS = ("name", "use", "dwellings", "floor_area", "pupils", "density")


class BatchProperties(StrictSerializer):
    given_day = Number("Persons by day. With `given_night`, it goes before the size.", required=False, allow_null=True)
    given_night = Number("Persons at night.", required=False, allow_null=True)
    vulnerability = Choice(
        uses.Vulnerability.choices, help_text="Null takes what is usual for the use.", required=False, allow_null=True
    )
    self_reliant = Boolean("Null takes what is usual for the use.", required=False, allow_null=True)

    class Meta:
        model = PopulationObject
        columns: tuple[str, ...] = _COLUMNS


class _Common(StrictSerializer):
    situation_ids = ListOf(Id(), "The situations in which it exists.")
    origin_date = Date("The date of the figures. Today, if left out.", required=False)


class Properties(BatchProperties, _Common):
    day = Number("The persons that count by day, given or from the key figures.", read_only=True, allow_null=True)
    night = Number("As `day`. Both are null while unknown.", read_only=True, allow_null=True)
    batch_id = Text("The batch or import that brought it.", read_only=True, allow_null=True)
    register_id = Text("In the BAG or another register.", read_only=True)

    class Meta(BatchProperties.Meta):
        columns = (*_COLUMNS, "residents", "origin")


class BatchFeature(StrictSerializer):
    type = Choice(["Feature"])
    geometry = Geometry(help_text="A point or a polygon.")
    properties = BatchProperties()


class Feature(BatchFeature):
    id = Id(read_only=True)
    properties = Properties()

    def to_representation(self, instance: PopulationObject) -> Data:
        situations, presence = self.context["view"].project.situations.all(), instance.presence.split()
        properties = vars(instance) | {
            "situation_ids": [situation for situation in situations if exists_in(presence, situation)],
            "given_day": instance.day if instance.is_given else None,
            "given_night": instance.night if instance.is_given else None,
            "batch_id": instance.batch or None,
        }
        feature = {"id": instance.pk, "type": "Feature", "geometry": instance.geometry, "properties": properties}
        return super().to_representation(feature)


class FeatureChange(BatchFeature):
    properties = Properties(partial=True)


class FeaturePage(Page):
    type = ChoiceField(["FeatureCollection"])
    crs = DictField(help_text="Says that the coordinates are in RD.")
    features = Feature(many=True, source="results")

    def to_representation(self, instance: Data) -> Data:
        return super().to_representation(instance | {"type": "FeatureCollection", "crs": RD})


class NewBatch(_Common):
    type = Choice(["FeatureCollection"])
    origin = Text("Where the figures come from.")
    is_complete = Boolean("These are all who now stay in the area that they span.", required=False)
    features = ListOf(BatchFeature(), max_length=MAX_BATCH, min_length=1)


class Batch(Serializer):
    id = CharField(source="batch")
    origin = CharField(source="first_origin")
    count = IntegerField(help_text="Of its objects.")


class _Population(ProjectView):
    def check_access(self, writes: bool) -> None:
        super().check_access(writes)
        prefetch_related_objects([self.project], "situations")

    def validated_object(self, item: PopulationObject, feature: Data) -> PopulationObject:
        data = feature.get("properties", {}) | ({"geometry": feature["geometry"]} if "geometry" in feature else {})
        if "situation_ids" in data:
            keys = {situation.pk: situation.key for situation in self.project.situations.all()}
            data["situation_ids"] = [keys.get(pk, pk) for pk in data["situation_ids"]]
        try:
            return validated(ObjectForm(instance=item), data, _NAMES).instance
        except ValidationError as error:
            errors: Any = error.detail
            refuse({name if name in ("", "geometry") else f"properties.{name}": errors[name] for name in errors})

    def batches(self) -> Any:
        grouped = self.project.population.exclude(batch="").values("batch")
        return grouped.annotate(first_origin=Min("origin"), count=Count("pk")).order_by("batch")


class ObjectList(_Population):
    @operation("list_population", FeaturePage)
    def get(self) -> Any:
        """List the buildings and sites. Each page is a GeoJSON collection."""
        return self.project.population.order_by("pk")

    @operation("create_population_object", Feature, request=Feature, status=201)
    def post(self, data: Data) -> Any:
        """Add a building or site.

        Give its size or its persons. Any change in the population voids the project's signatures.
        """
        return actions.save_object(self.user, self.validated_object(PopulationObject(project=self.project), data))


class ObjectDetail(_Population):
    @operation("get_population_object", Feature)
    def get(self) -> Any:
        """Read a building or site."""
        return self.get_related(self.project.population, "object")

    @operation("change_population_object", Feature, request=FeatureChange)
    def patch(self, data: Data) -> Any:
        """Change a building or site. Properties that you leave out stay."""
        item = self.get_related(self.project.population, "object")
        return actions.save_object(self.user, self.validated_object(item, data))

    @operation("delete_population_object")
    def delete(self) -> None:
        """Delete a building or site."""
        actions.delete_object(self.user, self.get_related(self.project.population, "object"))


def _as_new_object(item: PopulationObject) -> uses.NewObject:
    values = {name: getattr(item, name) for name in (*_COLUMNS, "vulnerability", "self_reliant")}
    return uses.NewObject(item.geometry, **values, given=(item.day, item.night) if item.is_given else None)


class BatchList(_Population):
    @operation("list_population_batches", page_of(Batch))
    def get(self) -> Any:
        """List the batches and imports."""
        return self.batches()

    def validated_objects(self, data: Data) -> list[PopulationObject]:
        common = {"origin_date": timezone.localdate()} | {name: data[name] for name in _COMMON if name in data}
        items = []
        for index, feature in enumerate(data["features"]):
            try:
                completed = feature | {"properties": feature["properties"] | common}
                items.append(self.validated_object(PopulationObject(project=self.project), completed))
            except ValidationError as error:
                errors: Any = error.detail
                shared = {name: errors[f"properties.{name}"] for name in _COMMON if f"properties.{name}" in errors}
                refuse(shared or {f"features.{index}": errors})
        return items

    @operation("create_population_batch", Batch, request=NewBatch, status=201)
    def post(self, data: Data) -> Any:
        """Add many buildings and sites, all or none.

        The same features for the same situations are refused a second time, so a retry cannot count people twice.
        """
        items = self.validated_objects(data)
        first = items[0]
        batch = checksum([data["features"], first.presence])[:16]
        objects = [_as_new_object(item) for item in items]
        covered = actions.area_spanned(objects) if data.get("is_complete") else None
        actions.add_objects(
            self.user, self.project, objects, first.presence.split(), first.origin, first.origin_date, batch, covered
        )
        return self.batches().get(batch=batch)


class BatchDetail(_Population):
    @operation("get_population_batch", Batch)
    def get(self) -> Any:
        """Read a batch or import."""
        return get_object_or_404(self.batches(), batch=self.kwargs["batch_id"])

    @operation("delete_population_batch")
    def delete(self) -> None:
        """Delete all objects of a batch or import."""
        batch = get_object_or_404(self.batches(), batch=self.kwargs["batch_id"])
        actions.delete_batch(self.user, self.project, batch["batch"], batch["first_origin"])
