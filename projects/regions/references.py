"""Reference values: figures from outside grisk, each with its source and whether it is confirmed.

A region can confirm or replace each of them, and a report lists the unconfirmed ones that it used.
"""

from dataclasses import dataclass

from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from projects.common.quantities import FACTOR, METRES, PERCENT, Quantity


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


_SECOND_HAND = _("a second-hand source")

DISCOUNT_RATES = (
    Reference("discount_mal", _("Discount rate of the Mal"), 5.5, PERCENT, "Mal Groepsrisico, 2009", True),
    Reference("discount_2021", _("National discount rate from 2021"), 2.25, PERCENT, "Rijkswaterstaat", True),
    Reference("discount_2026", _("National discount rate from 2026"), 2.8, PERCENT, _SECOND_HAND, False),
)

_NOT_FOUND = _("no source found")
_BAL_LPG = "Besluit activiteiten leefomgeving, tabel 4.472c"
_OLD_REVI = "Regeling externe veiligheid inrichtingen, tabel 1"
_STEPS = "RIVM, Stappenplan groepsrisicoberekening LPG-tankstations"
_FROM_1 = FACTOR.between(1, 1000)

KEY_FIGURES = (
    Reference("dwelling_persons", _("Persons per dwelling"), 2.4, FACTOR.between(0.1, 20), _SECOND_HAND, False),
    Reference("residence_dwellings", _("Residence factor of dwellings"), 1.1, _FROM_1, _STEPS, True),
    Reference("residence_offices", _("Residence factor of offices and businesses"), 2.2, _FROM_1, _STEPS, True),
    Reference("residence_stadiums", _("Residence factor of stadiums"), 14, _FROM_1, "RIVM, 2003", True),
)

LPG = (
    Reference("lpg_pr_small", _("LPG fill point, PR 10⁻⁶, below 500 m³"), 25, METRES, _BAL_LPG, True),
    Reference("lpg_pr_medium", _("LPG fill point, PR 10⁻⁶, 500 to 1,000 m³"), 35, METRES, _BAL_LPG, True),
    Reference("lpg_pr_large", _("LPG fill point, PR 10⁻⁶, from 1,000 m³"), 40, METRES, _BAL_LPG, True),
    Reference("lpg_old_small", _("LPG fill point without coating, below 1,000 m³"), 45, METRES, _OLD_REVI, True),
    Reference("lpg_old_large", _("LPG fill point without coating, from 1,000 m³"), 110, METRES, _OLD_REVI, True),
    Reference("lpg_coating", _("Factor by which a coating cuts a BLEVE by fire"), 20, _FROM_1, _NOT_FOUND, False),
)

LPG_DISTANCES_WARNING = _(
    "The present LPG distances assume a heat-resistant coating on the tanker. After a ruling of the Raad van State "
    "(ECLI:NL:RVS:2022:11), the government's Atlas Leefomgeving says that they cannot be relied on until the rules "
    "are amended."
)

TOPICS = ((_("Discount rates"), DISCOUNT_RATES), (_("Key figures"), KEY_FIGURES), (_("LPG stations"), LPG))
REFERENCES = {reference.key: reference for _topic, references in TOPICS for reference in references}
