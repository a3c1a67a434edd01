"""A source's group risk in words, charts and tables."""

from collections.abc import Callable

from django.utils.translation import gettext as _

from calculations.fn_curve import Figures, Kind, orientation_value
from projects.common import formats
from projects.common.blocks import Block, Figure, Notice, Paragraph, Row, Table, Tone
from projects.dossiers.models import Project
from projects.sources import charts
from projects.sources.comparison import Assessed, Comparison


def change_sentence(baseline: Figures, plan: Figures) -> str:
    before, after = formats.ratio_pair(baseline.max_ratio, plan.max_ratio)
    if not formats.differ(baseline.max_ratio, plan.max_ratio):
        text = _("The group risk stays at %(after)s times the orientation value.")
    elif plan.max_ratio > baseline.max_ratio:
        text = _("The group risk rises from %(before)s to %(after)s times the orientation value.")
    else:
        text = _("The group risk falls from %(before)s to %(after)s times the orientation value.")
    return text % {"before": before, "after": after}


def level_sentence(each: Assessed) -> str:
    figures = each.figures
    if figures.max_ratio_n is None:
        text = _("%(situation)s: no accident takes ten or more lives, so there is no group risk.")
    elif figures.exceeds:
        text = _("%(situation)s: the orientation value is exceeded, most at %(n)s deaths (%(ratio)s times).")
    else:
        text = _(
            "%(situation)s: the orientation value is not exceeded. The curve comes closest at %(n)s deaths "
            "(%(ratio)s times)."
        )
    n = formats.number(figures.max_ratio_n or 0, 3)
    return text % {"situation": each.name, "n": n, "ratio": formats.ratio(figures.max_ratio)}


def finding(comparison: Comparison, focus: Assessed | None = None) -> Notice:
    """What the curves say, in a sentence. It is shown only as a Verdict, with its caveats."""
    baseline, plan = comparison.baseline, comparison.plan
    focus = focus or plan or comparison.curves[0]
    tone: Tone = "warning" if focus.figures.exceeds else "info"
    text = level_sentence(focus)
    if comparison.is_indicative or comparison.source.is_indicative:
        text += " " + _("This is indicative: it is computed on the map, and is no QRA.")
    if baseline and focus is not baseline:
        return Notice(text, tone, change_sentence(baseline.figures, focus.figures))
    return Notice(text, tone)


def _relative_change(before: float, after: float) -> str:
    if not formats.differ(before, after):
        return _("none")
    if not before:
        return _("new")
    return formats.signed(formats.number((after / before - 1) * 100)) + "%"


def figures_table(comparison: Comparison) -> Table:
    baseline, plan = comparison.baseline, comparison.plan

    def row(label: str, value: Callable[[Figures], float | None], write: Callable[[float], str], change: bool) -> Row:
        cells = [formats.NOTHING if (x := value(each.figures)) is None else write(x) for each in comparison.curves]
        if baseline and plan:
            before, after = value(baseline.figures) or 0, value(plan.figures) or 0
            cells.insert(2, _relative_change(before, after) if change else "")
        return Row([label, *cells])

    names = [each.name for each in comparison.curves]
    if baseline and plan:
        names.insert(2, _("Change"))
    return Table(
        _("The group risk in figures"),
        [_("Figure"), *names],
        [
            row(_("Largest ratio to the orientation value"), lambda x: x.max_ratio, formats.ratio, True),
            row(_("Deaths N at that ratio"), lambda x: x.max_ratio_n, lambda n: formats.number(n, 3), False),
            row(_("Indicator"), lambda x: x.indicator, formats.ratio, True),
            row(_("Expected deaths per year (PLL)"), lambda x: x.pll, formats.scientific, True),
            row(_("Frequency of 10 or more deaths"), lambda x: x.f_at_10, formats.scientific, True),
            row(_("Largest number of deaths"), lambda x: x.n_max, lambda n: formats.number(n, 3), True),
        ],
    )


def points_table(each: Assessed, most: int | None = None) -> Table:
    """With `most`, about so many: an even selection, with the worst point and the last."""
    points = each.curve.points
    digits = 4 if most else 7  # a computed curve is no more exact than its estimated people
    step = -(-len(points) // most) if most else 1
    kept = (each.figures.max_ratio_n, each.curve.n_max)
    shown = [point for index, point in enumerate(points) if index % step == 0 or point.n in kept]
    rows = [
        Row(
            [
                formats.number(n, digits),
                formats.scientific(f, digits),
                formats.ratio(f / orientation_value(each.kind, n)) if n >= 10 else formats.NOTHING,
            ]
        )
        for n, f in shown
    ]
    frequency = _("F per km per year") if each.kind == Kind.TRANSPORT else _("F per year")
    caption = _("Points of the curve: %(situation)s") % {"situation": each.name}
    if len(shown) < len(points):
        caption += " " + _("(%(shown)s of %(all)s)") % {"shown": len(shown), "all": len(points)}
    return Table(caption, [_("Number of deaths N"), frequency, _("F ÷ orientation value")], rows)


def notes(comparison: Comparison) -> list[Block]:
    texts = [
        _(
            "The indicator weighs how high and how wide the curve is; a curve that follows the orientation value "
            "gives 1."
        )
    ]
    if comparison.source.kind == Kind.TRANSPORT:
        texts.append(_("For a route, all figures are per kilometre."))
    if late := [each.name for each in comparison.curves if "pll_is_lower_bound" in each.figures.warnings]:
        text = _("Where a curve starts above N = 1, the PLL is a lower bound: %(situations)s.")
        texts.append(text % {"situations": ", ".join(late)})
    return [Paragraph(" ".join(texts), "small")]


def yardstick(project: Project) -> str:
    if project.regime == Project.Regime.OMGEVINGSWET:
        return _(
            "The Omgevingswet sets no orientation value. It serves here as a policy yardstick for the level of the "
            "group risk."
        )
    return _("The orientation value is a yardstick for the justification, and no legal limit.")


def figures(comparison: Comparison, focus: Assessed | None = None) -> list[Block]:
    focus = focus or comparison.plan or comparison.curves[0]
    return [Figure(charts.fn_chart(comparison, focus)), Figure(charts.ratio_chart(comparison, focus))]


def details(comparison: Comparison, focus: Assessed | None = None) -> list[Block]:
    """The charts and the table that follow a verdict."""
    return [*figures(comparison, focus), figures_table(comparison), *notes(comparison)] if comparison.curves else []
