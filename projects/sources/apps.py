from django.apps import AppConfig


class SourcesConfig(AppConfig):
    name = "projects.sources"

    def ready(self) -> None:
        from projects.dossiers.history import project_changed
        from projects.regions.actions import values_changed
        from projects.sources import actions, computed

        project_changed.connect(computed.renew)
        values_changed.connect(actions.renew_in_region)
