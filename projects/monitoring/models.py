from django.db import models

from projects.common.descriptions import in_this_language
from projects.dossiers.models import Project, Situation
from projects.regions.models import Region
from projects.sources.models import Source


class Level(models.Model):
    """A source's present figures, stored so that the database can rank thousands. Each change renews them.

    A source without a verdict has no level.
    """

    source = models.OneToOneField(Source, models.CASCADE, related_name="level")
    situation = models.ForeignKey(Situation, models.CASCADE, related_name="+")
    indicator = models.FloatField(db_index=True)
    ratio = models.FloatField(db_index=True)
    baseline_indicator = models.FloatField(null=True)
    baseline_ratio = models.FloatField(null=True)
    is_indicative = models.BooleanField()
    caveats = models.JSONField(null=True)  # They are stored in each language. Release 0.1.0 stored none.

    def __str__(self) -> str:
        return str(self.source)

    @property
    def caveat_lines(self) -> list[str]:
        return in_this_language(self.caveats) if self.caveats else []


class UsedValue(models.Model):
    """A project's results rest on the reference value with this key. Each change renews these rows."""

    project = models.ForeignKey(Project, models.CASCADE, related_name="+", db_index=False)
    key = models.CharField(max_length=40)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["project", "key"], name="one_use_per_project")]

    def __str__(self) -> str:
        return self.key

    @classmethod
    def count_in(cls, region: Region) -> dict[str, int]:
        """Only count the open projects for each key, since an administrator may not read them."""
        open_projects = Project.objects.filter(region_code=region.code, archived=False)
        return dict(cls.objects.filter(project__in=open_projects).values_list("key").annotate(models.Count("project")))
