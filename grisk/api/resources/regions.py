from typing import Any

from django.core.exceptions import PermissionDenied
from django.shortcuts import get_object_or_404
from django.utils.translation import gettext as _
from rest_framework.serializers import CharField, DateTimeField, IntegerField, Serializer

from calculations.fn_curve import Kind
from grisk.api.fields import Boolean, ListOf, Number, StrictSerializer, Text, refuse
from grisk.api.forms import validated
from grisk.api.pagination import page_of
from grisk.api.resources.projects import Change
from grisk.api.views import Data, View, operation
from projects.regions import actions, forms, models
from projects.regions.vocabulary import FACTORS


class Region(StrictSerializer):
    code = Text(read_only=True)
    name = Text(read_only=True)

    class Meta:
        model = models.Region
        columns = (
            *("weight_z", "weight_b", "weight_ic", "weight_bc", "slope", "group_size"),
            *("offset_pool_fire", "offset_warehouse_fire", "discount_percent"),
        )


class RegionClass(StrictSerializer):
    value = Number("From 0 (worst) to 1 (best).", required=False)
    wording = Text("An empty text brings the default back.", required=False)
    route_wording = Text("For transport. Null where the class has no other wording.", required=False, allow_null=True)


class RegionClasses(StrictSerializer):
    classes = ListOf(RegionClass(), "All classes, the worst first. What you leave out of one stays.", max_length=4)
    confirmed = Boolean("Whether the region confirms them. Null for all factors but Z.", allow_null=True)


class ReferenceValue(StrictSerializer):
    key = Text(read_only=True)
    name = Text(read_only=True)
    value = Number()
    unit = Text(source="quantity.unit", read_only=True)
    origin = Text("Where the value was read.", source="source")
    confirmed = Boolean("Whether it was checked there.")


class RegionEvent(Serializer):
    id = IntegerField()
    made_at = DateTimeField(source="time")
    made_by = CharField(source="author")
    title = CharField()
    changes = Change(many=True)


class RegionList(View):
    @operation("list_regions", page_of(Region))
    def get(self) -> Any:
        """List the regions that you administer, with their settings."""
        return actions.regions_in_role(self.user, "is_administrator")


class _Region(View):
    def check_access(self, writes: bool) -> None:
        region = get_object_or_404(actions.managed_regions(self.user), pk=self.kwargs["region_code"])
        if not actions.may_change_settings(self.user, region):
            raise PermissionDenied
        self.region = actions.locked(region) if writes else region


class RegionDetail(_Region):
    @operation("get_region", Region)
    def get(self) -> Any:
        """Read the threshold's settings and the default discount rate."""
        return self.region

    @operation("change_region", Region)
    def patch(self, data: Data) -> Any:
        """Change the threshold's settings or the default discount rate.

        The weights must add up to 4. A change applies at once to all open projects.
        """
        rate = {name: data.pop(name) for name in ["discount_percent"] if name in data}
        validated(forms.ThresholdSettingsForm(instance=self.region), data)
        validated(forms.DiscountRateForm(instance=self.region), rate)
        actions.save_settings(self.user, self.region)
        return self.region


class ClassesView(_Region):
    def stored(self) -> Data:
        factor = self.path_choice("factor", FACTORS)
        classes, route_classes = self.region.classes(factor), self.region.classes(factor, Kind.TRANSPORT)
        wordings = {index: route_classes[index].wording for index in FACTORS[factor].route_classes}
        return {
            "classes": [vars(class_) | {"route_wording": wordings.get(class_.index)} for class_ in classes],
            "confirmed": self.region.z_classes_confirmed if factor == "z" else None,
        }

    @operation("get_region_classes", RegionClasses)
    def get(self) -> Any:
        """Read the classes of one factor."""
        return self.stored()

    @operation("change_region_classes", RegionClasses)
    def patch(self, data: Data) -> Any:
        """Change the classes of one factor.

        Another value voids the signatures that use that class. Another wording does not.
        """
        factor, names = self.path_choice("factor", FACTORS), {}
        count = len(FACTORS[factor].classes)
        classes = data.pop("classes", [{}] * count)
        if len(classes) != count:
            refuse(_("Give exactly %(count)s items.") % {"count": count}, "classes")
        for index, changes in enumerate(classes):
            data |= {f"classes.{index}.{name}": value for name, value in changes.items()}
            for name, suffix in (("value", "_value"), ("wording", ""), ("route_wording", "_route")):
                names[f"classes.{index}.{name}"] = f"{factor}{index}{suffix}"
        form = validated(forms.ClassesForm(None, self.region, factor), data, names)
        actions.save_settings(self.user, form.changed_region())
        return self.stored()


class ReferenceList(_Region):
    @operation("list_reference_values", page_of(ReferenceValue))
    def get(self) -> Any:
        """List the legal distances, key figures and rates."""
        return self.region.references()


class ReferenceDetail(_Region):
    @operation("get_reference_value", ReferenceValue)
    def get(self) -> Any:
        """Read a reference value."""
        return self.region.reference(self.path_choice("key", self.region.default_references))

    @operation("change_reference_value", ReferenceValue)
    def patch(self, data: Data) -> Any:
        """Confirm or replace a reference value.

        A new value is unconfirmed unless you send `confirmed` with it.
        """
        form = forms.ReferenceForm(None, self.region, self.path_choice("key", self.region.default_references))
        if data.get("value", form.reference.value) != form.reference.value:
            data.setdefault("confirmed", False)
        actions.save_settings(self.user, validated(form, data, {"origin": "source"}).changed_region())
        return self.region.reference(self.kwargs["key"])


class RegionHistory(_Region):
    @operation("list_region_history", page_of(RegionEvent))
    def get(self) -> Any:
        """List the changes in the region's settings and members, the newest first."""
        return self.region.history.select_related("user", "about")
