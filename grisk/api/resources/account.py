from typing import Any

from rest_framework.serializers import BooleanField, CharField, IntegerField, Serializer

from grisk.api.pagination import page_of
from grisk.api.views import View, operation
from projects.regions import models


class Membership(Serializer):
    region_code = CharField(source="region_id")
    region_name = CharField(source="region.name")
    is_planner = BooleanField()
    is_fire_service = BooleanField()
    is_administrator = BooleanField()


class User(Serializer):
    id = IntegerField()
    name = CharField()
    email = CharField()


class Me(User):
    memberships = Membership(many=True)


class Municipality(Serializer):
    code = CharField(help_text="Of the CBS, such as GM0758.")
    name = CharField()
    region_code = CharField(source="region_id")


class MeView(View):
    @operation("get_me", Me)
    def get(self) -> Any:
        """Read who you are, and your roles."""
        return self.user


class MunicipalityList(View):
    @operation("list_municipalities", page_of(Municipality))
    def get(self) -> Any:
        """List the municipalities of your safety regions."""
        return models.Municipality.objects.filter(region__members__user=self.user).order_by("name", "pk")
