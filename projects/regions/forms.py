from itertools import pairwise
from typing import Any

from django import forms
from django.contrib.auth.password_validation import validate_password
from django.core.exceptions import ValidationError
from django.urls import reverse
from django.utils.translation import gettext, ngettext, pgettext_lazy
from django.utils.translation import gettext_lazy as _

from calculations import threshold
from calculations.checks import InputError
from calculations.fn_curve import Kind
from projects.accounts.forms import PASSWORD_HINT, AddressForm
from projects.accounts.models import User
from projects.common.descriptions import LabelledPairs, in_each_language
from projects.common.errors import in_words
from projects.common.forms import ActionForm, Form, ModelForm, Section
from projects.common.quantities import FACTOR, NumberField
from projects.regions import actions, public_maps, public_maps_form
from projects.regions.models import Member, Region
from projects.regions.references import REFERENCES, SERVICE_FIGURES
from projects.regions.vocabulary import FACTORS

ROLE_HINTS = {
    "is_planner": _("Makes projects, and can be invited to those of colleagues."),
    "is_fire_service": _("Sees the region's projects once advice is asked, gives the scores and signs."),
    "is_administrator": _("Manages the region's settings and members. This role does not open projects."),
}


class ThresholdSettingsForm(ModelForm):
    sections = [
        Section(
            _("Weights"),
            Region.WEIGHTS,
            _("How much each of the fire service's scores counts. Each weight is above 0, and together they are 4."),
        ),
        Section(_("The threshold line"), Region.THRESHOLD_FIELDS[4:]),
    ]

    class Meta:
        model = Region
        fields = Region.THRESHOLD_FIELDS
        help_texts = {
            "slope": _("The Mal advises 2. With 1 the threshold is no longer parallel to the orientation value."),
            "group_size": _("An MKBA is advised when more people than this can die at once, however unlikely that is."),
            "offset_pool_fire": _("−5 is as strict as for a BLEVE; each step up is ten times as lenient. Default: −4."),
            "offset_warehouse_fire": _("As for a pool fire. Default: −3."),
        }

    def clean(self) -> None:
        super().clean()
        if all(name in self.cleaned_data for name in Region.WEIGHTS):
            weights = tuple(self.cleaned_data[name] for name in Region.WEIGHTS)
            try:
                threshold.Settings(weights)
            except InputError as error:
                self.add_error(Region.WEIGHTS[weights.index(0) if 0 in weights else 0], in_words(error))


class ClassesForm(Form):
    """The value and the wording of each class of one factor."""

    def __init__(self, data: Any, region: Region, factor: str) -> None:
        self.region, self.factor = region, factor
        self.value_names = [f"{factor}{score_class.index}_value" for score_class in region.classes(factor)]
        super().__init__(data)

    def prepare(self) -> None:
        sections = []
        routes = self.region.classes(self.factor, Kind.TRANSPORT)
        for usual, route in zip(self.region.classes(self.factor), routes, strict=True):
            key, number = f"{self.factor}{usual.index}", {"number": usual.index + 1}
            fields = {
                f"{key}_value": NumberField(
                    FACTOR.between(0, 1), label=gettext("Value of class %(number)s") % number, initial=usual.value
                ),
                key: _wording_field(gettext("Wording of class %(number)s") % number, usual.wording),
            }
            if usual.index in FACTORS[self.factor].route_classes:
                label = gettext("Wording of class %(number)s along a route") % number
                fields[f"{key}_route"] = _wording_field(label, route.wording)
            self.fields.update(fields)
            sections.append(Section(gettext("Class %(number)s") % number, list(fields)))
        if self.factor == "z":
            self.fields["confirmed"] = forms.BooleanField(
                label=_("The region confirms these classes"),
                help_text=_("Until then, pages and reports say that their PR contours are unconfirmed."),
                initial=self.region.z_classes_confirmed,
                required=False,
            )
            sections.append(Section("", ["confirmed"]))
        self.sections = sections

    def clean(self) -> None:
        values = [(name, self.cleaned_data.get(name)) for name in self.value_names]
        for (_before, low), (name, high) in pairwise(values):
            if low is not None and high is not None and high <= low:
                self.add_error(name, gettext("A class must have a higher value than the one before it."))
        if self.factor == "b" and values[0][1]:
            self.add_error(values[0][0], gettext("This must stay 0: one access route always gives B = 0."))

    def changed_region(self) -> Region:
        factor, region = FACTORS[self.factor], self.region
        region.class_values[self.factor] = [self.cleaned_data[name] for name in self.value_names]
        defaults = {f"{self.factor}{index}": text for index, text in enumerate(factor.classes)}
        defaults |= {f"{self.factor}{index}_route": text for index, text in factor.route_classes.items()}
        for key, default in defaults.items():
            if self.cleaned_data[key] in ("", *in_each_language(default.__str__).values()):
                region.class_wording.pop(key, None)
            else:
                region.class_wording[key] = self.cleaned_data[key]
        region.z_classes_confirmed = self.cleaned_data.get("confirmed", region.z_classes_confirmed)
        return region


