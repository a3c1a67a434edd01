"""Which reference values the projects use. It is stored after each change, so that the database can count thousands."""

from projects.monitoring.models import UsedValue
from projects.reports.project_data import ProjectData
from projects.reports.used_values import used_values


def update_used_values(data: ProjectData) -> None:
    keys, rows = {value.key for value in used_values(data)}, UsedValue.objects.filter(project=data.project)
    if keys != set(rows.values_list("key", flat=True)):
        rows.delete()
        UsedValue.objects.bulk_create(UsedValue(project=data.project, key=key) for key in keys)
