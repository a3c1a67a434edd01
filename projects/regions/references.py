"""All reference values. A region can confirm or replace each, and a report lists the unconfirmed ones that it used."""

from django.utils.translation import gettext_lazy as _

from projects.common.quantities import AREA, FACTOR, PER_HECTARE, PERCENT
from projects.common.references import NOT_FOUND, SECOND_HAND, Reference
from projects.law.distances import LPG, OTHER_DISTANCES

DISCOUNT_RATES = (
    Reference("discount_mal", _("Discount rate of the Mal"), 5.5, PERCENT, "Mal Groepsrisico, 2009", True),
    Reference("discount_2021", _("National discount rate from 2021"), 2.25, PERCENT, "Rijkswaterstaat", True),
    Reference("discount_2026", _("National discount rate from 2026"), 2.8, PERCENT, SECOND_HAND, False),
)

_STEPS = "RIVM, Stappenplan groepsrisicoberekening LPG-tankstations"
_SERVICE = _("Populatieservice, key figures of 2018, as quoted by others")
_PURPLE_BOOK = _("Purple Book, table 5.3, as quoted by others")
_M2 = AREA.between(0.1, 10_000)
_HOUSEHOLD = FACTOR.between(0.1, 20)
_FROM_1 = FACTOR.between(1, 1000)

# Where the table divides a use, these are its hospital, its hotel, and its small shop, industry and sports building.
SERVICE_FIGURES = (
    Reference("dwelling_persons", _("Persons per dwelling"), 2.4, _HOUSEHOLD, _SERVICE, False),
    Reference("small_dwelling_persons", _("Persons per dwelling below 60 m²"), 1.2, _HOUSEHOLD, _SERVICE, False),
    Reference("dwelling_day", _("Residents at home by day"), 50, PERCENT, _SERVICE, False),
    Reference("dwelling_night", _("Residents at home at night"), 100, PERCENT, _SERVICE, False),
    Reference("m2_office", _("Floor area per person: office, by day only"), 30, _M2, _SERVICE, False),
    Reference("m2_shop", _("Floor area per person: shop, by day only"), 10, _M2, _SERVICE, False),
    Reference("m2_industry", _("Floor area per person: industry, by day only"), 50, _M2, _SERVICE, False),
    Reference("m2_education", _("Floor area per person: education, by day only"), 10, _M2, _SERVICE, False),
    Reference("m2_sport", _("Floor area per person: sport, by day only"), 20, _M2, _SERVICE, False),
    Reference("m2_meeting", _("Floor area per person: meeting, day and night"), 5, _M2, _SERVICE, False),
    Reference("m2_cells", _("Floor area per person: cells, day and night"), 40, _M2, _SERVICE, False),
    Reference("m2_care", _("Floor area per person: care"), 30, _M2, _SERVICE, False),
    Reference("care_night", _("Present in care at night"), 60, PERCENT, _SERVICE, False),
    Reference("m2_lodging", _("Floor area per person: lodging"), 25, _M2, _SERVICE, False),
    Reference("lodging_day", _("Present in lodging by day"), 50, PERCENT, _SERVICE, False),
)

KEY_FIGURES = (
    *SERVICE_FIGURES,
    Reference("day_share", _("Share of the time that is day"), 44, PERCENT, _STEPS, True),
    Reference("outdoors_day", _("People outdoors by day"), 7, PERCENT, _STEPS, True),
    Reference("outdoors_night", _("People outdoors at night"), 1, PERCENT, _PURPLE_BOOK, False),
    Reference("pupil_persons", _("Persons per pupil, by day only"), 1.1, FACTOR.between(1, 10), NOT_FOUND, False),
    Reference("density_rural", _("Density of a rural area"), 1, PER_HECTARE, NOT_FOUND, False),
    Reference("density_quiet", _("Density of a quiet residential area"), 25, PER_HECTARE, NOT_FOUND, False),
    Reference("density_busy", _("Density of a busy residential area"), 70, PER_HECTARE, NOT_FOUND, False),
    Reference("density_high", _("Density of high-rise"), 120, PER_HECTARE, NOT_FOUND, False),
    Reference("residence_dwellings", _("Residence factor of dwellings"), 1.1, _FROM_1, _STEPS, True),
    Reference("residence_offices", _("Residence factor of offices and businesses"), 2.2, _FROM_1, _STEPS, True),
    Reference("residence_stadiums", _("Residence factor of stadiums"), 14, _FROM_1, "RIVM, 2003", True),
)

TOPICS = (
    (_("Discount rates"), DISCOUNT_RATES),
    (_("Key figures"), KEY_FIGURES),
    (_("LPG stations"), LPG),
    (_("Basisnet and propane tanks"), OTHER_DISTANCES),
)
REFERENCES = {reference.key: reference for _topic, references in TOPICS for reference in references}
