from collections.abc import Iterable, Sequence
from typing import Any

from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _
from shapely.geometry.base import BaseGeometry

from calculations.curves import Curve
from calculations.fn_curve import Kind
from calculations.lpg import steps, tables
from projects.accounts.models import User
from projects.common import formats
from projects.common.blocks import Block, Heading, Notice, Offers, Row, Table
from projects.common.charts import series_style
from projects.common.descriptions import LabelledPairs, yes_no
from projects.common.quantities import M3_PER_YEAR
from projects.common.references import Reference
from projects.common.verdicts import Caveat
from projects.dossiers import presence
from projects.dossiers.models import Situation
from projects.law.distances import LPG_CLASSES, lpg_class
from projects.regions.vocabulary import ScenarioType
from projects.sources import results
from projects.sources.actions import save_source
from projects.sources.comparison import Assessed, Comparison
from projects.sources.models import Source
from projects.studies.accident import Accident, Ring
from projects.studies.lpg import caveats, labels, measuring, options, worksheet
from projects.studies.lpg.calculation import Calculation, calculate
from projects.studies.lpg.form import LpgForm, StationForm
from projects.studies.lpg.inputs import WORST_PARKING, LpgInput, Measurements, Object, Period, Station
from projects.studies.method import Method, StudyContext, StudyForm
from projects.surroundings.zones import around

_STATION_HELP = {
    "throughput_m3": "lpg#throughput",
    **dict.fromkeys(("parking", "lpg_dispenser_m", "fire_situation"), "lpg#layout-of-the-station"),
    "coating": "lpg#coating",
}


def _day_and_night(day: str, night: str) -> list[Period]:
    return [Period(name=day, percent=44.0, counts_as="day"), Period(name=night, percent=56.0, counts_as="night")]


def _comparison(context: StudyContext, calculations: list[Calculation]) -> Comparison:
    curves = [
        Assessed(calculation.situation, Kind.ESTABLISHMENT, calculation.result.curve, series_style(index))
        for index, calculation in enumerate(calculations)
    ]
    return Comparison(context.source, curves)


def _side_by_side(calculations: list[Calculation]) -> Table:
    rows = []
    for calculation in calculations:
        result, throughput = calculation.result, formats.exact(calculation.station.throughput_m3)
        ratio, persons = formats.ratio(result.max_ratio), formats.persons(result.persons_in_fullest_period)
        rows.append(Row([str(calculation.situation), ratio, throughput, result.situation, persons]))
    head = [
        gettext("Situation"),
        gettext("F ÷ orientation value"),
        gettext("Throughput (m³)"),
        gettext("Layout"),
        gettext("Most persons"),
    ]
    return Table(gettext("The situations side by side"), head, rows)


