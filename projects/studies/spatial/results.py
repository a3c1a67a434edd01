"""A run in words, charts, a map and rankings."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

import numpy as np
import shapely
from django.utils.translation import gettext as _
from shapely.ops import substring

from calculations.curves import Curve
from calculations.fn_curve import assess
from calculations.spatial.events import PART_M
from projects.common import formats
from projects.common.blocks import Block, Figure, Heading, MapFigure, Notice, Paragraph, Row, Table
from projects.common.charts import AMBER, BLUE, RED, Chart, Series, linear_axis, series_style, shorten
from projects.common.maps import Bounds, Layer, Map, bounds_around, wkb
from projects.common.on_paper import joined
from projects.common.quantities import METRES
from projects.dossiers.models import Situation
from projects.law.zones import AreaKind
from projects.sources import charts, results
from projects.sources.comparison import Assessed, Comparison
from projects.sources.models import FnCurve, Source
from projects.studies.method import StudyContext
from projects.studies.models import SpatialResult
from projects.studies.spatial.inputs import Event, QraCurve, SpatialInput
from projects.studies.spatial.run_input import PERIOD_REFERENCES, RunInput
from projects.studies.upper_bound import UpperBound
from projects.surroundings import layers
from projects.surroundings.population import People, people_by_key

FAR_APART = 3  # This factor between two ratios is grisk's own choice.
MAX_RANKED = 10
LARGEST_COLOURED_M2 = 250_000
_SHARE_COLOURS = {0.001: "#f6d36b", 0.01: "#ee9a3c", 0.05: "#d1492e", 0.2: "#7f1417"}  # Each holds from its share on.


def comparison_of(context: StudyContext, curves: Sequence[Curve | None]) -> Comparison:
    kind, placed = context.source.kind, enumerate(zip(context.situations, curves, strict=True))
    assessed = [Assessed(situation, kind, curve, series_style(i)) for i, (situation, curve) in placed if curve]
    return Comparison(context.source, assessed, is_indicative=True)


def upper_bound_of(run: RunInput, ratio: float, deaths: float | None) -> UpperBound:
    holds = bool(run.source.details.get("no_contour"))
    return UpperBound(ratio, run.accidents.events[0].frequency, deaths or 0, holds)


def qra_baseline(source: Source, data: SpatialInput) -> QraCurve | None:
    """Return the baseline's curve from a risk analysis: the source's own, or the one that this method replaced."""
    for entry in source.curves.all():
        if entry.origin in FnCurve.GIVEN and entry.situation.kind == Situation.Kind.BASELINE:
            return QraCurve(shape=entry.shape, points=entry.points)
    return data.qra


def differs_from_qra(comparison: Comparison, data: SpatialInput) -> bool:
    computed, stored = comparison.baseline, qra_baseline(comparison.source, data)
    if not (computed and stored):
        return False
    ratios = computed.figures.max_ratio, assess(computed.kind, stored.curve).max_ratio
    return max(ratios) > FAR_APART * min(ratios)


def _beside_the_qra(comparison: Comparison, data: SpatialInput, level: int) -> list[Block]:
    computed, stored = comparison.baseline, qra_baseline(comparison.source, data)
    if not (computed and stored):
        return []
    qra = Assessed(Situation(name=_("Baseline by the QRA")), computed.kind, stored.curve, (AMBER, "dash"))
    shown = {"own": formats.ratio(computed.figures.max_ratio), "qra": formats.ratio(qra.figures.max_ratio)}
    text = _("For the baseline, the map gives %(own)s times the orientation value and the QRA %(qra)s.") % shown
    notice = Notice(text)
    if differs_from_qra(comparison, data):
        advice = _("Check the events and the population before you rely on this result.")
        notice = Notice(f"{text} {advice}", "warning", _("The two lie more than a factor of 3 apart."))
    chart = charts.fn_chart(Comparison(comparison.source, [computed, qra]), computed)
    chart = replace(chart, title=_("The baseline, computed and by the QRA"))
    return [Heading(_("Beside the QRA"), level), notice, Figure(chart)]


def worst_line(run: RunInput, result: SpatialResult) -> shapely.LineString | None:
    route = run.accidents.route
    return shapely.LineString(substring(route, *result.details["worst"]).coords) if route else None


def surroundings_of(run: RunInput, result: SpatialResult, most: float) -> Bounds:
    """Return the bounds of the worst kilometre or the site, as far as its events reach or `most`."""
    place = worst_line(run, result) or shapely.MultiPoint([site.points[0] for site in run.accidents.sites])
    return bounds_around([place.buffer(min(run.accidents.reach, most))], 0.02)


def shares_of(run: RunInput, result: SpatialResult) -> tuple[People, np.ndarray]:
    """Return the objects that count most, the largest share first."""
    shares = dict(result.details["objects"])
    people = people_by_key(run.source.project, shares)
    in_order = np.array([shares[pk] for pk in people.pk.tolist()])
    order = np.argsort(-in_order, kind="stable")
    return people.where(order), in_order[order]


def percent(share: float) -> str:
    return formats.number(share * 100, 2) + "%" if share >= 1e-4 or not share else "< " + formats.percent(0.01)


def _in_view(run: RunInput, result: SpatialResult, people: People) -> Bounds:
    line = worst_line(run, result)
    return bounds_around([line, *people.shapes[:30]], 0.15) if line else surroundings_of(run, result, 350)


def _map(context: StudyContext, run: RunInput, result: SpatialResult, people: People, shares: np.ndarray) -> Map:
    project, drawn = context.source.project, list[Layer]()
    for kind, stored in result.contours.items():
        colour, dash = layers.ZONE_STYLES[AreaKind(kind)]
        name = _("%(contour)s (calculated)") % {"contour": AreaKind(kind).label}
        drawn.append(Layer(name, wkb([shapely.from_wkb(stored).boundary]), colour, dash=dash, on_top=True))
    if line := worst_line(run, result):
        drawn.append(Layer(_("Worst kilometre"), wkb([line]), "#c2417f", width=9, on_top=True))
    drawn += layers.source_layer(project)
    # An estimate would colour the whole map.
    is_building = shapely.area(people.shapes) < LARGEST_COLOURED_M2
    people, shares = people.where(is_building), shares[is_building]
    link, edges = layers.object_link(project) if context.may_edit else "", [*_SHARE_COLOURS, 2]
    for low, high in pairwise(edges):
        chosen = (shares >= low) & (shares < high)
        name = _("Share in the risk from %(share)s") % {"share": percent(low)}
        layer = layers.people_layer(name, people.where(chosen), _SHARE_COLOURS[low], 1, link)
        labels = [f"{label}\n{percent(share)}" for label, share in zip(layer.labels, shares[chosen], strict=True)]
        drawn.append(replace(layer, labels=labels, on_top=True))
    alt = _("A map of the PR contours, with the buildings coloured by their share in the risk. The tables rank them.")
    view = Map(_("PR contours, and who causes the group risk"), alt, _in_view(run, result, people), drawn)
    return layers.with_people_on_screen(view, project, run.situation)


def _along_the_route(run: RunInput, result: SpatialResult) -> list[Block]:
    accidents = run.accidents
    if not (route := accidents.route) or route.length < 1000 - PART_M:
        return []
    offset = run.part[0] if run.part else 0
    start, end = (METRES.write(round(offset + metres)) for metres in result.details["worst"])
    text = _("The result is that of the worst kilometre: from %(start)s to %(end)s along the route as drawn.")
    text %= {"start": start, "end": end}
    ratios = result.details["ratios"]
    middles = [offset + (first + last) / 2 * accidents.part_m for first, last in accidents.stretches]
    y = linear_axis(_("F ÷ orientation value"), 0, max(ratios) * 1.05 or 1)
    x = linear_axis(_("Middle of the kilometre, in metres along the route"), offset, offset + route.length)
    points = list(zip(middles, ratios, strict=True))
    series = [Series(str(run.situation), points, BLUE, draw="line" if len(ratios) > 1 else "marker")]
    if y.high >= 1:
        series.append(Series(_("Orientation value"), [(x.low, 1), (x.high, 1)], RED, width=1.8))
    return [Paragraph(text), Figure(Chart(_("The ratio along the route"), text, x, y, series))]


def _causes(run: RunInput, result: SpatialResult, people: People, shares: np.ndarray, level: int) -> list[Block]:
    if not len(people):
        return []
    objects = []
    for index, is_new in enumerate(people.is_new[:MAX_RANKED]):
        title = people.title(index) + (" " + _("(new)") if is_new else "")
        objects.append(Row([title, people.persons_in_words(index), percent(shares[index])]))
    head = [_("Object"), _("Persons by day and at night"), _("Share")]
    by_name: dict[str, float] = {}
    for share, event in zip(result.details["events"], run.events, strict=True):
        by_name[event.name] = by_name.get(event.name, 0) + share
    events = [Row([name, percent(by_name[name])]) for name in sorted(by_name, key=lambda name: -by_name[name])]
    text = _(
        "The shares are of the expected deaths in accidents with ten or more deaths. What the plan adds accounts for "
        "%(share)s."
    )
    return [
        Heading(_("Who causes it?"), level),
        Paragraph(text % {"share": percent(result.details["new"])}),
        Table(_("The buildings with the largest share"), head, objects),
        Table(_("The events by their share"), [_("Event"), _("Share")], events),
    ]


def notes(context: StudyContext, run: RunInput) -> Paragraph:
    if run.model:
        lines = [_("The route is calculated up to a kilometre each way from the plan.")]
    else:
        note = _(
            "grisk takes the effect distances as given and models no physics. It counts only the population on the "
            "map, which must reach %(reach)s from the source."
        ) % {"reach": METRES.write(run.accidents.reach)}
        lines = [
            note,
            _("The test of the zones and the score Z use the contours that were entered or drawn, not these."),
        ]
    lines += [str(context.region.reference(key)) for key in PERIOD_REFERENCES]
    return Paragraph(joined(lines, "\n"), "small")


def result(context: StudyContext, data: SpatialInput, comparison: Comparison, run: RunInput, level: int) -> list[Block]:
    focus = next(assessed for assessed in comparison.curves if assessed.situation == run.situation)
    figures: list[Block] = [Figure(charts.fn_chart(comparison, focus)), results.figures_table(comparison)]
    if not (run.events and (stored := run.result())):
        return figures
    people, shares = shares_of(run, stored)
    return [
        MapFigure(_map(context, run, stored, people, shares)),
        *figures,
        *_along_the_route(run, stored),
        *_causes(run, stored, people, shares, level),
        *_beside_the_qra(comparison, data, level),
        notes(context, run),
    ]


def events_preview(run: RunInput) -> list[Block]:
    when = Paragraph(_("The group risk is calculated when you save."), "small")
    if not (events := [event for event in run.events[:10] if isinstance(event, Event)]):
        return [when] if run.model else []
    series = []
    for index, event in enumerate(events):
        lines, (colour, _dash) = event.table, series_style(index + 1)
        for column, dash, place in ((1, "solid", _("outdoors")), (2, "dot", _("indoors"))):
            points = [(0, lines[0][column]), *((line[0], line[column]) for line in lines), (lines[-1][0], 0)]
            series.append(Series(f"{shorten(event.name, 30)}, {place}", points, colour, dash))  # type: ignore[arg-type]
    x = linear_axis(_("Distance (m)"), 0, max(event.table[-1][0] for event in events) * 1.05)
    y = linear_axis(_("Lethality"), 0, 1)
    chart = Chart(_("Lethality by distance"), "; ".join(event.name for event in events), x, y, series)
    frequencies = [
        Row([event.name, formats.scientific(event.frequency, 3)]) for event in run.events if isinstance(event, Event)
    ]
    unit = _("per km per year") if run.source.is_route else _("per year")
    table = Table(_("Events in the project situation"), [_("Event"), _("Frequency") + f" ({unit})"], frequencies)
    return [Figure(chart), table, when]
