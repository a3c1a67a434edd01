from django.apps import AppConfig


class DossiersConfig(AppConfig):
    name = "projects.dossiers"

    def ready(self) -> None:
        from projects.dossiers import renewal, succession
        from projects.regions.actions import WITHOUT_EDITOR, handing_over, values_changed

        values_changed.connect(renewal.mark_projects)
        handing_over.connect(succession.hand_over)
        WITHOUT_EDITOR.append(succession.count)
