from django.db import models

from projects.sources.models import Source


class Study(models.Model):
    """What was entered for one method at one source. The method's `input` is the model of `data`."""

    source = models.ForeignKey(Source, models.CASCADE, related_name="studies")
    method = models.CharField(max_length=20)
    data = models.JSONField()
    # These hold what the method measured on the map, and the checksum of what it measured on.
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
    points = models.JSONField()
    details = models.JSONField()  # It holds the route's ratios and worst kilometre, and the shares in the risk.
    contours = models.JSONField()  # For each PR level, it holds WKB in hexadecimal.
    deaths = models.BinaryField()  # It holds N of every outcome, as little-endian doubles.

    class Meta:
        constraints = [models.UniqueConstraint(fields=["source", "checksum"], name="one_result_per_input")]

    def __str__(self) -> str:
        return f"{self.source}, {self.checksum[:8]}"
