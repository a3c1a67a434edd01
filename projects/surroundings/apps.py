from django.apps import AppConfig


class SurroundingsConfig(AppConfig):
    name = "projects.surroundings"

    def ready(self) -> None:
        from projects.dossiers.history import project_changed
        from projects.jobs.runner import HANDLERS
        from projects.surroundings import fetching, importing, summary

        project_changed.connect(summary.follow_key_figures)
        HANDLERS.update(importing.HANDLERS | fetching.HANDLERS)
