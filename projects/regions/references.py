"""Reference values: figures from outside grisk, each with its source and whether it is confirmed.

A region can confirm or replace each of them, and a report lists the unconfirmed ones that it used.
"""

from dataclasses import dataclass

from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from projects.common.quantities import AREA, FACTOR, METRES, PER_HECTARE, PERCENT, Quantity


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
_BAL_LPG = _("Besluit activiteiten leefomgeving, table 4.472c, and the Revi from 29 June 2016")
_OLD_REVI = _("Revi, table 1, before 29 June 2016")
_STEPS = "RIVM, Stappenplan groepsrisicoberekening LPG-tankstations"
_BUILDING_RULE = _("Bouwbesluit 2012, article 1.2: a building rule, not a figure for risk")
_BAL = "Besluit activiteiten leefomgeving"
_BAL_PROPANE = "Besluit activiteiten leefomgeving, tabel 4.899"
_M2 = AREA.between(0.1, 10_000)
_FROM_1 = FACTOR.between(1, 1000)

KEY_FIGURES = (
    Reference("dwelling_persons", _("Persons per dwelling"), 2.4, FACTOR.between(0.1, 20), _SECOND_HAND, False),
    Reference("day_share", _("Share of the time that is day"), 44, PERCENT, _STEPS, True),
    Reference("outdoors_day", _("People outdoors by day"), 7, PERCENT, _STEPS, True),
    Reference("outdoors_night", _("People outdoors at night"), 1, PERCENT, _NOT_FOUND, False),
    Reference("dwelling_day", _("Residents at home by day"), 50, PERCENT, _NOT_FOUND, False),
    Reference("dwelling_night", _("Residents at home at night"), 100, PERCENT, _NOT_FOUND, False),
    Reference("m2_office", _("Floor area per person: office, by day only"), 30, _M2, _NOT_FOUND, False),
    Reference("m2_shop", _("Floor area per person: shop, by day only"), 30, _M2, _NOT_FOUND, False),
    Reference("m2_industry", _("Floor area per person: industry, by day only"), 100, _M2, _NOT_FOUND, False),
    Reference("m2_education", _("Floor area per person: education, by day only"), 8, _M2, _BUILDING_RULE, False),
    Reference("m2_meeting", _("Floor area per person: meeting, day and night"), 8, _M2, _BUILDING_RULE, False),
    Reference("m2_care", _("Floor area per person: care, day and night"), 8, _M2, _BUILDING_RULE, False),
    Reference("m2_lodging", _("Floor area per person: lodging, cells, day and night"), 20, _M2, _BUILDING_RULE, False),
    Reference("pupil_persons", _("Persons per pupil, by day only"), 1.1, FACTOR.between(1, 10), _NOT_FOUND, False),
    Reference("density_rural", _("Density of a rural area"), 1, PER_HECTARE, _NOT_FOUND, False),
    Reference("density_quiet", _("Density of a quiet residential area"), 25, PER_HECTARE, _NOT_FOUND, False),
    Reference("density_busy", _("Density of a busy residential area"), 70, PER_HECTARE, _NOT_FOUND, False),
    Reference("density_high", _("Density of high-rise"), 120, PER_HECTARE, _NOT_FOUND, False),
    Reference("residence_dwellings", _("Residence factor of dwellings"), 1.1, _FROM_1, _STEPS, True),
    Reference("residence_offices", _("Residence factor of offices and businesses"), 2.2, _FROM_1, _STEPS, True),
    Reference("residence_stadiums", _("Residence factor of stadiums"), 14, _FROM_1, "RIVM, 2003", True),
)

LPG = (
    Reference("lpg_pr_small", _("LPG fill point, PR 10⁻⁶, below 500 m³"), 25, METRES, _BAL_LPG, True),
    Reference("lpg_pr_medium", _("LPG fill point, PR 10⁻⁶, 500 to below 1,000 m³"), 35, METRES, _BAL_LPG, True),
    Reference("lpg_pr_large", _("LPG fill point, PR 10⁻⁶, from 1,000 m³"), 40, METRES, _BAL_LPG, True),
    Reference("lpg_old_small", _("LPG fill point without coating, below 1,000 m³"), 45, METRES, _OLD_REVI, True),
    Reference("lpg_old_large", _("LPG fill point without coating, from 1,000 m³"), 110, METRES, _OLD_REVI, True),
    Reference("lpg_pump", _("LPG pump and lines, PR 10⁻⁶"), 25, METRES, _BAL, True),
    Reference("lpg_tank", _("LPG tank above ground, PR 10⁻⁶"), 120, METRES, _BAL, True),
    Reference("lpg_dispenser", _("LPG dispenser, PR 10⁻⁶"), 15, METRES, _BAL, True),
    Reference("lpg_influence", _("LPG station, area of influence"), 150, METRES, "Revi", True),
    Reference("lpg_fire", _("LPG station, fire area"), 60, METRES, _NOT_FOUND, False),
    Reference("lpg_explosion", _("LPG station, explosion area"), 160, METRES, _NOT_FOUND, False),
    Reference("lpg_coating", _("How many times rarer a coating makes a BLEVE by fire"), 20, _FROM_1, _NOT_FOUND, False),
)

OTHER_DISTANCES = (
    Reference("basisnet_fire", _("Basisnet, fire area"), 30, METRES, _SECOND_HAND, False),
    Reference("basisnet_explosion", _("Basisnet, explosion area"), 200, METRES, _SECOND_HAND, False),
    Reference("propane_5_few", _("Propane to 5 m³, up to 5 deliveries, PR 10⁻⁶"), 10, METRES, _BAL_PROPANE, True),
    Reference("propane_5_many", _("Propane to 5 m³, more deliveries, PR 10⁻⁶"), 20, METRES, _BAL_PROPANE, True),
    Reference("propane_5_very", _("Propane to 5 m³, to very vulnerable buildings"), 25, METRES, _BAL_PROPANE, True),
    Reference("propane_13_few", _("Propane to 13 m³, up to 5 deliveries, PR 10⁻⁶"), 15, METRES, _BAL_PROPANE, True),
    Reference("propane_13_many", _("Propane to 13 m³, more deliveries, PR 10⁻⁶"), 25, METRES, _BAL_PROPANE, True),
    Reference("propane_13_very", _("Propane to 13 m³, to very vulnerable buildings"), 50, METRES, _BAL_PROPANE, True),
)

LPG_DISTANCES_WARNING = _(
    "The present LPG distances assume a heat-resistant coating on the tanker. After a ruling of the Raad van State "
    "(ECLI:NL:RVS:2022:11), the government's Atlas Leefomgeving says that they cannot be relied on until the rules "
    "are amended."
)

TOPICS = (
    (_("Discount rates"), DISCOUNT_RATES),
    (_("Key figures"), KEY_FIGURES),
    (_("LPG stations"), LPG),
    (_("Basisnet and propane tanks"), OTHER_DISTANCES),
)
REFERENCES = {reference.key: reference for _topic, references in TOPICS for reference in references}
