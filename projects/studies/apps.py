from django.apps import AppConfig


class StudiesConfig(AppConfig):
    name = "projects.studies"

    def ready(self) -> None:
        from projects.dossiers.history import project_changed
        from projects.sources.computed import ENGINES, Engine
        from projects.studies import actions
        from projects.studies.methods import METHODS

        project_changed.connect(actions.renew)
        for method in METHODS.values():
            if method.origin:
                ENGINES[method.origin] = Engine(method.has_input, method.curves_of)
