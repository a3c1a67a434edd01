"""The room to build, and all sources together, in words and pictures."""

import math
from collections.abc import Sequence
from itertools import pairwise

import shapely
from django.utils.translation import gettext as _

from calculations.curves import summed
from calculations.fn_curve import Kind
from projects.common import formats
from projects.common.blocks import Block, DefinitionList, Figure, Heading, MapFigure, Notice, Paragraph, Row, Table
from projects.common.charts import BLUE, INK, Chart, fn, series_style
from projects.common.maps import Layer, Map
from projects.common.on_paper import OnScreen, joined
from projects.common.verdicts import Caveat, Verdict
from projects.dossiers.models import Situation
from projects.law.zones import AreaKind
from projects.room.mapping import BANDS, RoomInput
from projects.room.models import Against, Pattern, RoomMap
from projects.studies.source_results import SourceResult, caveats_of, source_results
from projects.studies.spatial.method import Spatial
from projects.surroundings import layers

_COLOURS = ("#67001f", "#b2182b", "#d6604d", "#f4a582", "#fddbc7", "#d1e5f0", "#92c5de", "#4393c3")


def _map(stored: RoomMap, inputs: RoomInput) -> Map:
    between = _("%(low)s to %(high)s persons")
    names = [between % {"low": formats.exact(low), "high": formats.exact(high)} for low, high in pairwise(BANDS[1:])]
    drawn = [
        Layer(name, [bytes.fromhex(shape)], colour, 0.6, width=0, labels=[name])
        for name, shape, colour in zip([_("No room"), *names], stored.bands, _COLOURS, strict=True)
        if not shapely.from_wkb(shape).is_empty
    ]
    edge = shapely.box(*inputs.bounds).boundary
    drawn.append(Layer(_("Edge of the calculation"), [edge.wkb], INK, dash="dot", width=1))
    if inputs.plots:
        outlines = [plot.geometry.boundary.wkb for plot in inputs.plots]
        drawn.append(Layer(str(AreaKind.PLAN.label), outlines, BLUE, dash="dash", on_top=True))
    alt = _("A map of how many more persons fit at each place. The table gives the figures for the plan areas.")
    credit = _("Where the map is clear inside its edge, %(count)s persons or more fit.")
    credit %= {"count": formats.exact(BANDS[-1])}
    drawn += layers.source_layer(inputs.project)
    view = Map(_("How many more persons fit at each place"), alt, inputs.bounds, drawn, credit)
    return layers.with_people_on_screen(view, inputs.project, inputs.scenes[0].situation)


def _plots(stored: RoomMap, inputs: RoomInput) -> list[Block]:
    if not inputs.plots:
        return [Paragraph(OnScreen(_("Draw a plan area on the map to see the most dwellings that it can take.")))]
    per_dwelling = inputs.project.region.reference("dwelling_persons")
    divisors = [1, per_dwelling.value] if stored.options["pattern"] == Pattern.DWELLINGS else [1]
    rows = []
    for plot, most in zip(inputs.plots, stored.plots, strict=True):
        is_unlimited = most is None or most > 1e6
        cells = [_("no limit") if is_unlimited else formats.fixed(math.floor(most / divisor)) for divisor in divisors]
        rows.append(Row([str(plot), *cells]))
    head = [_("Plot"), _("At most persons"), _("At most dwellings")][: len(divisors) + 1]
    caption = _("Spread evenly over a plot, on top of: %(situation)s") % {"situation": inputs.scenes[0].situation}
    notes = [_("With the buildings nearer to the source, fewer fit.")]
    notes += [str(per_dwelling)] if len(divisors) > 1 else []
    return [Table(caption, head, rows), Paragraph(joined(notes, "\n"), "small")]


def caveats(inputs: RoomInput) -> list[Caveat]:
    """Return the caveats of the calculations behind the map, also where their curves are not the ones that count."""
    used, situation = {scene.source.pk for scene in inputs.scenes}, inputs.scenes[0].situation
    return [
        caveat.about(result.source)
        for result in source_results(inputs.project)
        for study in result.studies
        if result.source.pk in used and study.method.key == Spatial.key
        for caveat in study.verdict(situation).caveats
    ]


def room_blocks(stored: RoomMap, inputs: RoomInput) -> list[Block]:
    options = stored.options
    against = str(Against(options["against"]).label)
    against += f" ({formats.exact(options['fraction'])})" if options["against"] == Against.FRACTION else ""
    shared = _(
        "All places share one room: each figure holds only if nothing is added elsewhere. It is indicative, and "
        "concerns the group risk alone, not the limits of the PR."
    )
    notice = Notice(shared, "info", _("The darker red a place is, the fewer persons fit there."))
    if stored.is_exceeded:
        title = _("The limit is already exceeded, so no more persons fit where that source reaches.")
        notice = Notice(shared, "warning", title)
    pairs = [
        (_("Risk sources"), "; ".join(scene.source.name for scene in inputs.scenes)),
        (_("On top of"), str(inputs.scenes[0].situation)),
        (_("Who is added?"), str(Pattern(options["pattern"]).label)),
        (_("Up to which limit?"), against),
    ]
    strictest = [Paragraph(_("At each place the strictest source counts."), "small")] if len(inputs.scenes) > 1 else []
    if (verdict := Verdict.of(notice, caveats(inputs))).is_blocked:
        return [verdict]
    return [verdict, MapFigure(_map(stored, inputs)), *_plots(stored, inputs), DefinitionList(pairs), *strictest]


def together(results: Sequence[SourceResult], situation: Situation) -> list[Block]:
    shown = {result.source.name: result.comparison.of(situation) for result in results}
    curves = {name: assessed.curve for name, assessed in shown.items() if assessed and assessed.curve.points}
    if len(curves) < 2:
        return []
    total = summed(list(curves.values()))
    x, y = fn.deaths_axis([total]), fn.frequency_axis(Kind.ESTABLISHMENT, [total, *curves.values()])
    series = [
        fn.curve_line(name, curve, y, *series_style(index + 2)) for index, (name, curve) in enumerate(curves.items())
    ]
    series.append(fn.curve_line(_("Together"), total, y, INK, "solid"))
    text = _(
        "%(situation)s: together, these sources take ten or more lives %(frequency)s times a year. This is for "
        "information: no orientation value holds for a sum, and a route counts with one kilometre."
    ) % {"situation": situation, "frequency": formats.scientific(total.f_at(10))}
    not_summed = _("%(source)s has no FN curve to add, so the sum is too low.")
    left_out = [Caveat("not_summed", not_summed % {"source": name}) for name, assessed in shown.items() if not assessed]
    return [
        Heading(_("All sources together"), 2),
        Verdict.beside(Notice(text), [*caveats_of(results, situation), *left_out]),
        Figure(Chart(_("The summed FN curve"), text, x, y, series)),
    ]
