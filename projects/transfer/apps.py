from django.apps import AppConfig


class TransferConfig(AppConfig):
    name = "projects.transfer"

    def ready(self) -> None:
        from projects.jobs.runner import HANDLERS
        from projects.transfer import actions

        HANDLERS.update(project_import=actions.import_job, project_copy=actions.copy_job)
