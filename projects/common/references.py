"""A reference value is a figure from outside grisk, with its source and whether it is confirmed."""

from collections.abc import Callable
from dataclasses import dataclass

from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from projects.common.on_paper import OnScreen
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

    def cited(self, text: str) -> str:
        """Add the source to a text that uses the value. A report has one table for the unconfirmed ones."""
        paper = f"{text} ({self.source})" if self.confirmed else text
        return OnScreen(f"{text} ({self.source}; {self.status})", paper)

    def __str__(self) -> str:
        line = f"{self.name}: {self.shown}"
        return self.cited(line) if self.confirmed else OnScreen(self.cited(line))


@dataclass(frozen=True)
class Assumption(Reference):
    """This is a reading or a set of figures that is built into grisk. A region can confirm it, but not replace it."""

    in_words: Callable[[], str] = str

    @property
    def shown(self) -> str:
        return self.in_words()


SECOND_HAND = _("a secondary source")
NOT_FOUND = _("an assumption of grisk")
