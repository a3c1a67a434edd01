from django.apps import AppConfig


class AdviceConfig(AppConfig):
    name = "projects.advice"

    def ready(self) -> None:
        from projects.advice import actions
        from projects.dossiers.history import project_changed
        from projects.regions.actions import values_changed

        project_changed.connect(actions.note_lapses)
        values_changed.connect(actions.note_lapses_in_region)
