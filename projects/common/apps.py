from django.apps import AppConfig
from django.db.backends.signals import connection_created
from django.db.models.signals import post_migrate, pre_migrate


class CommonConfig(AppConfig):
    name = "projects.common"

    def ready(self) -> None:
        from projects.common import giving_way, triggers

        connection_created.connect(giving_way.watch_connection)
        pre_migrate.connect(triggers.lift, sender=self)
        post_migrate.connect(triggers.install, sender=self)
