from django.apps import AppConfig


class MonitoringConfig(AppConfig):
    name = "projects.monitoring"

    def ready(self) -> None:
        from projects.monitoring.use_of_values import projects_using
        from projects.regions.actions import PROJECTS_USING

        PROJECTS_USING.append(projects_using)
