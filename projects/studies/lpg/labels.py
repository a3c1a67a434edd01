"""The station and its surroundings in words."""

from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from calculations.lpg import tables
from projects.common import formats
from projects.common.descriptions import LabelledPairs, yes_no
from projects.common.quantities import M3_PER_YEAR, METRES
from projects.studies.lpg.inputs import Object, Period, Station, StationChanges

PARKING = {
    "other": _("Any other place (A)"),
    "roadside": _("On a strip beside a road with a limit of at most 70 km/h (B)"),
    "isolated": _("Isolated: nothing can hit the tanker's pipe cabinet from the side, not even slowly (C)"),
}
NEIGHBOURS = {
    "lpg_dispenser": _("LPG dispenser"),
    "petrol_dispenser": _("Petrol dispenser"),
    "petrol_tanker": _("Parking place of the petrol tanker"),
    "building": _("Building of the station"),
}
STATION_LABELS = {
    "throughput_m3": _("LPG throughput"),
    "parking": _("Where does the LPG tanker stand?"),
    "absent": _("Not there at this station"),
    **{f"{name}_m": label for name, label in NEIGHBOURS.items()},
    "building_height_m": _("Height of that building"),
    "building_fire_resistant": _("That building resists fire for 30 minutes, and at most half its facade is open"),
    "fire_situation": _("Situation for a fire nearby"),
    "situation_reason": _("Why it is set by hand"),
    "coating": _("Count on a heat-resistant coating on the tanker"),
}
COUNTS_AS = {"day": _("The persons by day"), "night": _("The persons at night")}
ZONE_NAMES = [f"{near}–{far}\u00a0m" for near, far in tables.ZONES]
COATING_WARNING = _(
    "The steps of 2008 assume no coating. It may count only if it is lastingly secured: see the ruling of the Raad van "
    "State, ECLI:NL:RVS:2022:11."
)


def describe_station(station: Station) -> LabelledPairs:
    """Of changes, it names each field that was given, also an empty one."""
    pairs, also_empty = [], isinstance(station, StationChanges)
    for name, label in STATION_LABELS.items():
        if also_empty and station.has_default(name):
            continue
        value = getattr(station, name)
        if isinstance(value, bool):
            text = yes_no(value) if value or also_empty or name == "coating" else ""
        elif value in (None, "", []):
            text = formats.NOTHING if also_empty else ""
        elif name == "absent":
            text = "; ".join(str(NEIGHBOURS[neighbour]) for neighbour in value)
        elif name == "parking":
            text = str(PARKING[value])
        elif name == "throughput_m3":
            text = M3_PER_YEAR.write(value)
        else:
            text = METRES.write(value) if name.endswith("_m") else str(value)
        pairs += [(str(label), text)] if text else []
    return pairs


def object_in_words(row: Object, periods: list[Period]) -> str:
    persons = (f"{period.name} {formats.exact(count)}" for period, count in zip(periods, row.persons, strict=True))
    zones = (f"{formats.percent(share)} {zone}" for share, zone in zip(row.zones, ZONE_NAMES, strict=True) if share)
    factor = [gettext("Residence factor") + f" {formats.exact(row.factor)}"] if row.factor else []
    return "\n".join([row.name, "; ".join(persons), "; ".join(zones), *factor])
