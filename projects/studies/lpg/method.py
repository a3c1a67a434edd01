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
from projects.common.rows import Document
from projects.common.verdicts import Caveat
from projects.dossiers import presence
from projects.dossiers.models import Situation
from projects.law.distances import LPG_CLASSES, lpg_class
from projects.sources import results
from projects.sources.actions import save_source
from projects.sources.comparison import Assessed, Comparison
from projects.sources.models import FnCurve, Source
from projects.studies.lpg import caveats, measuring, options, words, working, worksheet
from projects.studies.lpg.form import LpgForm
from projects.studies.lpg.working import Working
from projects.studies.method import Method, StudyContext
from projects.surroundings.zones import around

_NO_STATION: Document = dict.fromkeys(working.STATION_FIELDS) | {
    "absent": [],
    "building_fire_resistant": False,
    "situation_reason": "",
    "coating": False,
}


def _example_object(name: str, persons: list[float], zones: list[float], exists: Sequence[str]) -> Document:
    return {"name": name, "persons": persons, "zones": zones, "factor": None, "presence": list(exists)}


def _standard(data: Document, situation: Situation) -> str:
    return lpg_class(working.entered_station(data, situation)["throughput_m3"])


def _comparison(context: StudyContext, worked: list[Working]) -> Comparison:
    curves = [Assessed(x.situation, Kind.ESTABLISHMENT, x.result.curve, series_style(i)) for i, x in enumerate(worked)]
    return Comparison(context.source, curves)


def _side_by_side(worked: list[Working]) -> Table:
    rows = [
        Row(
            [
                str(each.situation),
                formats.ratio(each.result.max_ratio),
                formats.exact(each.station.throughput_m3),
                each.result.situation,
                formats.number(each.result.persons_in_fullest_period, 4),
            ]
        )
        for each in worked
    ]
    head = [
        gettext("Situation"),
        gettext("F ÷ orientation value"),
        gettext("Throughput (m³)"),
        gettext("Layout"),
        gettext("Most persons"),
    ]
    return Table(gettext("The situations side by side"), head, rows)


