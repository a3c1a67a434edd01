from django.db import models
from django.utils.translation import gettext_lazy as _

from projects.common import quantities
from projects.common.quantities import QuantityField
from projects.dossiers.models import Project, Situation


class PlanMeasure(models.Model):
    """What the planner does with a measure of the catalogue. A measure without a row is not decided on."""

    project = models.ForeignKey(Project, models.CASCADE, related_name="plan_measures")
    key = models.CharField(max_length=60)  # It names the measure in the catalogue.
    name = models.CharField(max_length=120, blank=True)  # It stands in where the catalogue lacks the key.
    is_taken = models.BooleanField(null=True)  # It is null where only an amount was tried.
    amount = QuantityField(_("amount"), quantities.NUMBER, null=True, blank=True)  # A computed measure has one.
    reason = models.TextField(_("reason"), blank=True)  # It says why the measure is left.

    class Meta:
        ordering = ["pk"]
        constraints = [models.UniqueConstraint(fields=["project", "key"], name="one_choice_per_measure")]

    def __str__(self) -> str:
        return self.name or self.key


class MeasuresAlternative(models.Model):
    """This marks the alternative that follows from the measures that are taken."""

    project = models.OneToOneField(Project, models.CASCADE, related_name="measures_alternative")
    situation = models.OneToOneField(Situation, models.CASCADE, related_name="holds_measures")

    def __str__(self) -> str:
        return str(self.situation)
