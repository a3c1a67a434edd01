from django.apps import AppConfig


class StudiesConfig(AppConfig):
    name = "projects.studies"

    def ready(self) -> None:
        from projects.jobs.runner import HANDLERS
        from projects.sources.computed import ENGINES, Engine
        from projects.studies.methods import METHODS
        from projects.studies.spatial import live, runs
        from projects.surroundings.views.population import LIVE_RESULTS

        HANDLERS[runs.JOB] = runs.calculate
        LIVE_RESULTS.append(live.what_it_does)
        for method in METHODS.values():
            if method.origin:
                ENGINES[method.origin] = Engine(method.has_input, method.curves_of)
