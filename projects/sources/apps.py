from django.apps import AppConfig


class SourcesConfig(AppConfig):
    name = "projects.sources"

    def ready(self) -> None:
        from projects.dossiers.history import project_changed
        from projects.sources import searching

        project_changed.connect(searching.renew)
