from django.db import models

from projects.dossiers.models import Situation
from projects.sources.models import Source


class Level(models.Model):
    """A source's present figures, stored so that the database can rank thousands. Each change renews them."""

    source = models.OneToOneField(Source, models.CASCADE, related_name="level")
    situation = models.ForeignKey(Situation, models.CASCADE, related_name="+")
    indicator = models.FloatField(db_index=True)
    ratio = models.FloatField(db_index=True)
    baseline_indicator = models.FloatField(null=True)
    baseline_ratio = models.FloatField(null=True)
    is_indicative = models.BooleanField()

    def __str__(self) -> str:
        return str(self.source)
