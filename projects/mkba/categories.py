"""The seven categories of the Mal's MKBA, the ways to work each out, and their questions (bijlage 2, §3.1)."""

from dataclasses import dataclass

from django.db import models
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise


class Way(models.TextChoices):
    MONEY = "money", _("In euros")
    QUANTITY = "quantity", _("In numbers")
    QUALITY = "quality", _("As a judgement (+, +/−, −)")
    NONE = "none", _("Not worked out")


class Judgement(models.TextChoices):
    BETTER = "better", _("+ better than the baseline")
    NEUTRAL = "neutral", _("+/− no real difference")
    WORSE = "worse", _("− worse than the baseline")


SIGNS: dict[str, str] = {Judgement.BETTER: "+", Judgement.NEUTRAL: "+/−", Judgement.WORSE: "−"}


@dataclass(frozen=True)
class Category:
    key: str
    name: StrOrPromise
    questions: dict[Way, tuple[str, ...]]  # These are the fields of Effects, for each way that the Mal allows.
    hint: StrOrPromise = ""

    @property
    def is_optional(self) -> bool:
        return Way.NONE in self.questions


MEASURES = Category("measures", _("1. Costs of the measures"), {Way.MONEY: ("measures",)})
RESPONSE = Category(
    "response",
    _("2. Costs of emergency response"),
    {Way.MONEY: ("response_investment", "response_annual"), Way.QUALITY: ("response_score",), Way.NONE: ()},
    _("Only costs that follow directly from this situation, on top of those in the baseline. Lower costs are better."),
)
CASUALTIES = Category(
    "casualties",
    _("3. Expected casualties"),
    {Way.QUANTITY: ("deaths_per_year", "t1_per_year", "t2_per_year")},
    _("Chance times consequence. T1 and T2 are the seriously injured; the fire service can help to estimate them."),
)
DAMAGE = Category(
    "damage",
    _("4. Expected material damage"),
    {Way.MONEY: ("damage_annual",), Way.QUALITY: ("damage_score",), Way.NONE: ()},
    _("The yearly chance of a disaster times its damage. Less damage is better."),
)
ECONOMY = Category(
    "economy",
    _("5. Economic benefits of the activity"),
    {
        Way.QUANTITY: ("turnover_change", "jobs_change", "image_score"),
        Way.QUALITY: ("turnover_score", "jobs_score", "image_score"),
        Way.NONE: (),
    },
    _("Against the baseline. Give the turnover or the jobs: both would count the same benefit twice."),
)
LAND = Category(
    "land",
    _("6. Spatial effects"),
    {
        Way.MONEY: ("contour_area", "contour_value", "influence_area", "influence_value"),
        Way.QUANTITY: ("contour_area", "influence_area"),
        Way.NONE: (),
    },
    _("Land that comes free (+) or is lost (−) for development, against the baseline."),
)
LIVEABILITY = Category(
    "liveability",
    _("7. Liveability"),
    {Way.QUALITY: ("noise_score", "air_score", "access_score", "quality_score", "other_score"), Way.NONE: ()},
)
# The Mal names this beside categories 3 and 4, and gives no method for it.
DISRUPTION = Category(
    "disruption",
    _("Societal disruption"),
    {Way.QUALITY: ("disruption_score",)},
    _("Would a disaster disrupt society, for instance by the loss of a hospital or a main railway line?"),
)

CATEGORIES = (MEASURES, RESPONSE, CASUALTIES, DAMAGE, ECONOMY, LAND, LIVEABILITY, DISRUPTION)
CATEGORY_OF = {name: category for category in CATEGORIES for names in category.questions.values() for name in names}
# The other questions ask for a difference with the baseline.
BASELINE_QUESTIONS = (*CASUALTIES.questions[Way.QUANTITY], "damage_annual")
