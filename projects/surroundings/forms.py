from typing import Any, cast

from django import forms
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from projects.common import formats
from projects.common.forms import ActionForm, ModelForm, Section
from projects.common.maps.fields import ShapeField
from projects.common.quantities import NUMBER, PERSONS, NumberField
from projects.dossiers.presence import PresenceField
from projects.law.zones import WITHOUT_SOURCE, AreaKind
from projects.sources import placing
from projects.sources.models import Source
from projects.surroundings import summary, uses
from projects.surroundings.models import Area, PopulationObject
from projects.surroundings.uses import AMOUNTS, Use, Vulnerability

_CHOOSE = ("", _("Choose…"))
_BY_USE = ("", _("As is usual for this use"))
_RELIANCE = [_BY_USE, ("True", _("Yes")), ("False", _("No"))]


class DateField(forms.DateField):
    widget = forms.DateInput({"type": "date"}, "%Y-%m-%d")


class PlaceForm(ModelForm):
    class Meta:
        model = Source
        fields: list[str] = []

    def prepare(self) -> None:
        self.fields["place"] = ShapeField(self.instance.possible_shapes, initial=self.instance.geometry, required=False)

    def clean(self) -> None:
        if "place" in self.cleaned_data and "place" in self.changed_data:
            placing.place(self.instance, self.cleaned_data["place"])

    def ambiguity_notes(self) -> list[str]:
        given, source = self.cleaned_data["place"], self.instance
        return placing.joined_note(source) if source.is_route and given != source.geometry else []


class AreaForm(ModelForm):
    asked_when = {"source": ("kind", [kind for kind in AreaKind.values if kind not in WITHOUT_SOURCE])}

    class Meta:
        model = Area
        fields = ["kind", "source", "name", "origin"]
        help_texts = {"origin": _("Such as the risk analysis or the register, with its date.")}

    def prepare(self) -> None:
        place = ShapeField(["polygon"], initial=self.instance.geometry if self.instance.pk else None)
        self.fields = {"place": place, **self.fields}
        cast(forms.ChoiceField, self.fields["kind"]).choices = [_CHOOSE, *AreaKind.choices]
        source = cast(forms.ModelChoiceField, self.fields["source"])
        source.empty_label = gettext("None")
        source.queryset = self.instance.project.sources.all()

    def clean(self) -> None:
        super().clean()
        if "place" in self.cleaned_data:
            self.instance.shape = self.cleaned_data["place"].wkb


class _PersonsMixin(forms.BaseForm):
    def given_persons(self) -> tuple[float, float] | None:
        given = self.cleaned_data
        for name, other in (("day", "night"), ("night", "day")):
            if given.get(name, 0) is None and given.get(other) is not None:
                self.add_error(name, gettext("Give the persons for both day and night, or for neither."))
        return None if self.errors or given["day"] is None else (given["day"], given["night"])


class ObjectForm(_PersonsMixin, ModelForm):
    sections = [
        Section("", ["place", "name", "use", "situations"]),
        Section(_("How many people?"), AMOUNTS, _("Give the size. The region's key figures turn it into persons.")),
        Section(
            "", ["day", "night", "origin", "origin_date"], _("Persons that you give here go before the key figures.")
        ),
        Section(_("Classes"), ["class_", "reliant"]),
    ]
    asked_when = {
        "floor_area": ("use", [use for use in Use.values if use != Use.DWELLING]),
        "pupils": ("use", [Use.SCHOOL, Use.EDUCATION, Use.CHILDCARE]),
    }

    class_ = forms.ChoiceField(
        label=_("Vulnerability"),
        choices=[_BY_USE, *Vulnerability.choices],
        required=False,
        help_text=_(
            "Very vulnerable: hospitals, nursing homes, primary schools, childcare and prisons. Vulnerable: dwellings, "
            "overnight stay, and many people for much of the day, such as an office above 1,500 m² (unconfirmed for "
            "the Omgevingswet)."
        ),
    )
    reliant = forms.ChoiceField(label=_("Are its people self-reliant?"), choices=_RELIANCE, required=False)

    class Meta:
        model = PopulationObject
        fields = ["name", "use", *AMOUNTS, "day", "night", "origin", "origin_date"]
        field_classes = {"origin_date": DateField}

    def prepare(self) -> None:
        item: PopulationObject = self.instance
        project = item.project
        self.fields["place"] = ShapeField(["point", "polygon"], initial=item.geometry if item.pk else None)
        self.fields["situations"] = PresenceField(list(project.situations.all()), item.presence.split())
        self.fields["origin_date"].show_hidden_initial = False
        cast(forms.ChoiceField, self.fields["use"]).choices = [_CHOOSE, *Use.choices]
        densities = (project.region.reference(f"density_{name}") for name in ("rural", "quiet", "busy", "high"))
        offers = [(formats.for_input(density.value), str(density)) for density in densities]
        self.fields["density"].offers = offers  # type: ignore[attr-defined]
        if item.residents is None:
            del self.fields["residents"]
        if not item.is_given:
            self.initial["day"] = self.initial["night"] = None
        if item.pk and item.vulnerability != uses.vulnerability_of(item.use, item.floor_area, bool(item.dwellings)):
            self.initial["class_"] = item.vulnerability
        if item.pk and item.self_reliant != uses.is_self_reliant(item.use):
            self.initial["reliant"] = str(item.self_reliant)

    def _not_asked(self, name: str) -> Any:
        """An imported dwelling keeps its floor area."""
        return None if "use" in self.changed_data else getattr(self.instance, name)

    def _post_clean(self) -> None:
        persons = self.given_persons()
        super()._post_clean()  # type: ignore[misc]
        if self.errors:
            return
        given, item = self.cleaned_data, self.instance
        item.shape, item.presence, item.is_given = given["place"].wkb, " ".join(given["situations"]), bool(persons)
        item.vulnerability = given["class_"] or uses.vulnerability_of(item.use, item.floor_area, bool(item.dwellings))
        item.self_reliant = given["reliant"] == "True" if given["reliant"] else uses.is_self_reliant(item.use)
        item.complete(summary.key_figures(item.project.region))
        if item.density is not None and not item.area_m2:
            self.add_error("density", gettext("A density needs an area, not a point."))
        elif item.day is None:
            self.add_error("day", gettext("No key figure gives the persons for this use and size. Give them here."))
        elif max(item.day, item.night) > PERSONS.high:
            self.add_error(None, gettext("This comes to more than a million persons. Check the size."))


class CompleteForm(_PersonsMixin, ActionForm):
    use = forms.ChoiceField(
        label=_("Use"), choices=Use.choices, help_text=_("Where the floor area is known, it counts.")
    )
    dwellings = NumberField(NUMBER.between(0, 1e5), label=_("Dwellings in each"), required=False)
    day = NumberField(PERSONS, label=_("Persons by day in each"), required=False)
    night = NumberField(PERSONS, label=_("Persons at night in each"), required=False)

    def clean(self) -> None:
        persons = self.given_persons()
        self.answers: dict[str, Any] = {"is_given": True, "day": persons[0], "night": persons[1]} if persons else {}
        if self.cleaned_data.get("dwellings") is not None:
            self.answers["dwellings"] = self.cleaned_data["dwellings"]
