"""Reference values: figures from outside grisk, each with its source and whether it is confirmed.

A region can confirm or replace each of them, and a report lists the unconfirmed ones that it used.
"""

from dataclasses import dataclass

from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from projects.common.quantities import PERCENT, Quantity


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


DISCOUNT_RATES = (
    Reference("discount_mal", _("Discount rate of the Mal"), 5.5, PERCENT, "Mal Groepsrisico, 2009", True),
    Reference("discount_2021", _("National discount rate from 2021"), 2.25, PERCENT, "Rijkswaterstaat", True),
    Reference("discount_2026", _("National discount rate from 2026"), 2.8, PERCENT, _("a second-hand source"), False),
)

REFERENCES = {reference.key: reference for reference in DISCOUNT_RATES}
