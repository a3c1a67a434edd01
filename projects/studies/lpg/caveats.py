"""What is missing or assumed in the input of the LPG steps."""

from collections.abc import Iterator

from django.utils.translation import gettext as _

from calculations.lpg import tables
from projects.common.verdicts import Caveat
from projects.dossiers.models import Situation
from projects.dossiers.presence import exists_in
from projects.studies.lpg import labels
from projects.studies.lpg.calculation import calculate
from projects.studies.lpg.inputs import WORST_PARKING, LpgInput
from projects.studies.method import StudyContext
from projects.surroundings.caveats import former_lpg_caveat


def of_station(context: StudyContext, data: LpgInput, situation: Situation) -> Iterator[Caveat]:
    entered = data.station_in(situation)
    if data.reservoir_is_far:
        text = _(
            "The LPG steps do not hold for this station: with more people near a distant reservoir, the tanker alone "
            "does not decide the group risk. That takes a risk analysis (QRA)."
        )
        yield Caveat("no_result", text, *context.change_input("lpg"), is_gap=True)
    if data.from_source:
        text = _("The underground reservoir is assumed to lie near the fill point.")
        yield Caveat("assumed_reservoir", text, *context.change_input("lpg"))
    if data.from_source and entered.parking == WORST_PARKING and not entered.fire_situation:
        text = _("The station's layout and the tanker's parking place are unknown, and count as the worst case.")
        yield Caveat("worst_layout", text, *context.change_input("lpg"))
    elif entered.fire_situation:
        pass  # The distances then decide nothing.
    elif unknown := entered.worst_values():
        text = _("What is not known of the station counts as the worst case: %(fields)s.")
        text %= {"fields": "; ".join(str(labels.STATION_LABELS[name]) for name in unknown)}
        yield Caveat("worst_layout", text, *context.change_input("lpg"))
    elif empty := entered.empty_distances():
        text = _("These distances were left empty in an earlier version of grisk, and count as not there: %(fields)s.")
        text %= {"fields": "; ".join(str(labels.NEIGHBOURS[name]) for name in empty)}
        claim = _("The station has none of these.")
        yield Caveat("empty_distances", text, *context.change_input("lpg"), is_gap=True, claim=claim, figures=empty)
    if entered.throughput_m3 > tables.MAX_TABLE_THROUGHPUT:
        text = _(
            "The steps are not meant for a throughput above 1,500 m³, and are carried beyond what their publication "
            "covers. A limit in the permit or a risk analysis (QRA) would settle this."
        )
        yield Caveat("high_throughput", text)
    if entered.coating:
        text = _("This result counts on a coating on the tanker, which makes a BLEVE by fire %(times)s times rarer.")
        text %= {"times": context.region.reference("lpg_coating").shown}
        yield Caveat("coating", f"{text} {labels.COATING_WARNING}")


def of_people(context: StudyContext, data: LpgInput, situation: Situation) -> Iterator[Caveat]:
    calculation = calculate(context, data, situation)
    # Whether the map's baseline is complete follows from its coverage.
    is_checked = data.from_map and situation.kind == Situation.Kind.BASELINE
    if not calculation.result.persons_in_fullest_period and not is_checked:
        if situation.kind == Situation.Kind.BASELINE and calculate(context, data, context.plan).objects:
            text, kind = _("In the baseline nobody is counted within 150 m of the fill point."), "no_baseline"
            claim = _("Nobody stays there now.")
        else:
            text, kind = _("Nobody is counted within 150 m of the fill point."), "no_people"
            claim = _("Nobody stays there.")
        yield Caveat(kind, text, *context.change_input("lpg"), is_gap=True, claim=claim)
    former = context.region.lpg_distances(calculation.station.throughput_m3)[1]
    for row in data.objects:
        if any(row.persons) and exists_in(row.presence, situation) and "baseline" not in row.presence:
            zones = [zone for zone, share in zip(tables.ZONES, row.zones, strict=True) if share]
            if zones and zones[0][0] < former.value:
                yield former_lpg_caveat(former, is_certain=zones[0][1] <= former.value)
