from django.db import models
from django.utils.translation import gettext_lazy as _

from projects.accounts.models import User
from projects.common.facts import FactList, field_facts
from projects.common.models import Frozen
from projects.dossiers.models import Project, Situation


class Justification(models.Model):
    """The planner's own words."""

    project = models.OneToOneField(Project, models.CASCADE, related_name="justification")
    chosen = models.ForeignKey(
        Situation, models.SET_NULL, null=True, blank=True, related_name="+", verbose_name=_("situation chosen")
    )
    reasoning = models.TextField(_("reasoning"), blank=True)
    conclusion = models.TextField(_("conclusion"), blank=True)

    def __str__(self) -> str:
        return str(self.project)

    @property
    def is_complete(self) -> bool:
        return bool(self.chosen_id and self.reasoning and self.conclusion)

    def facts(self) -> FactList:
        return field_facts(self, "chosen", "reasoning", "conclusion")


class Report(Frozen):
    """A finalised version. Nothing in it is ever worked out again."""

    project = models.ForeignKey(Project, models.PROTECT, related_name="reports")
    number = models.PositiveIntegerField()
    user = models.ForeignKey(User, models.PROTECT, null=True, related_name="+")  # none if it came with an import
    name = models.CharField(max_length=120)  # of who finalised it, as it was at the time
    time = models.DateTimeField()
    grisk_version = models.CharField(max_length=20)
    document = models.JSONField()  # the whole report, with its charts as SVG
    data = models.JSONField()  # the region settings, signed data and MKBA input behind it, unrounded
    pdf = models.BinaryField()

    class Meta:
        ordering = ["-number"]
        constraints = [models.UniqueConstraint(fields=["project", "number"], name="one_report_per_number")]

    def __str__(self) -> str:
        return f"{self.project}, {self.number}"
