from django.db import models
from django.utils.translation import gettext_lazy as _

from projects.common import quantities
from projects.common.quantities import QuantityField
from projects.dossiers.models import Project


class PlanMeasure(models.Model):
    """What the planner does with a measure of the catalogue. A measure without a row is not decided on."""

    project = models.ForeignKey(Project, models.CASCADE, related_name="plan_measures")
    key = models.CharField(max_length=60)  # It names the measure in the catalogue.
    is_taken = models.BooleanField()
    amount = QuantityField(_("amount"), quantities.NUMBER, null=True, blank=True)  # A computed measure has one.
    reason = models.TextField(_("reason"), blank=True)  # It says why the measure is left.

    class Meta:
        ordering = ["pk"]
        constraints = [models.UniqueConstraint(fields=["project", "key"], name="one_choice_per_measure")]

    def __str__(self) -> str:
        return self.key
