"""Which reference values the projects use. It is stored after each change, so that the database can count thousands."""

from django.db.models import Count

from projects.dossiers.models import Project
from projects.monitoring.models import UsedValue
from projects.regions.models import Region
from projects.reports.project_data import ProjectData
from projects.reports.used_values import used_values


def update_used_values(data: ProjectData) -> None:
    keys, rows = {value.key for value in used_values(data)}, UsedValue.objects.filter(project=data.project)
    if keys != set(rows.values_list("key", flat=True)):
        rows.delete()
        UsedValue.objects.bulk_create(UsedValue(project=data.project, key=key) for key in keys)


def projects_using(region: Region) -> dict[str, int]:
    """Only count the open projects for each key, since an administrator may not read them."""
    open_projects = Project.objects.filter(region_code=region.code, archived=False)
    return dict(UsedValue.objects.filter(project__in=open_projects).values_list("key").annotate(Count("project")))
