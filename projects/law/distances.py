"""The distances that the law fixes for some sources. A region can confirm or replace each value."""

from collections.abc import Mapping

from django.db import models
from django.utils.translation import gettext_lazy as _

from projects.common.quantities import FACTOR, METRES
from projects.common.references import NOT_FOUND, SECOND_HAND, Reference
from projects.law.zones import AreaKind

_BAL = "Besluit activiteiten leefomgeving"
_BAL_LPG = _("Besluit activiteiten leefomgeving, table 4.472c, and the Revi from 29 June 2016")
_BAL_PROPANE = "Besluit activiteiten leefomgeving, tabel 4.899"
_OLD_REVI = _("Revi, table 1, before 29 June 2016")
_TIMES = FACTOR.between(1, 1000)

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
    Reference("lpg_fire", _("LPG station, fire area"), 60, METRES, NOT_FOUND, False),
    Reference("lpg_explosion", _("LPG station, explosion area"), 160, METRES, NOT_FOUND, False),
    Reference("lpg_toxic", _("LPG station, toxic cloud area"), 0, METRES, SECOND_HAND, False),
    Reference("lpg_coating", _("How many times rarer a coating makes a BLEVE by fire"), 20, _TIMES, NOT_FOUND, False),
)

OTHER_DISTANCES = (
    Reference("basisnet_fire", _("Basisnet, fire area"), 30, METRES, SECOND_HAND, False),
    Reference("basisnet_explosion", _("Basisnet, explosion area"), 200, METRES, SECOND_HAND, False),
    Reference("propane_5_few", _("Propane to 5 m³, up to 5 deliveries, PR 10⁻⁶"), 10, METRES, _BAL_PROPANE, True),
    Reference("propane_5_many", _("Propane to 5 m³, more deliveries, PR 10⁻⁶"), 20, METRES, _BAL_PROPANE, True),
    Reference("propane_5_very", _("Propane to 5 m³, to very vulnerable buildings"), 25, METRES, _BAL_PROPANE, True),
    Reference("propane_13_few", _("Propane to 13 m³, up to 5 deliveries, PR 10⁻⁶"), 15, METRES, _BAL_PROPANE, True),
    Reference("propane_13_many", _("Propane to 13 m³, more deliveries, PR 10⁻⁶"), 25, METRES, _BAL_PROPANE, True),
    Reference("propane_13_very", _("Propane to 13 m³, to very vulnerable buildings"), 50, METRES, _BAL_PROPANE, True),
)

LPG_DISTANCES_WARNING = _(
    "The present LPG distances assume a heat-resistant coating on the tanker. After a ruling of the Raad van State "
    "(ECLI:NL:RVS:2022:11), the government's Atlas Leefomgeving says that these distances cannot be relied on "
    "until the rules are amended."
)


class Standard(models.TextChoices):
    """An installation for which the law fixes the distances."""

    LPG_SMALL = "lpg_small", _("LPG fill point, below 500 m³ a year")
    LPG_MEDIUM = "lpg_medium", _("LPG fill point, 500 to below 1,000 m³ a year")
    LPG_LARGE = "lpg_large", _("LPG fill point, from 1,000 m³ a year")
    LPG_PUMP = "lpg_pump", _("LPG pump and lines")
    LPG_TANK = "lpg_tank", _("LPG tank above ground")
    LPG_DISPENSER = "lpg_dispenser", _("LPG dispenser")
    BASISNET = "basisnet", _("Route of the basisnet")
    PROPANE_5_FEW = "propane_5_few", _("Propane tank to 5 m³, up to 5 deliveries a year")
    PROPANE_5_MANY = "propane_5_many", _("Propane tank to 5 m³, more deliveries")
    PROPANE_13_FEW = "propane_13_few", _("Propane tank of 5 to 13 m³, up to 5 deliveries a year")
    PROPANE_13_MANY = "propane_13_many", _("Propane tank of 5 to 13 m³, more deliveries")


# Each zone has the key of its reference value, or None where the law says that there is no such zone.
FixedZones = Mapping[AreaKind, str | None]
LPG_ZONES: FixedZones = {
    AreaKind.FIRE: "lpg_fire",
    AreaKind.EXPLOSION: "lpg_explosion",
    AreaKind.TOXIC: "lpg_toxic",
    AreaKind.INFLUENCE: "lpg_influence",
}
TRANSPORT_ZONES: FixedZones = {AreaKind.TOXIC: None}
GAS_PIPELINE_ZONES: FixedZones = {AreaKind.EXPLOSION: None, AreaKind.TOXIC: None}
FIXED_ZONES: dict[str, FixedZones] = {
    # The Revi has had the same distances as the Bal since 29 June 2016, so the regime makes no difference.
    **{f"lpg_{size}": {**LPG_ZONES, AreaKind.PR_6: f"lpg_pr_{size}"} for size in ("small", "medium", "large")},
    **{key: {AreaKind.PR_6: key} for key in ("lpg_pump", "lpg_tank", "lpg_dispenser")},
    **{
        f"propane_{size}_{deliveries}": {
            AreaKind.PR_6: f"propane_{size}_{deliveries}",
            AreaKind.VERY_VULNERABLE: f"propane_{size}_very",
        }
        for size in (5, 13)
        for deliveries in ("few", "many")
    },
    "basisnet": {AreaKind.FIRE: "basisnet_fire", AreaKind.EXPLOSION: "basisnet_explosion", AreaKind.TOXIC: None},
}
# Each class of fill point holds from this throughput, in m³ a year.
LPG_CLASSES: dict[str, int] = {Standard.LPG_SMALL: 0, Standard.LPG_MEDIUM: 500, Standard.LPG_LARGE: 1000}


def lpg_class(throughput_m3: float) -> str:
    return [standard for standard, lowest in LPG_CLASSES.items() if throughput_m3 >= lowest][-1]


def lpg_distance_keys(throughput_m3: float) -> tuple[str, str]:
    """Return the keys of the distance from the fill point to PR 10⁻⁶, as it is now and as it was before 2016."""
    size = lpg_class(throughput_m3).removeprefix("lpg_")
    return f"lpg_pr_{size}", "lpg_old_large" if size == "large" else "lpg_old_small"
