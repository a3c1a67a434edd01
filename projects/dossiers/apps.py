from django.apps import AppConfig


class DossiersConfig(AppConfig):
    name = "projects.dossiers"

    def ready(self) -> None:
        from projects.dossiers.history import tell_projects
        from projects.regions.actions import values_changed

        values_changed.connect(tell_projects)