class LpgSteps(Method):
    key = "lpg"
    name = _("LPG steps")
    question = _("How high is the group risk of an LPG station? You need its throughput and the people within 150 m.")
    publication = "RIVM. Stappenplan groepsrisicoberekening LPG-tankstations. 6 juni 2008."
    form = LpgForm
    origin = FnCurve.Origin.LPG
    # The publication has one situation. Here the second office is what the plan adds.
    example = {
        "reservoir_is_far": False,
        "station": _NO_STATION | {"throughput_m3": 1000.0, "parking": "isolated", "absent": list(steps.NEIGHBOURS)},
        "changes": {},
        "periods": [
            {"name": "Dag", "percent": 44.0, "counts_as": "day"},
            {"name": "Nacht", "percent": 56.0, "counts_as": "night"},
        ],
        "objects": [
            _example_object("Kantoor 1", [150, 40], [20, 80, 0], presence.EXISTING),
            _example_object("Kantoor 2", [100, 10], [0, 60, 40], presence.PLANNED),
            _example_object("Bedrijfsgebouw", [10, 4], [100, 0, 0], presence.EXISTING),
        ],
    }

    def blank(self, context: StudyContext) -> Document:
        periods = [
            {"name": gettext("Day"), "percent": 44.0, "counts_as": "day"},
            {"name": gettext("Night"), "percent": 56.0, "counts_as": "night"},
        ]
        empty: Document = {"reservoir_is_far": None, "station": _NO_STATION, "changes": {}, "objects": []}
        return empty | {"periods": periods, "from_map": context.has_map}

    def store_in_source(self, user: User, source: Source, data: Document) -> Document:
        """The fill point's fixed distances follow the plan's throughput."""
        context = StudyContext.of(Source.objects.get(pk=source.pk))
        before = self.load(context)
        standard = _standard(data, context.plan)
        is_new = not before or standard != _standard(before, context.plan)
        if is_new and source.standard in ("", *LPG_CLASSES):
            source.standard = standard
            save_source(user, source)
        return data

    def contradictions(self, context: StudyContext, data: Document, situation: Situation) -> list[str]:
        source, throughput = context.source, working.entered_station(data, situation)["throughput_m3"]
        lowest = LPG_CLASSES
        if source.standard not in lowest or lowest[source.standard] >= lowest[_standard(data, situation)]:
            return []
        text = gettext(
            "%(source)s: the throughput in the LPG steps (%(throughput)s) is too high for the source's fixed distances "
            "(%(standard)s). Change one of them."
        )
        shown = {"throughput": M3_PER_YEAR.write(throughput), "standard": source.get_standard_display()}
        return [text % (shown | {"source": source})]

    def measure(self, context: StudyContext, data: Document) -> Any:
        return measuring.measure(context) if data.get("from_map") else None

    def is_complete(self, context: StudyContext, data: Document) -> bool:
        return data["reservoir_is_far"] is not None

    def describe(self, context: StudyContext, data: Document) -> LabelledPairs:
        pairs = [(gettext("Distant reservoir with more people near it"), yes_no(data["reservoir_is_far"]))]
        pairs += words.describe_station(data["station"])
        for situation in context.situations:
            own = words.describe_station(data["changes"].get(situation.key, {}), also_empty=True)
            pairs += [(f"{situation}: {label}", text) for label, text in own]
        periods = "; ".join(f"{each['name']} {formats.percent(each['percent'])}" for each in data["periods"])
        pairs.append((gettext("Periods"), periods))
        if data.get("from_map"):
            counted = "; ".join(f"{x['name']}: {words.COUNTS_AS[x.get('counts_as') or 'day']}" for x in data["periods"])
            pairs.append((gettext("The population on the map counts"), counted))
        for number, row in enumerate(data["objects"], 1):
            lines = [
                words.object_in_words(row, data["periods"]),
                presence.in_words(row["presence"], context.situations),
            ]
            pairs.append((gettext("Object") + f" {number}", "\n".join(lines)))
        return pairs

    def finding(self, context: StudyContext, data: Document, focus: Situation) -> Notice:
        shown = [context.baseline] if focus.key == context.baseline.key else [context.baseline, focus]
        comparison = _comparison(context, [working.work(context, data, each) for each in shown])
        return results.finding(comparison, comparison.curves[-1])

    def details(self, context: StudyContext, data: Document, focus: Situation, level: int) -> list[Block]:
        worked = [working.work(context, data, each) for each in context.situations]
        index = next(index for index, each in enumerate(context.situations) if each.key == focus.key)
        comparison, shown = _comparison(context, worked), worked[index]
        blocks = worksheet.disagreement(shown)
        blocks += [Notice(text, "warning") for text in self.contradictions(context, data, focus)]
        blocks += [results.figures(comparison, comparison.curves[index])[0], _side_by_side(worked)]
        helping = options.what_would_help(shown, level)
        # An alternative starts from the plan, so only the plan's options can become one.
        blocks += [block for block in helping if shown is worked[1] or not isinstance(block, Offers)]
        title = gettext("The six steps: %(situation)s") % {"situation": focus}
        return [*blocks, Heading(title, level), *worksheet.worksheet(shown, level + 1)]

    def caveats(self, context: StudyContext, data: Document, situation: Situation) -> Iterable[Caveat]:
        return [*caveats.of_station(context, data, situation), *caveats.of_people(context, data, situation)]

    def reach(self, context: StudyContext, data: Document, situation: Situation) -> BaseGeometry | None:
        centre = context.source.centre
        return None if centre is None else around(centre.wkb, tables.ZONES[-1][1])

    def counted_area(self, context: StudyContext, data: Document, situation: Situation) -> BaseGeometry | None:
        return self.reach(context, data, situation) if data.get("from_map") else None

    def references(self, context: StudyContext, data: Document) -> list[Reference]:
        coated = any(working.entered_station(data, each)["coating"] for each in context.situations)
        return [context.region.reference("lpg_coating")] if coated else []

    def curves(self, context: StudyContext, data: Document, situations: Sequence[Situation]) -> list[Curve | None]:
        return [None if data["reservoir_is_far"] else working.work(context, data, x).result.curve for x in situations]

    def signed(self, context: StudyContext, data: Document) -> Any:
        return {
            each.situation.key: {
                "throughput_m3": float(each.station.throughput_m3),
                "situation": each.result.situation,
                "coating": each.entered["coating"],
                "persons": [[round(persons, 6) for persons in zones] for zones in each.result.persons],
            }
            for each in (working.work(context, data, situation) for situation in (context.baseline, context.plan))
        }

    def describe_signed(self, signed: Any) -> LabelledPairs:
        pairs = []
        for kind in (Situation.Kind.BASELINE, Situation.Kind.PLAN):
            found = signed[kind]
            persons = "\n".join(" / ".join(map(formats.exact, zones)) for zones in found["persons"])
            own = [
                (words.STATION_LABELS["throughput_m3"], M3_PER_YEAR.write(found["throughput_m3"])),
                (gettext("Layout"), found["situation"]),
                (words.STATION_LABELS["coating"], yes_no(found["coating"])),
                (gettext("Persons in the three zones, for each period"), persons),
            ]
            pairs += [(f"{kind.label}: {label}", text) for label, text in own]
        return pairs
