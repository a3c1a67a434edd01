from dataclasses import dataclass

from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise


@dataclass(frozen=True)
class DemoRole:
    key: str
    name: str
    membership: str
    label: StrOrPromise
    does: StrOrPromise

    @property
    def email(self) -> str:
        return f"{self.key}@demo.example"


ROLES = (
    DemoRole(
        "planner", "Planner (demo)", "is_planner", _("Planner"), _("Makes projects and writes the justification.")
    ),
    DemoRole(
        "fire", "Brandweeradviseur (demo)", "is_fire_service", _("Fire service"), _("Gives the scores and signs.")
    ),
    DemoRole(
        "admin", "Regiobeheerder (demo)", "is_administrator", _("Region administrator"), _("Sets weights and members.")
    ),
    DemoRole("reader", "Meelezer (demo)", "is_planner", _("Reader"), _("A colleague who was invited to read along.")),
)
