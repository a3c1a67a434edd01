from django.apps import AppConfig


class StudiesConfig(AppConfig):
    name = "projects.studies"

    def ready(self) -> None:
        from projects.dossiers.deleting import LOST_WITH_ALTERNATIVE
        from projects.help import places
        from projects.sources.models import ENGINES, Engine
        from projects.studies.actions import lost_with
        from projects.studies.methods import METHODS

        LOST_WITH_ALTERNATIVE.append(lost_with)
        for method in METHODS.values():
            places.add(method.help_screens, method.help_fields)
            if method.origin:
                engine = Engine(method.origin_label, method.is_indicative, method.has_input, method.curves_of)
                ENGINES[method.origin] = engine
            method.ready()
