from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import Any

from django.db import models
from django.urls import reverse
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from calculations import threshold
from calculations.fn_curve import Kind
from calculations.mkba import MAL_DISCOUNT_PERCENT
from projects.accounts.models import User
from projects.common import formats
from projects.common.descriptions import LabelledPairs, describe_fields, yes_no
from projects.common.models import LogEntry, log_words
from projects.common.quantities import FACTOR, PERCENT, QuantityField
from projects.common.references import Reference
from projects.law.distances import lpg_distance_keys
from projects.regions.assumptions import ASSUMPTIONS
from projects.regions.checking import WHERE_TO_CHECK
from projects.regions.former_figures import FORMER_REFERENCES
from projects.regions.references import DISCOUNT_RATES, REFERENCES
from projects.regions.vocabulary import FACTORS

WEIGHT = FACTOR.between(0, 4)
SLOPE_CHOICES = [(slope, str(slope)) for slope in threshold.SLOPES]
GROUP_SIZE_CHOICES = [(size, str(size)) for size in threshold.GROUP_SIZES]
OFFSET_CHOICES = [(offset, formats.MINUS + str(-offset)) for offset in threshold.OFFSET_CHOICES]


@dataclass(frozen=True)
class ScoreClass:
    index: int
    value: float
    wording: str

    def __str__(self) -> str:
        return f"{formats.exact(self.value)} – {self.wording}"


class Region(models.Model):
    """A veiligheidsregio, with its settings."""

    WEIGHTS = ("weight_z", "weight_b", "weight_ic", "weight_bc")
    THRESHOLD_FIELDS = (*WEIGHTS, "slope", "group_size", "offset_pool_fire", "offset_warehouse_fire")

    code = models.CharField(primary_key=True, max_length=4)
    name = models.CharField(max_length=80)

    weight_z = QuantityField(_("weight of self-reliance (Z)"), WEIGHT, default=1)
    weight_b = QuantityField(_("weight of controllability (B)"), WEIGHT, default=1)
    weight_ic = QuantityField(_("weight of intervention capacity (IC)"), WEIGHT, default=1)
    weight_bc = QuantityField(_("weight of treatment capacity (BC)"), WEIGHT, default=1)
    slope = models.SmallIntegerField(_("slope"), default=2, choices=SLOPE_CHOICES)
    group_size = models.SmallIntegerField(_("group size"), default=1000, choices=GROUP_SIZE_CHOICES)
    offset_pool_fire = models.SmallIntegerField(_("offset for a pool fire"), default=-4, choices=OFFSET_CHOICES)
    offset_warehouse_fire = models.SmallIntegerField(
        _("offset for a warehouse fire"), default=-3, choices=OFFSET_CHOICES
    )
    discount_percent = QuantityField(_("default discount rate"), PERCENT, default=MAL_DISCOUNT_PERCENT)

    # These hold only what differs from the defaults.
    class_values = models.JSONField(default=dict)  # {"z": [0, 0.2, 0.5, 1]}
    class_wording = models.JSONField(default=dict)  # {"z2": text, "z2_route": text}
    z_classes_confirmed = models.BooleanField(_("the classes of Z are confirmed"), default=False)
    reference_values = models.JSONField(default=dict)  # {key: {"value", "source", "confirmed"}}
    has_former_figures = models.BooleanField(default=False, editable=False)  # See former_figures.py.

    class Meta:
        ordering = ["name"]

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("region", args=[self.code])

    def record(
        self,
        user: User | None,
        action: object,
        subject: object = "",
        *more: Any,
        of_settings: bool = False,
        **details: Any,
    ) -> None:
        """Add a line to the region's history. The other arguments are those of `log_words`."""
        subject = subject.user if isinstance(subject, Member | Invitation) else subject
        about, words = subject if isinstance(subject, User) else None, log_words(action, subject, *more, **details)
        self.history.create(user=user, about=about, of_settings=of_settings, words=words)

    def threshold_settings(self) -> threshold.Settings:
        return threshold.Settings(
            weights=tuple(getattr(self, name) for name in self.WEIGHTS),
            slope=self.slope,
            group_size=self.group_size,
            offsets={"pool_fire": self.offset_pool_fire, "warehouse_fire": self.offset_warehouse_fire},
        )

    def values_of(self, factor: str) -> list[float]:
        return [float(value) for value in self.class_values.get(factor, threshold.CLASS_VALUES[factor])]

    def classes(self, factor: str, kind: Kind = Kind.ESTABLISHMENT) -> list[ScoreClass]:
        classes = []
        for index, value in enumerate(self.values_of(factor)):
            key, default = f"{factor}{index}", FACTORS[factor].classes[index]
            if kind == Kind.TRANSPORT and index in FACTORS[factor].route_classes:
                key, default = f"{key}_route", FACTORS[factor].route_classes[index]
            classes.append(ScoreClass(index, value, self.class_wording.get(key) or str(default)))
        return classes

    @property
    def default_references(self) -> dict[str, Reference]:
        return FORMER_REFERENCES if self.has_former_figures else REFERENCES

    def reference(self, key: str) -> Reference:
        """What the region confirmed without naming a source has the place where it was checked as its source."""
        own = {"confirmed": self.z_classes_confirmed} if key == "z_classes" else self.reference_values.get(key, {})
        reference = replace(ASSUMPTIONS.get(key) or self.default_references[key], **own)
        if own.get("confirmed") and "source" not in own:
            return replace(reference, source=WHERE_TO_CHECK.get(key, reference.source))
        return reference

    def unconfirmed(self) -> list[Reference]:
        values = map(self.reference, [*self.default_references, *ASSUMPTIONS])
        return [value for value in values if not value.confirmed]

    def where_to_check(self, reference: Reference) -> str:
        """A value that the region replaced is checked in the source that the region named."""
        default = ASSUMPTIONS.get(reference.key) or self.default_references[reference.key]
        is_replaced = reference.value != default.value
        return str(reference.source if is_replaced else WHERE_TO_CHECK.get(reference.key, reference.source))

    def references(self, among: Iterable[Reference] = REFERENCES.values()) -> list[Reference]:
        """Return the region's version of each of these, as far as it has one."""
        return [self.reference(default.key) for default in among if default.key in self.default_references]

    def discount_rates(self) -> list[Reference]:
        return self.references(DISCOUNT_RATES)

    def lpg_distances(self, throughput_m3: float) -> tuple[Reference, Reference]:
        """Return the distances from the fill point to PR 10⁻⁶: the present one, and the old one without a coating."""
        present, former = lpg_distance_keys(throughput_m3)
        return self.reference(present), self.reference(former)

    def describe_threshold(self) -> LabelledPairs:
        return describe_fields(self, *self.THRESHOLD_FIELDS)

    def describe_class(self, factor: str) -> LabelledPairs:
        pairs = []
        for usual, route in zip(self.classes(factor), self.classes(factor, Kind.TRANSPORT), strict=True):
            values = {"factor": FACTORS[factor].symbol, "number": usual.index + 1}
            label = gettext("%(factor)s, class %(number)s") % values
            pairs.append((label, str(usual)))
            if route != usual:
                pairs.append((gettext("%(label)s, along a route") % {"label": label}, str(route)))
        return pairs

    def describe(self) -> LabelledPairs:
        return [
            *self.describe_threshold(),
            *(pair for factor in FACTORS for pair in self.describe_class(factor)),
            *describe_fields(self, "z_classes_confirmed", "discount_percent"),
            *((str(value.name), f"{value.shown} ({value.source}; {value.status})") for value in self.references()),
        ]


