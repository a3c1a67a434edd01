from django.apps import AppConfig


class NearbyConfig(AppConfig):
    name = "projects.nearby"

    def ready(self) -> None:
        from projects.jobs.runner import HANDLERS
        from projects.nearby import fetching

        HANDLERS.update(fetching.HANDLERS)
