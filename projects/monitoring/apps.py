from django.apps import AppConfig


class MonitoringConfig(AppConfig):
    name = "projects.monitoring"

    def ready(self) -> None:
        from projects.dossiers.history import project_changed
        from projects.monitoring import ranking

        project_changed.connect(ranking.renew)