class Municipality(models.Model):
    code = models.CharField(primary_key=True, max_length=6)
    name = models.CharField(max_length=80)
    region = models.ForeignKey(Region, models.PROTECT, related_name="municipalities")

    class Meta:
        ordering = ["name"]

    def __str__(self) -> str:
        return self.name


class Roles(models.Model):
    ROLES = ("is_planner", "is_fire_service", "is_administrator")

    is_planner = models.BooleanField(_("Planner"), default=False)
    is_fire_service = models.BooleanField(_("Fire service"), default=False)
    is_administrator = models.BooleanField(_("Region administrator"), default=False)

    class Meta:
        abstract = True

    def describe_roles(self) -> LabelledPairs:
        return describe_fields(self, *self.ROLES)

    @property
    def role_names(self) -> list[str]:
        return [label for label, answer in self.describe_roles() if answer == yes_no(True)]


class Member(Roles):
    region = models.ForeignKey(Region, models.CASCADE, related_name="members")
    user = models.ForeignKey(User, models.CASCADE, related_name="memberships")
    # This is true while the member holds the role of fire service by their own action.
    gave_self_fire_service = models.BooleanField(default=False, editable=False)

    class Meta:
        ordering = ["user__name", "pk"]
        constraints = [models.UniqueConstraint(fields=["region", "user"], name="one_membership_per_region")]

    def __str__(self) -> str:
        return f"{self.user.name} ({self.user.email})"


class Invitation(Roles):
    """Roles that wait until the owner of an account accepts them. See joining.py."""

    region = models.ForeignKey(Region, models.CASCADE, related_name="invitations")
    user = models.ForeignKey(User, models.CASCADE, related_name="invitations")

    class Meta:
        ordering = ["user__name", "pk"]
        constraints = [models.UniqueConstraint(fields=["region", "user"], name="one_invitation_per_region")]

    def __str__(self) -> str:
        return f"{self.user.name} ({self.user.email})"


class RegionChange(LogEntry):
    region = models.ForeignKey(Region, models.CASCADE, related_name="history")
    of_settings = models.BooleanField()  # Open projects are told of these changes, and not of those in members.
    # What a command on the server did has no account.
    user = models.ForeignKey(User, models.PROTECT, null=True, related_name="+")  # type: ignore[assignment]
    # The frozen words name this person. The address comes from their account, so that it can be erased.
    about = models.ForeignKey(User, models.PROTECT, null=True, related_name="+")

    @property
    def author(self) -> str:
        return self.user.name if self.user else gettext("The server's operator")

    @property
    def title(self) -> str:
        return f"{super().title} ({self.about.email})" if self.about and not self.about.is_erased else super().title


class PublicMapsChoice(LogEntry):
    """The latest of these says whether the installation uses the public maps. The others are its history."""

    is_on = models.BooleanField()
