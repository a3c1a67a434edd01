"""What a region adds to the catalogue. Its administrator may not read projects, so nothing here refers to one."""

import secrets
from typing import Any

from django.db import models
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from projects.accounts.models import User
from projects.common import quantities
from projects.common.descriptions import LabelledPairs, describe_fields
from projects.common.quantities import EUROS, EUROS_PER_YEAR, QuantityField
from projects.mkba.catalogue.entries import LANGUAGES, TEXTS, Entry, Text, national
from projects.mkba.catalogue.vocabulary import TRAITS, Basis, Group
from projects.regions.models import Region

RESPONSE_KEY = "emergency-response"  # The costs of emergency response have this in place of a measure's key.


class State(models.TextChoices):
    WAITING = "waiting", _("Waiting for the administrator")
    ACCEPTED = "accepted", _("Accepted")
    DECLINED = "declined", _("Declined")
    WITHDRAWN = "withdrawn", _("Withdrawn")


class Contribution(models.Model):
    """A proposal, which is part of the region's list while it is accepted."""

    kind: str  # It names the model in URLs.

    region = models.ForeignKey(Region, models.CASCADE, related_name="+")
    proposer = models.ForeignKey(User, models.PROTECT, null=True, related_name="+")  # An administrator's own has none.
    time = models.DateTimeField(default=timezone.now)
    state = models.CharField(_("status"), max_length=10, choices=State, default=State.WAITING)
    reply = models.TextField(_("reason"), blank=True)  # It says why the proposal was declined.

    class Meta:
        abstract = True

    def url(self, name: str) -> str:
        return reverse(name, args=[self.region_id, self.kind, self.pk])


def new_key() -> str:
    """The key is random, so that a project from another installation never points at a stranger's measure."""
    return f"regional-{secrets.token_hex(8)}"


def _long_text(label: Any) -> Any:
    return models.TextField(label, max_length=2000, blank=True)


class RegionalMeasure(Contribution):
    kind = "measure"

    key = models.CharField(max_length=60, unique=True, default=new_key)
    name_nl = models.CharField(_("name (Dutch)"), max_length=120, blank=True)
    name_en = models.CharField(_("name (English)"), max_length=120, blank=True)
    description_nl = _long_text(_("what it is and how it helps (Dutch)"))
    description_en = _long_text(_("what it is and how it helps (English)"))
    securing_nl = _long_text(_("how it is secured (Dutch)"))
    securing_en = _long_text(_("how it is secured (English)"))
    rule_nl = _long_text(_("draft rule for the plan (Dutch)"))
    rule_en = _long_text(_("draft rule for the plan (English)"))
    group = models.CharField(_("Kind of measure"), max_length=12, choices=Group)
    scenarios = models.JSONField(default=list)
    source_types = models.JSONField(default=list)
    takers = models.JSONField(default=list)
    works_on = models.JSONField(default=list)

    class Meta:
        ordering = ["pk"]

    def __str__(self) -> str:
        return str(Text(self.name_nl, self.name_en))

    @property
    def entry(self) -> Entry:
        name, description = Text(self.name_nl, self.name_en), Text(self.description_nl, self.description_en)
        securing = Text(self.securing_nl, self.securing_en)
        traits = {trait: getattr(self, trait) for trait in TRAITS}
        rule = Text(self.rule_nl, self.rule_en)
        return Entry(
            self.key,
            name,
            description,
            securing,
            Group(self.group),
            region=self.region,
            rule=rule,
            is_listed=self.state == State.ACCEPTED,
            **traits,
        )

    def describe_texts(self) -> LabelledPairs:
        return describe_fields(self, *(f"{name}_{code}" for name in (*TEXTS, "rule") for code in LANGUAGES))

    def describe(self) -> LabelledPairs:
        return self.describe_texts() + self.entry.describe_traits()


class CostExample(Contribution):
    """What a measure, or the emergency response, cost in one project."""

    kind = "costs"

    measure_key = models.CharField(max_length=60)
    regional_measure = models.ForeignKey(RegionalMeasure, models.CASCADE, null=True, related_name="+")
    price_year = QuantityField(_("price year"), quantities.CALENDAR_YEAR)
    investment = QuantityField(_("investment"), EUROS.signed(), null=True, blank=True)
    annual = QuantityField(_("yearly costs"), EUROS_PER_YEAR.signed(), null=True, blank=True)
    covers = models.TextField(_("what the amounts cover"), max_length=400)
    basis = models.CharField(_("where the amounts come from"), max_length=10, choices=Basis)

    class Meta:
        ordering = ["-price_year", "-pk"]

    def __str__(self) -> str:
        return gettext("Costs of “%(name)s”") % {"name": self.subject}

    @property
    def is_of_response(self) -> bool:
        return self.measure_key == RESPONSE_KEY

    @property
    def subject(self) -> str:
        if self.is_of_response:
            return gettext("Emergency response")
        return str(self.regional_measure or national().get(self.measure_key) or self.measure_key)

    @property
    def amounts(self) -> str:
        parts = [] if self.annual is None else [EUROS_PER_YEAR.write(self.annual)]
        if self.investment is not None:
            parts.insert(0, gettext("%(amount)s once") % {"amount": EUROS.write(self.investment)})
        return gettext("%(amounts)s (prices of %(year)s)") % {"amounts": "; ".join(parts), "year": int(self.price_year)}

    def describe(self) -> LabelledPairs:
        figures = describe_fields(self, "price_year", "investment", "annual", "covers", "basis")
        return [(gettext("Costs of"), self.subject), *figures]


KINDS: dict[str, type[RegionalMeasure] | type[CostExample]] = {"measure": RegionalMeasure, "costs": CostExample}