def _wording_field(label: str, initial: str) -> forms.CharField:
    widget = forms.Textarea({"rows": 2})
    return forms.CharField(label=label, initial=initial, max_length=500, required=False, widget=widget)


class DiscountRateForm(ModelForm):
    class Meta:
        model = Region
        fields = ["discount_percent"]
        help_texts = {"discount_percent": _("A new MKBA starts with this rate. An existing one keeps its own.")}


class ReferenceForm(Form):
    value = NumberField(label=_("Value"))
    source = forms.CharField(
        label=pgettext_lazy("of a figure", "Source"), max_length=200, help_text=_("Where the region read this value.")
    )
    confirmed = forms.BooleanField(label=_("The region has checked this value in that source"), required=False)

    def __init__(self, data: Any, region: Region, key: str) -> None:
        self.region, self.reference = region, region.reference(key)
        initial = {"value": self.reference.value, "source": str(self.reference.source)}
        super().__init__(data, initial=initial | {"confirmed": self.reference.confirmed})

    def prepare(self) -> None:
        self.fields["value"] = NumberField(self.reference.quantity, label=_("Value"))

    def clean(self) -> None:
        default, data = self.region.default_references[self.reference.key], self.cleaned_data
        other_value = data.get("value", default.value) != default.value
        if other_value and data.get("source") in in_each_language(default.source.__str__).values():
            self.add_error("source", gettext("Name the source of the new value."))

    def changed_region(self) -> Region:
        self.region.reference_values[self.reference.key] = dict(self.cleaned_data)
        return self.region


class ConfirmValuesForm(Form):
    """This has a tick for each unconfirmed value. Those that most projects use come first."""

    def __init__(self, data: Any, region: Region) -> None:
        self.region, self.counts = region, actions.projects_using(region)
        self.values = sorted(region.unconfirmed(), key=lambda value: -self.counts.get(value.key, 0))
        super().__init__(data)

    def prepare(self) -> None:
        for value in self.values:
            where = gettext("Where to check it: %(place)s.") % {"place": self.region.where_to_check(value)}
            self.fields[value.key] = forms.BooleanField(label=value.name, help_text=where, required=False)

    def _stored(self) -> object:
        """A tick is for the value that was shown."""
        return {value.key: value.value for value in self.values}

    def _stored_differences(self) -> LabelledPairs:
        return [(str(value.name), value.shown) for value in self.values if value.key in self.changed_data]

    def _replace_url(self, key: str) -> str:
        if key == "z_classes":
            return reverse("region_classes", args=[self.region.code, "z"])
        return reverse("region_reference", args=[self.region.code, key]) if key in REFERENCES else ""

    def groups(self) -> list[tuple[str, list[dict[str, Any]]]]:
        groups: dict[str, list[dict[str, Any]]] = {}
        for value in self.values:
            count = self.counts.get(value.key, 0)
            row = {"value": value, "tick": self[value.key], "count": count, "url": self._replace_url(value.key)}
            groups.setdefault(gettext("Values that projects use") if count else gettext("Other values"), []).append(row)
        return list(groups.items())

    def ticked(self) -> list[str]:
        return [key for key, is_ticked in self.cleaned_data.items() if is_ticked]

    def clean(self) -> None:
        if not self.ticked():
            self.add_error(None, gettext("Tick at least one value that you have checked."))


class NewFiguresForm(ActionForm):
    """This has a tick for each value that the region set itself, and that differs from the new one."""

    marks_optional = False

    def __init__(self, data: Any, region: Region) -> None:
        self.region = region
        super().__init__(data)

    def prepare(self) -> None:
        label = gettext("%(name)s: replace %(own)s by %(new)s")
        for new in SERVICE_FIGURES:
            if new.key in self.region.reference_values and (own := self.region.reference(new.key)).value != new.value:
                shown = {"name": new.name, "own": own.shown, "new": new.shown}
                self.fields[new.key] = forms.BooleanField(label=label % shown, help_text=own.source, required=False)
        intro = _("These stay as they are, unless you tick them.")
        self.sections = [Section(_("Values that the region set itself"), list(self.fields), intro)]

    def given_up(self) -> list[str]:
        return [key for key, is_ticked in self.cleaned_data.items() if is_ticked]


