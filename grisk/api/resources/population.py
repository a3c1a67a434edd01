from typing import Any

from django.db.models import Count, Min, prefetch_related_objects
from django.http import Http404
from django.utils import timezone
from rest_framework.exceptions import ValidationError
from rest_framework.serializers import DictField

from grisk.api.bridge import filled
from grisk.api.fields import Boolean, Choice, Date, Id, Integer, ListOf, Number, Object, Text, refuse
from grisk.api.geojson import RD, Geometry
from grisk.api.paging import Page, page_of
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
_OWN = ("name", "use", "dwellings", "floor_area", "pupils", "density")


class BatchProperties(Object):
    given_day = Number("Persons by day. With `given_night`, it goes before the size.", required=False, allow_null=True)
    given_night = Number("Persons at night.", required=False, allow_null=True)
    vulnerability = Choice(
        uses.Vulnerability.choices, help_text="Null takes what is usual for the use.", required=False, allow_null=True
    )
    self_reliant = Boolean("Null takes what is usual for the use.", required=False, allow_null=True)

    class Meta:
        model = PopulationObject
        columns: tuple[str, ...] = _OWN


class _Common(Object):
    situation_ids = ListOf(Id(), "The situations in which it exists.")
    origin_date = Date(help_text="The date of the figures. Today, if left out.", required=False)


class Properties(BatchProperties, _Common):
    day = Number("The persons that count by day, given or from the key figures.", read_only=True, allow_null=True)
    night = Number("As `day`. Both are null while unknown.", read_only=True, allow_null=True)
    batch_id = Text("The batch or import that brought it.", read_only=True, allow_null=True)
    register_id = Text("In the BAG or another register.", read_only=True)

    class Meta(BatchProperties.Meta):
        columns = (*_OWN, "residents", "origin")


class BatchFeature(Object):
    type = Choice(["Feature"])
    geometry = Geometry(help_text="A point or a polygon.")
    properties = BatchProperties()


class Feature(BatchFeature):
    id = Id(read_only=True)
    properties = Properties()

    def to_representation(self, instance: PopulationObject) -> Data:
        situations, presence = self.context["view"].project.situations.all(), instance.presence.split()
        properties = vars(instance) | {
            "situation_ids": [each for each in situations if exists_in(presence, each)],
            "given_day": instance.day if instance.is_given else None,
            "given_night": instance.night if instance.is_given else None,
            "batch_id": instance.batch or None,
        }
        feature = {"id": instance.pk, "type": "Feature", "geometry": instance.geometry, "properties": properties}
        return super().to_representation(feature)


class FeatureChange(BatchFeature):
    properties = Properties(partial=True)


class FeaturePage(Page):
    type = Choice(["FeatureCollection"])
    crs = DictField(help_text="Says that the coordinates are in RD.")
    features = Feature(many=True, source="results")

    def to_representation(self, instance: Data) -> Data:
        return super().to_representation(instance | {"type": "FeatureCollection", "crs": RD})


class NewBatch(_Common):
    type = Choice(["FeatureCollection"])
    origin = Text("Where the figures come from.")
    is_complete = Boolean("These are all who now stay in the area that they span.", required=False)
    features = ListOf(BatchFeature(), most=MAX_BATCH, min_length=1)


class Batch(Object):
    id = Text(source="batch")
    origin = Text(source="first_origin")
    count = Integer("Of its objects.")


class _Population(ProjectView):
    def enter(self, writes: bool) -> None:
        super().enter(writes)
        prefetch_related_objects([self.project], "situations")

    def checked(self, item: PopulationObject, feature: Data) -> PopulationObject:
        given = feature.get("properties", {}) | ({"geometry": feature["geometry"]} if "geometry" in feature else {})
        if "situation_ids" in given:
            keys = {each.pk: each.key for each in self.project.situations.all()}
            given["situation_ids"] = [keys.get(pk, pk) for pk in given["situation_ids"]]
        try:
            return filled(ObjectForm(instance=item), given, _NAMES).instance
        except ValidationError as error:
            faults: Any = error.detail
            refuse({name if name in ("", "geometry") else f"properties.{name}": x for name, x in faults.items()})

    def batches(self) -> Any:
        grouped = self.project.population.exclude(batch="").values("batch")
        return grouped.annotate(first_origin=Min("origin"), count=Count("pk")).order_by("batch")


class ObjectList(_Population):
    @operation("list_population", FeaturePage)
    def get(self) -> Any:
        """List the buildings and sites. Each page is a GeoJSON collection."""
        return self.project.population.order_by("pk")

    @operation("create_population_object", Feature, takes=Feature, status=201)
    def post(self, given: Data) -> Any:
        """Add a building or site.

        Give its size or its persons. Any change in the population voids the project's signatures.
        """
        return actions.save_object(self.user, self.checked(PopulationObject(project=self.project), given))


class ObjectDetail(_Population):
    @operation("get_population_object", Feature)
    def get(self) -> Any:
        """Read a building or site."""
        return self.part(self.project.population, "object")

    @operation("change_population_object", Feature, takes=FeatureChange)
    def patch(self, given: Data) -> Any:
        """Change a building or site. Properties that you leave out stay."""
        return actions.save_object(self.user, self.checked(self.part(self.project.population, "object"), given))

    @operation("delete_population_object")
    def delete(self) -> None:
        """Delete a building or site."""
        actions.delete_object(self.user, self.part(self.project.population, "object"))


def _as_found(item: PopulationObject) -> uses.NewObject:
    found = uses.NewObject(
        item.geometry, **{name: getattr(item, name) for name in (*_OWN, "vulnerability", "self_reliant")}
    )
    found.given = (item.day, item.night) if item.is_given else None
    return found


class BatchList(_Population):
    @operation("list_population_batches", page_of(Batch))
    def get(self) -> Any:
        """List the batches and imports."""
        return self.batches()

    def checked_features(self, given: Data) -> list[PopulationObject]:
        common, items = {"origin_date": timezone.localdate()} | {x: given[x] for x in _COMMON if x in given}, []
        for index, feature in enumerate(given["features"]):
            try:
                whole = feature | {"properties": feature["properties"] | common}
                items.append(self.checked(PopulationObject(project=self.project), whole))
            except ValidationError as error:
                faults: Any = error.detail
                shared = {name: faults[f"properties.{name}"] for name in _COMMON if f"properties.{name}" in faults}
                refuse(shared or {f"features.{index}": faults})
        return items

    @operation("create_population_batch", Batch, takes=NewBatch, status=201)
    def post(self, given: Data) -> Any:
        """Add many buildings and sites, all or none.

        The same features for the same situations are refused a second time, so a retry cannot count people twice.
        """
        items = self.checked_features(given)
        first = items[0]
        batch = checksum([given["features"], first.presence])[:16]
        found = [_as_found(item) for item in items]
        covered = actions.area_spanned(found) if given.get("is_complete") else None
        actions.add_objects(
            self.user, self.project, found, first.presence.split(), first.origin, first.origin_date, batch, covered
        )
        return self.batches().get(batch=batch)


class BatchDetail(_Population):
    def find(self) -> Any:
        if found := self.batches().filter(batch=self.kwargs["batch_id"]).first():
            return found
        raise Http404

    @operation("get_population_batch", Batch)
    def get(self) -> Any:
        """Read a batch or import."""
        return self.find()

    @operation("delete_population_batch")
    def delete(self) -> None:
        """Delete all objects of a batch or import."""
        found = self.find()
        actions.delete_batch(self.user, self.project, found["batch"], found["first_origin"])
