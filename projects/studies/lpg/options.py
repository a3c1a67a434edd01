"""What would help, as options that can each become an alternative."""

from dataclasses import dataclass, field

from django.utils.translation import gettext as _

from calculations.lpg import remedies, steps, tables
from projects.common import formats
from projects.common.blocks import Block, Heading, Offer, Offers, Paragraph, Row, Table
from projects.common.descriptions import checksum
from projects.common.quantities import M3_PER_YEAR, METRES
from projects.studies.lpg.calculation import Calculation
from projects.studies.lpg.inputs import Object, StationChanges
from projects.studies.lpg.labels import NEIGHBOURS, ZONE_NAMES


@dataclass(frozen=True)
class Option:
    name: str  # The alternative gets this name.
    text: str
    station: StationChanges = field(default_factory=StationChanges)
    extra_object: Object | None = None
    change: str = ""  # This adds to the name. It never holds an outcome, which would go stale.

    @property
    def key(self) -> str:
        extra = self.extra_object and self.extra_object.model_dump(exclude={"presence"})
        return checksum([self.station.to_json(), extra])[:16]


def _site_option(option: remedies.SiteOption) -> Option:
    parking = {"roadside": _("Tanker on a strip beside the road"), "isolated": _("Tanker parked in an isolated spot")}
    parts = [
        parking[str(value)]
        if name == "parking"
        else _("%(object)s at %(distance)s")
        % {"object": NEIGHBOURS[name.removesuffix("_m")], "distance": METRES.write(float(value))}
        for name, value in option.changes.items()
    ]
    shown = {"changes": "; ".join(parts), "situation": option.situation, "ratio": formats.ratio(option.max_ratio)}
    text = _("%(changes)s: situation %(situation)s, %(ratio)s times the orientation value.") % shown
    name = parts[0] if len(parts) == 1 else _("Safest layout of the station")
    return Option(name, text, StationChanges.model_validate(option.changes), change="; ".join(parts))


def options_of(calculation: Calculation, remedy: remedies.Remedies) -> list[Option]:
    options = [_site_option(option) for option in remedy.site_options]
    highest = remedy.highest_throughput_m3
    if highest and highest <= steps.MAX_THROUGHPUT and highest != calculation.station.throughput_m3:
        shown = {"throughput": M3_PER_YEAR.write(highest)}
        text = _("The highest throughput that stays under the orientation value is %(throughput)s.") % shown
        changes = StationChanges(throughput_m3=float(highest))
        options.insert(0, Option(_("Throughput of %(throughput)s") % shown, text, changes))
    for index, (period, by_zone) in enumerate(zip(calculation.periods, remedy.more_persons, strict=True)):
        for zone, count in enumerate(by_zone):
            if count and 0 < count < steps.MAX_PERSONS / 2:
                shown = {"count": formats.exact(count), "zone": ZONE_NAMES[zone], "period": period.name}
                name = _("%(count)s more in %(zone)s (%(period)s)") % shown
                persons = [float(count * (other == index)) for other in range(len(calculation.periods))]
                zones = [100.0 * (other == zone) for other in range(3)]
                extra = Object(name=name[:60], persons=persons, zones=zones, factor=None, presence=[])
                text = _("%(count)s more persons fit in %(zone)s in the period %(period)s.") % shown
                options.append(Option(name, text, extra_object=extra))
    return options


def _more(count: int | None) -> str:
    if count is None:
        return _("not enough")
    return _("no limit") if count >= steps.MAX_PERSONS else formats.signed(formats.exact(count))


def what_would_help(calculation: Calculation, level: int) -> list[Block]:
    remedy = remedies.find(calculation.station, calculation.periods, calculation.result.persons)
    by_period = zip(calculation.periods, remedy.more_persons, strict=True)
    rows = [Row([period.name, *map(_more, counts)]) for period, counts in by_period]
    if calculation.result.exceeds:
        title, caption = _("What would help?"), _("Fewer persons: how many must go, from one zone in one period")
        note = _("“Not enough” means that emptying that zone in that period does not bring the curve under the line.")
    else:
        title, caption = _("How much room is left?"), _("More persons: how many fit, in one zone in one period")
        note = _("These figures cannot be added up: the zones and periods draw on the same room.")
    offers = [Offer(option.text, option.key) for option in options_of(calculation, remedy)]
    blocks: list[Block] = [
        Heading(title, level),
        Table(caption, [_("Period"), *ZONE_NAMES], rows),
        Paragraph(note, "small"),
        Offers(offers, _("Make an alternative")),
    ]
    if (remedy.highest_throughput_m3 or 0) > tables.MAX_TABLE_THROUGHPUT:
        blocks.append(Paragraph(_("The steps are not meant for a throughput above 1,500 m³."), "small"))
    return blocks
