from django.db import models

from projects.sources.models import Source


class Study(models.Model):
    """What was entered for one method at one source. The method's module says what `data` holds."""

    source = models.ForeignKey(Source, models.CASCADE, related_name="studies")
    method = models.CharField(max_length=20)
    data = models.JSONField()
    # What the method measured on the map, and the checksum of what it measured on.
    measured = models.JSONField(null=True)
    measured_on = models.CharField(max_length=64, blank=True)

    class Meta:
        ordering = ["pk"]
        constraints = [models.UniqueConstraint(fields=["source", "method"], name="one_study_per_method")]

    def __str__(self) -> str:
        return f"{self.source}, {self.method}"


class SpatialResult(models.Model):
    """One run on the map. It is found by the checksum of its input, so it is current or it is not found."""

    source = models.ForeignKey(Source, models.CASCADE, related_name="spatial_results")
    checksum = models.CharField(max_length=64)
    points = models.JSONField()  # of the curve
    details = models.JSONField()  # ratios along the route, the worst kilometre, shares of events and buildings
    contours = models.JSONField()  # PR level -> WKB, in hexadecimal
    deaths = models.BinaryField()  # N of every outcome, as little-endian doubles

    class Meta:
        constraints = [models.UniqueConstraint(fields=["source", "checksum"], name="one_result_per_input")]

    def __str__(self) -> str:
        return f"{self.source}, {self.checksum[:8]}"
