from django.db import models
from django.utils.translation import gettext_lazy as _

from projects.dossiers.models import Project


class Pattern(models.TextChoices):
    DWELLINGS = "dwellings", _("Residents of dwellings")
    OFFICES = "offices", _("Office workers, by day only")
    ALWAYS = "always", _("People who are always there")


class Against(models.TextChoices):
    ORIENTATION_VALUE = "orientation_value", _("The orientation value")
    FRACTION = "fraction", _("A fraction of the orientation value")
    THRESHOLD = "threshold", _("The threshold that the fire service signed")


class RoomMap(models.Model):
    """A project's latest map. It is shown only while its checksum is that of the present input."""

    project = models.OneToOneField(Project, models.CASCADE, related_name="room_map")
    job_number = models.BigIntegerField()  # An older job never replaces a newer one's map.
    options = models.JSONField()  # They are situation (its key), source (None for all), pattern, against and fraction.
    checksum = models.CharField(max_length=64)
    bands = models.JSONField()  # Each band is stored as WKB in hexadecimal.
    plots = models.JSONField()  # Each plan area has its most persons, or None where no event reaches it.
    is_exceeded = models.BooleanField()

    def __str__(self) -> str:
        return str(self.project)