class LpgSteps(Method[LpgInput]):
    key = "lpg"
    name = _("LPG steps")
    question = _("How high is the group risk of an LPG station? You need its throughput and the people within 150 m.")
    publication = "RIVM. Stappenplan groepsrisicoberekening LPG-tankstations. 6 juni 2008."
    input, form = LpgInput, LpgForm
    position = 10
    origin, origin_label = "lpg", _("Computed by the LPG steps")
    offers_url_name = "lpg_alternative"
    help_screens = {
        "lpg": "study_edit:lpg try:lpg",
        "lpg#layout-of-the-station": "lpg_station",
        "lpg#reading-the-result": "study:lpg",
    }
    help_fields = {
        "LpgForm": {
            **_STATION_HELP,
            "reservoir_is_far": "lpg#when-do-the-steps-hold",
            "periods-*-percent": "lpg#periods",
            "objects-*-zone0": "lpg#people-in-the-zones",
            "objects-*-factor": "lpg#residence-factor",
        },
        "StationForm": _STATION_HELP,
    }
    # The publication has one situation. Here the second office is what the plan adds.
    example = LpgInput(
        reservoir_is_far=False,
        station=Station(throughput_m3=1000.0, parking="isolated", absent=list(steps.NEIGHBOURS)),
        periods=_day_and_night("Dag", "Nacht"),
        objects=[
            Object(name="Kantoor 1", persons=[150, 40], zones=[20, 80, 0], presence=list(presence.EXISTING)),
            Object(name="Kantoor 2", persons=[100, 10], zones=[0, 60, 40], presence=list(presence.PLANNED)),
            Object(name="Bedrijfsgebouw", persons=[10, 4], zones=[100, 0, 0], presence=list(presence.EXISTING)),
        ],
    )

    def blank(self, context: StudyContext) -> LpgInput:
        periods = _day_and_night(gettext("Day"), gettext("Night"))
        station = Station.blank(absent=[], **context.source.details.get("lpg", {}))
        return LpgInput.blank(station=station, periods=periods, from_map=context.has_map)

    def own_input(self, source: Source) -> LpgInput | None:
        if "throughput_m3" not in (known := source.details.get("lpg", {})):
            return None
        station = Station(parking=WORST_PARKING, absent=[], **known)
        periods = _day_and_night(gettext("Day"), gettext("Night"))
        return LpgInput(reservoir_is_far=False, station=station, periods=periods, from_map=True, from_source=True)

    def load(self, context: StudyContext) -> LpgInput | None:
        """Where the source has a throughput, that is the baseline's."""
        if not (data := super().load(context)) or not (own := self.own_input(context.source)):
            return data
        with_throughput = data.station.replace(throughput_m3=own.station.throughput_m3)
        return data.replace(station=own.station if data.from_source else with_throughput)

    def withholds_curves(self, source: Source, data: LpgInput) -> bool:
        """Curves that come unasked give way where the planner goes on without a curve."""
        return data.from_source and bool(source.no_curve_reason)

    def check_import(self, context: StudyContext, data: LpgInput) -> None:
        for situation in context.situations:
            calculate(context, data, situation)

    def further_forms(self, context: StudyContext, before: LpgInput, data: LpgInput) -> dict[str, StudyForm[LpgInput]]:
        changed = (row for row in context.with_decision if data.changes_in(row.key) != before.changes_in(row.key))
        return {f"changes.{row.key}": StationForm(None, context, data, [], situation=row) for row in changed}

    def lost_with(self, source: Source, data: LpgInput, alternative: Situation) -> Iterable[str]:
        if data.changes_in(alternative.key):
            yield gettext("Its own layout of the LPG station “%(source)s” is lost.") % {"source": source}

    def store_in_source(self, user: User, source: Source, data: LpgInput) -> None:
        """The fill point's fixed distances follow the plan's throughput, and the source's own the baseline's."""
        context = StudyContext.of(Source.objects.get(pk=source.pk))
        before = self.load(context)
        standard = lpg_class(data.station_in(context.plan).throughput_m3)
        is_new = not before or standard != lpg_class(before.station_in(context.plan).throughput_m3)
        stored = source.standard, source.details
        if is_new and source.standard in ("", *LPG_CLASSES):
            source.standard = standard
        if self.own_input(source):
            station = source.details["lpg"] | {"throughput_m3": data.station.throughput_m3}
            source.details = source.details | {"lpg": station}
        if stored != (source.standard, source.details):
            save_source(user, source)

    def contradictions(self, context: StudyContext, data: LpgInput, situation: Situation) -> list[str]:
        source, throughput = context.source, data.station_in(situation).throughput_m3
        if source.standard not in LPG_CLASSES or LPG_CLASSES[source.standard] >= LPG_CLASSES[lpg_class(throughput)]:
            return []
        text = gettext(
            "%(source)s: the throughput in the LPG steps (%(throughput)s) is too high for the source's fixed distances "
            "(%(standard)s). Change one of them."
        )
        shown = {"throughput": M3_PER_YEAR.write(throughput), "standard": source.get_standard_display()}
        return [text % (shown | {"source": source})]

    def measure(self, context: StudyContext, data: LpgInput) -> Measurements | None:
        return measuring.measure(context) if data.from_map else None

    def describe(self, context: StudyContext, data: LpgInput) -> LabelledPairs:
        is_far = gettext("Assumed not") if data.from_source else yes_no(data.reservoir_is_far)
        pairs = [(gettext("Distant reservoir with more people near it"), is_far)]
        pairs += labels.describe_station(data.station)
        for situation in context.situations:
            if changes := data.changes.get(situation.key):
                pairs += [(f"{situation}: {label}", text) for label, text in labels.describe_station(changes)]
            if only := data.unloading.get(situation.key):
                hours = gettext("only by day") if only == "day" else gettext("only at night")
                pairs.append((f"{situation}: " + gettext("Unloading"), hours))
        periods = "; ".join(f"{period.name} {formats.percent(period.percent)}" for period in data.periods)
        pairs.append((gettext("Periods"), periods))
        if data.from_map:
            counted = (f"{period.name}: {labels.COUNTS_AS[period.counts_as or 'day']}" for period in data.periods)
            pairs.append((gettext("The population on the map counts"), "; ".join(counted)))
        for number, row in enumerate(data.objects, 1):
            lines = [labels.object_in_words(row, data.periods), presence.in_words(row.presence, context.situations)]
            pairs.append((gettext("Object") + f" {number}", "\n".join(lines)))
        return pairs

    def finding(self, context: StudyContext, data: LpgInput, focus: Situation) -> Notice:
        shown = [context.baseline] if focus.key == context.baseline.key else [context.baseline, focus]
        comparison = _comparison(context, [calculate(context, data, situation) for situation in shown])
        return results.finding(comparison, comparison.curves[-1])

    def details(self, context: StudyContext, data: LpgInput, focus: Situation, level: int) -> list[Block]:
        calculations = [calculate(context, data, situation) for situation in context.situations]
        index = next(index for index, situation in enumerate(context.situations) if situation.key == focus.key)
        comparison, shown = _comparison(context, calculations), calculations[index]
        blocks = worksheet.disagreement(shown)
        blocks += [Notice(text, "warning") for text in self.contradictions(context, data, focus)]
        blocks += [results.figures(comparison, comparison.curves[index])[0], _side_by_side(calculations)]
        helping = options.what_would_help(shown, level)
        # An alternative starts from the plan, so only the plan's options can become one.
        blocks += [block for block in helping if shown is calculations[1] or not isinstance(block, Offers)]
        title = gettext("The six steps: %(situation)s") % {"situation": focus}
        return [*blocks, Heading(title, level), *worksheet.worksheet(shown, level + 1)]

    def caveats(self, context: StudyContext, data: LpgInput, situation: Situation) -> Iterable[Caveat]:
        return [*caveats.of_station(context, data, situation), *caveats.of_people(context, data, situation)]

    def accidents(self, context: StudyContext, data: LpgInput, situation: Situation) -> list[Accident]:
        """The worst is the BLEVE of a full tanker, in the fullest period."""
        calculation, centre = calculate(context, data, situation), context.source.centre
        deaths, period = max(
            (deaths[0], period.name)
            for deaths, period in zip(calculation.result.deaths, calculation.periods, strict=True)
            if period.fraction
        )
        accident = Accident(
            scenario=ScenarioType.BLEVE.value,
            name=gettext("BLEVE of a full tanker"),
            rings=[Ring(kind="all", radius_m=tables.FILLINGS[0].radius, persons=deaths)],
            deaths=deaths,
            period=period,
            place=[] if centre is None else [centre.x, centre.y],
        )
        return [] if data.reservoir_is_far else [accident]

    def reach(self, context: StudyContext, data: LpgInput, situation: Situation) -> BaseGeometry | None:
        centre = context.source.centre
        return None if centre is None else around(centre.wkb, tables.ZONES[-1][1])

    def counted_area(self, context: StudyContext, data: LpgInput, situation: Situation) -> BaseGeometry | None:
        return self.reach(context, data, situation) if data.from_map else None

    def references(self, context: StudyContext, data: LpgInput) -> list[Reference]:
        coated = any(data.station_in(situation).coating for situation in context.situations)
        reads_table = any(not data.station_in(situation).fire_situation for situation in context.situations)
        used = {"lpg_coating": coated, "lpg_table_2b": reads_table}
        return [context.region.reference(key) for key, is_used in used.items() if is_used]

    def curves(self, context: StudyContext, data: LpgInput, situations: Sequence[Situation]) -> list[Curve | None]:
        if data.reservoir_is_far:
            return [None] * len(situations)
        return [calculate(context, data, situation).result.curve for situation in situations]

    def signed(self, context: StudyContext, data: LpgInput) -> Any:
        return {
            calculation.situation.key: {
                "throughput_m3": float(calculation.station.throughput_m3),
                "situation": calculation.result.situation,
                "coating": calculation.entered.coating,
                "persons": [[round(persons, 6) for persons in zones] for zones in calculation.result.persons],
            }
            for calculation in (calculate(context, data, situation) for situation in (context.baseline, context.plan))
        }

    def describe_signed(self, signed: Any) -> LabelledPairs:
        pairs = []
        for kind in (Situation.Kind.BASELINE, Situation.Kind.PLAN):
            figures = signed[kind]
            persons = "\n".join(" / ".join(map(formats.persons, zones)) for zones in figures["persons"])
            lines = [
                (labels.STATION_LABELS["throughput_m3"], M3_PER_YEAR.write(figures["throughput_m3"])),
                (gettext("Layout"), figures["situation"]),
                (labels.STATION_LABELS["coating"], yes_no(figures["coating"])),
                (gettext("Persons in the three zones, for each period"), persons),
            ]
            pairs += [(f"{kind.label}: {label}", text) for label, text in lines]
        return pairs


METHOD = LpgSteps()
