from django.db import models
from django.utils import timezone

from projects.common.quantities import METRES, QuantityField
from projects.dossiers.models import Project
from projects.surroundings.models import GeometryModel


class Search(GeometryModel):
    """The last search that succeeded in a register. Its shape is the area that was searched."""

    class Register(models.TextChoices):
        REV = "rev", "REV"
        BAG = "bag", "BAG"

    project = models.ForeignKey(Project, models.CASCADE, related_name="searches")
    register = models.CharField(max_length=3, choices=Register)
    time = models.DateTimeField(default=timezone.now)
    radius = QuantityField("radius", METRES, null=True, blank=True)  # Only the REV has one, measured from the plan.
    # Each source that was found has a register_id, a name and a distance, which is null if its place is not known.
    sources = models.JSONField(default=list)
    entries = models.JSONField(null=True)  # This is the register's whole answer, which a copy of the project lacks.

    class Meta:
        ordering = ["pk"]

    def __str__(self) -> str:
        return self.get_register_display()
