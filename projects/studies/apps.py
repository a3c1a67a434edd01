from django.apps import AppConfig


class StudiesConfig(AppConfig):
    name = "projects.studies"

    def ready(self) -> None:
        from projects.sources.computed import ENGINES, Engine
        from projects.studies.methods import METHODS

        for method in METHODS.values():
            if method.origin:
                ENGINES[method.origin] = Engine(method.has_input, method.curves_of)
