from typing import Any

from grisk.api.fields import Boolean, Id, Object, Text
from grisk.api.paging import page_of
from grisk.api.views import View, operation
from projects.regions import models


class Membership(Object):
    region_code = Text(source="region_id")
    region_name = Text(source="region.name")
    is_planner = Boolean()
    is_fire_service = Boolean()
    is_administrator = Boolean()


class User(Object):
    id = Id()
    name = Text()
    email = Text()


class Me(User):
    memberships = Membership(many=True)


class Municipality(Object):
    code = Text("Of the CBS, such as GM0758.")
    name = Text()
    region_code = Text(source="region_id")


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
