"""The words with which the catalogue sorts its measures and costs."""

from collections.abc import Mapping

from django.db import models
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from projects.regions.vocabulary import FACTORS, ScenarioType
from projects.sources.types import type_choices


class Group(models.TextChoices):
    SOURCE = "source", _("At the source")
    CHANCE = "chance", _("Lowering the chance")
    SHIELDING = "shielding", _("Shielding")
    INHERENT = "inherent", _("Inherently safe")
    SPATIAL = "spatial", _("Spatial measures")
    SELF_RESCUE = "self_rescue", _("Self-rescue")
    RESPONSE = "response", _("Emergency response")


class Taker(models.TextChoices):
    OPERATOR = "operator", _("The company or carrier")
    MANAGER = "manager", _("The manager of the route or pipeline")
    MUNICIPALITY = "municipality", _("The municipality")
    DEVELOPER = "developer", _("The developer, owner or user of the building")
    SAFETY_REGION = "safety_region", _("The safety region")


class Basis(models.TextChoices):
    PAID = "paid", _("Costs that were really paid")
    QUOTE = "quote", _("A supplier's quote")
    ESTIMATE = "estimate", _("An estimate for the project")
    PUBLISHED = "published", _("A published key figure")


WORKS_ON = {
    "f": _("The curve: a lower chance (F)"),
    "n": _("The curve: fewer deaths (N)"),
    **FACTORS,
}

# A measure can have several answers to each of these questions.
TRAITS: dict[str, tuple[StrOrPromise, Mapping[str, object]]] = {
    "scenarios": (_("Scenarios"), dict(ScenarioType.choices)),
    "source_types": (_("Types of source"), dict(type_choices())),
    "takers": (_("Who takes it"), dict(Taker.choices)),
    "works_on": (_("What it works on"), WORKS_ON),
}

NO_LEGAL_ADVICE = _("The way of securing a measure is a pointer, not legal advice.")
MODEL_WRITTEN = _("The national list was written by a language model, and no fire service has checked it.")
