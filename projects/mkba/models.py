from itertools import permutations
from typing import Any

from django.db import models
from django.utils import timezone
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from calculations import mkba
from projects.common import formats, quantities
from projects.common.descriptions import LabelledPairs, describe_fields
from projects.common.quantities import EUROS, EUROS_PER_M2, EUROS_PER_YEAR, PER_YEAR, PERCENT, QuantityField
from projects.dossiers.models import Project, Situation
from projects.mkba import categories
from projects.mkba.catalogue import models as catalogue_models  # noqa: F401  (so that Django finds them)
from projects.mkba.categories import BASELINE_QUESTIONS, CATEGORIES, CATEGORY_OF, Category, Judgement, Way
from projects.sources.models import Source

HORIZON = quantities.YEARS.between(1, mkba.MAX_HORIZON_YEARS)
AREA_CHANGE = quantities.AREA.signed()


class Decision(models.Model):
    """Whether the planner makes an MKBA, and why."""

    class Choice(models.TextChoices):
        MAKE = "make", _("An MKBA is made")
        LEAVE = "leave", _("No MKBA is made")

    project = models.OneToOneField(Project, models.CASCADE, related_name="mkba_decision")
    choice = models.CharField(_("choice"), max_length=5, choices=Choice)
    reason = models.TextField(_("reason"))
    advised = models.BooleanField(_("an MKBA was advised"))  # This held when the reason was written.

    def __str__(self) -> str:
        return str(self.get_choice_display())

    def describe(self) -> LabelledPairs:
        return describe_fields(self, "advised", "choice", "reason")


def _way(category: Category, default: Way) -> Any:
    choices = [(way.value, way.label) for way in category.questions]
    return models.CharField(category.name, max_length=8, choices=choices, default=default)


class Analysis(models.Model):
    """The starting points of the MKBA. A category is worked out in the same way for every situation."""

    WAYS = ("response_way", "damage_way", "economy_way", "land_way", "liveability_way")

    project = models.OneToOneField(Project, models.CASCADE, related_name="mkba")
    base_year = QuantityField(_("base year"), quantities.CALENDAR_YEAR)
    horizon_years = QuantityField(_("horizon"), HORIZON, default=20)
    discount_percent = QuantityField(_("discount rate"), PERCENT)
    response_way = _way(categories.RESPONSE, Way.QUALITY)
    damage_way = _way(categories.DAMAGE, Way.QUALITY)
    economy_way = _way(categories.ECONOMY, Way.NONE)
    land_way = _way(categories.LAND, Way.NONE)
    liveability_way = _way(categories.LIVEABILITY, Way.NONE)

    def __str__(self) -> str:
        return "MKBA"

    @classmethod
    def starting_points(cls, project: Project) -> "Analysis":
        return cls(
            project=project, base_year=timezone.localdate().year, discount_percent=project.region.discount_percent
        )

    def way(self, category: Category) -> Way:
        return Way(getattr(self, f"{category.key}_way")) if category.is_optional else next(iter(category.questions))

    def questions(self, category: Category, situation: Situation) -> list[str]:
        asked = category.questions[self.way(category)]
        if situation.kind == Situation.Kind.BASELINE:
            return [name for name in asked if name in BASELINE_QUESTIONS]
        return [name for name in asked if name != "measures" or situation.is_alternative]

    def describe(self) -> LabelledPairs:
        return describe_fields(self, "base_year", "horizon_years", "discount_percent", *self.WAYS)


class Measure(models.Model):
    project = models.ForeignKey(Project, models.CASCADE, related_name="measures")
    name = models.CharField(_("name"), max_length=120)
    description = models.TextField(_("description"), blank=True)
    sources = models.ManyToManyField(Source, verbose_name=_("serves these risk sources"), related_name="measures")
    investment = QuantityField(_("investment"), EUROS, null=True)  # It is unknown until the planner gives it.
    annual = QuantityField(_("operation and maintenance"), EUROS_PER_YEAR, null=True, blank=True)
    residual_percent = QuantityField(_("residual value"), PERCENT, null=True, blank=True)
    avoids_costs = models.BooleanField(_("the measure avoids other spending"), default=False)
    avoided_investment = QuantityField(_("avoided investment"), EUROS, null=True, blank=True)
    avoided_annual = QuantityField(_("avoided operation and maintenance"), EUROS_PER_YEAR, null=True, blank=True)
    # This names what it was copied from. It is plain text, since another installation may have other lists.
    catalogue_key = models.CharField(max_length=60, blank=True, default="")

    class Meta:
        ordering = ["pk"]

    def __str__(self) -> str:
        return self.name

    @property
    def costs(self) -> str:
        if self.investment is None:
            return gettext("costs not known yet")
        yearly = f" + {EUROS_PER_YEAR.write(self.annual)}" if self.annual else ""
        return EUROS.write(self.investment) + yearly

    def describe(self) -> LabelledPairs:
        served = "; ".join(source.name for source in self.sources.all()) or formats.NOTHING
        return [
            *describe_fields(self, "name", "description"),
            (gettext("Serves these risk sources"), served),
            *describe_fields(self, "investment", "annual", "residual_percent"),
            *describe_fields(self, "avoids_costs", "avoided_investment", "avoided_annual"),
        ]


