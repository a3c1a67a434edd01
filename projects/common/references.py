"""A reference value is a figure from outside grisk, with its source and whether it is confirmed."""

from dataclasses import dataclass

from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from projects.common.quantities import Quantity


@dataclass(frozen=True)
class Reference:
    key: str
    name: StrOrPromise
    value: float
    quantity: Quantity
    source: StrOrPromise
    confirmed: bool

    @property
    def shown(self) -> str:
        return self.quantity.write(self.value)

    @property
    def status(self) -> str:
        return gettext("confirmed") if self.confirmed else gettext("unconfirmed")

    def __str__(self) -> str:
        return f"{self.name}: {self.shown} ({self.source}; {self.status})"


SECOND_HAND = _("a second-hand source")
NOT_FOUND = _("no source found")
