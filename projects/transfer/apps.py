from django.apps import AppConfig


class TransferConfig(AppConfig):
    name = "projects.transfer"

    def ready(self) -> None:
        from projects.dossiers.history import project_changed
        from projects.jobs.runner import HANDLERS
        from projects.transfer import actions

        HANDLERS.update(actions.HANDLERS)
        project_changed.connect(actions.remake_room_map)