def _amount(label: Any, quantity: quantities.Quantity) -> Any:
    return QuantityField(label, quantity, null=True, blank=True)


def _judgement(label: Any) -> Any:
    return models.CharField(label, max_length=7, choices=Judgement, blank=True)


class Effects(models.Model):
    """The answers for one situation. Those of a way that is not chosen are kept, and do not count."""

    analysis = models.ForeignKey(Analysis, models.CASCADE, related_name="effects")
    situation = models.OneToOneField(Situation, models.CASCADE, related_name="effects")
    measures = models.ManyToManyField(Measure, verbose_name=_("measures"), blank=True)

    response_investment = _amount(_("extra investment in emergency response"), EUROS.signed())
    response_annual = _amount(_("change in yearly costs of emergency response"), EUROS_PER_YEAR.signed())
    response_score = _judgement(_("costs of emergency response"))

    deaths_per_year = _amount(_("expected deaths, instead of those from the curves"), PER_YEAR)
    t1_per_year = _amount(_("expected T1 casualties"), PER_YEAR)
    t2_per_year = _amount(_("expected T2 casualties"), PER_YEAR)

    damage_annual = _amount(_("expected material damage"), EUROS_PER_YEAR)
    damage_score = _judgement(_("expected material damage"))

    turnover_change = _amount(_("change in turnover"), EUROS_PER_YEAR.signed())
    jobs_change = _amount(_("change in jobs"), quantities.NUMBER.between(-1e6, 1e6))
    turnover_score = _judgement(_("turnover"))
    jobs_score = _judgement(_("jobs"))
    image_score = _judgement(_("image of the region"))

    contour_area = _amount(_("land freed from the PR 10⁻⁶ contour"), AREA_CHANGE)
    contour_value = _amount(_("difference in value of land in the contour"), EUROS_PER_M2)
    influence_area = _amount(_("land freed from the area of influence"), AREA_CHANGE)
    influence_value = _amount(_("difference in value of land in the area of influence"), EUROS_PER_M2)

    noise_score = _judgement(_("noise"))
    air_score = _judgement(_("air quality"))
    access_score = _judgement(_("accessibility"))
    quality_score = _judgement(_("spatial quality"))
    other_score = _judgement(_("other effects on the surroundings"))
    disruption_score = _judgement(_("societal disruption"))

    notes = models.JSONField(default=dict, blank=True)  # It holds the reasons, by category.

    def __str__(self) -> str:
        return str(self.situation)

    def asked(self) -> list[str]:
        return [name for category in CATEGORIES for name in self.analysis.questions(category, self.situation)]

    def answer(self, name: str) -> Any:
        """Return the answer, or None where the question is not asked or not answered."""
        value = getattr(self, name)
        is_asked = value not in (None, "") and name in self.analysis.questions(CATEGORY_OF[name], self.situation)
        return value if is_asked else None

    @property
    def has_response_costs(self) -> bool:
        return bool(self.answer("response_investment") or self.answer("response_annual"))

    def chosen_measures(self) -> list[Measure]:
        return list(self.measures.all()) if self.pk and self.situation.is_alternative else []

    def unpriced(self) -> list[Measure]:
        return [measure for measure in self.chosen_measures() if measure.investment is None]

    def lacks_answer(self, category: Category) -> bool:
        questions = self.analysis.questions(category, self.situation)
        if not (category.is_optional and questions):
            return False
        is_half_priced = category is categories.LAND and bool(self.half_priced())
        return is_half_priced or all(self.answer(name) is None for name in questions)

    def half_priced(self) -> list[str]:
        """Return the fields that are empty although the other half of an area and its value is given."""
        if self.analysis.way(categories.LAND) != Way.MONEY:
            return []
        pairs = [pair for zone in ("contour", "influence") for pair in permutations([f"{zone}_area", f"{zone}_value"])]
        return [other for given, other in pairs if self.answer(given) and self.answer(other) is None]

    def describe(self) -> LabelledPairs:
        pairs = []
        if self.situation.is_alternative:
            pairs.append((gettext("Measures"), "\n".join(map(str, self.chosen_measures())) or gettext("None")))
        for category in CATEGORIES:
            questions = self.analysis.questions(category, self.situation)
            pairs += describe_fields(self, *(name for name in questions if name != "measures"))
            if questions and self.notes.get(category.key):
                pairs.append((gettext("Reasons: %(category)s") % {"category": category.name}, self.notes[category.key]))
        return pairs
