from django.apps import AppConfig


class SurroundingsConfig(AppConfig):
    name = "projects.surroundings"

    def ready(self) -> None:
        from projects.jobs.runner import HANDLERS
        from projects.surroundings.importing import handlers

        HANDLERS.update(handlers.HANDLERS)
