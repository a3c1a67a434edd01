from django.apps import AppConfig


class RoomConfig(AppConfig):
    name = "projects.room"

    def ready(self) -> None:
        from projects.jobs.runner import HANDLERS
        from projects.room import mapping

        HANDLERS[mapping.JOB] = mapping.calculate
