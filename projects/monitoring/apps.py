from django.apps import AppConfig


class MonitoringConfig(AppConfig):
    name = "projects.monitoring"

    def ready(self) -> None:
        from projects.monitoring.models import UsedValue
        from projects.regions.actions import PROJECTS_USING

        PROJECTS_USING.append(UsedValue.count_in)