class SuccessorField(forms.ModelChoiceField):
    def label_from_instance(self, user: Any) -> str:
        return f"{user.name} ({user.email})"


class Succession:
    """What an administrator is told and asked about the projects that lose their editor, or have none."""

    def __init__(self, user: User, region: Region, leaving: User | None = None) -> None:
        self.leaving, self.successors = leaving, actions.successors(user, region, leaving)
        self.count = actions.count_without_editor(region, leaving)

    def _cause(self) -> str:
        if self.leaving is None:
            return ngettext(
                "%(count)s project has no planner who can edit it.",
                "%(count)s projects have no planner who can edit them.",
                self.count,
            ) % {"count": self.count}
        return ngettext(
            "%(name)s is the only one who can edit %(count)s project.",
            "%(name)s is the only one who can edit %(count)s projects.",
            self.count,
        ) % {"name": self.leaving.name, "count": self.count}

    @property
    def text(self) -> str:
        if not self.count:
            return ""
        if self.successors:
            advice = gettext("A successor can read and edit all of it. You cannot choose yourself.")
        else:
            advice = gettext("No other planner can take over. Add one, and then choose a successor under Members.")
        return f"{self._cause()} {advice}"

    def fields(self) -> dict[str, forms.Field]:
        if not (self.count and self.successors):
            return {}
        field = SuccessorField(self.successors, label=_("Successor"), help_text=self.text, empty_label=_("Choose…"))
        field.error_messages["required"] = _("Choose who takes over.")
        return {"successor": field}


class SuccessorForm(ActionForm):
    def __init__(self, data: Any, succession: Succession) -> None:
        super().__init__(data)
        self.succession = succession
        self.fields |= succession.fields()


class RolesForm(ModelForm):
    sections = [Section(_("Roles"), Member.ROLES)]

    class Meta:
        model = Member
        fields = Member.ROLES
        help_texts = ROLE_HINTS

    def clean(self) -> None:
        super().clean()
        if not any(self.cleaned_data.get(role) for role in Member.ROLES):
            self.add_error(None, gettext("Choose at least one role."))


class MemberForm(RolesForm):
    """A successor is asked for once it turns out that the member stops being a planner."""

    sections = [*RolesForm.sections, Section("", ["successor"])]

    def __init__(self, data: Any, user: User, member: Member) -> None:
        stops_planning = data is not None and member.is_planner and not data.get("is_planner")
        super().__init__(data, instance=member)
        if stops_planning:  # The field is no stored value, so it is added after the guard has taken its checksum.
            self.fields |= Succession(user, member.region, member.user).fields()

    def _stored_differences(self) -> LabelledPairs:
        return [pair for pair in super()._stored_differences() if pair[0] != gettext("Successor")]


class NewMemberForm(RolesForm):
    guarded = False
    sections = [Section("", ["name", "email"]), *RolesForm.sections]
    field_order = ["name", "email"]

    name = forms.CharField(label=_("Name"), max_length=120, help_text=_("As it should stand under a signature."))
    email = forms.EmailField(label=_("E-mail address"), max_length=254)


class SetupForm(AddressForm):
    field_order = ["name", "email"]
    name = forms.CharField(label=_("Your name"), max_length=120, widget=forms.TextInput({"autocomplete": "name"}))
    password = forms.CharField(
        label=_("Password"),
        help_text=PASSWORD_HINT,
        strip=False,
        widget=forms.PasswordInput({"autocomplete": "new-password"}),
    )
    password_again = forms.CharField(
        label=_("Password, once more"), strip=False, widget=forms.PasswordInput({"autocomplete": "new-password"})
    )
    region = forms.ModelChoiceField(Region.objects.all(), label=_("Your safety region"), empty_label=_("Choose…"))
    is_planner = forms.BooleanField(label=_("I also make projects, as a planner"), required=False)

    def prepare(self) -> None:
        super().prepare()
        if not public_maps.is_set_by_operator():
            hint = gettext("This page says what is sent. You can change your answer later.")
            self.fields["public_maps"] = public_maps_form.question(required=False, help_text=hint)

    def clean(self) -> None:
        data = self.cleaned_data
        if "password" not in data:
            return
        if data["password"] != data.get("password_again", data["password"]):
            self.add_error("password_again", gettext("The two passwords differ."))
        try:
            validate_password(data["password"], User(email=data.get("email", ""), name=data.get("name", "")))
        except ValidationError as error:
            self.add_error("password", error)
