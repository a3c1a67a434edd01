from django.apps import AppConfig


class AdviceConfig(AppConfig):
    name = "projects.advice"

    def ready(self) -> None:
        from projects.advice import actions
        from projects.dossiers.history import project_changed

        project_changed.connect(actions.note_lapses)
