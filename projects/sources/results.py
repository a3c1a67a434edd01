"""A source's group risk in words, charts and tables."""

from collections.abc import Callable

from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from calculations.fn_curve import Figures, Kind, orientation_value
from projects.common import formats
from projects.common.blocks import Block, Figure, Notice, Paragraph, Row, Table, Tone
from projects.common.wording import joined
from projects.dossiers.models import Project, Situation
from projects.sources import charts
from projects.sources.comparison import Assessed, Comparison


def change_sentence(baseline: Figures, plan: Figures) -> str:
    before, after = formats.ratio(baseline.max_ratio), formats.ratio(plan.max_ratio)
    if not formats.differ(baseline.max_ratio, plan.max_ratio):
        text = _("The group risk stays at %(after)s times the orientation value.")
    elif before == after and plan.max_ratio > baseline.max_ratio:
        text = _("The group risk rises slightly, and stays at about %(after)s times the orientation value.")
    elif before == after:
        text = _("The group risk falls slightly, and stays at about %(after)s times the orientation value.")
    elif plan.max_ratio > baseline.max_ratio:
        text = _("The group risk rises from %(before)s to %(after)s times the orientation value.")
    else:
        text = _("The group risk falls from %(before)s to %(after)s times the orientation value.")
    return text % {"before": before, "after": after}


def in_situation(situation: Situation) -> str:
    """Give the words that open a sentence about the situation."""
    if situation.is_alternative:
        return _("With the alternative “%(name)s”") % {"name": situation}
    return _("Without the plan") if situation.kind == Situation.Kind.BASELINE else _("With the plan")


def no_group_risk(situation: Situation) -> str:
    text = _("%(situation)s, no accident takes ten or more lives, so there is no group risk.")
    return text % {"situation": in_situation(situation)}


def level_sentence(assessed: Assessed) -> str:
    figures = assessed.figures
    if figures.max_ratio_n is None:
        return no_group_risk(assessed.situation)
    if figures.exceeds:
        text = _("%(situation)s, the orientation value is exceeded, most at %(n)s deaths (%(ratio)s times).")
    else:
        text = _(
            "%(situation)s, the orientation value is not exceeded. Accidents with %(n)s or more deaths weigh most "
            "(%(ratio)s times that value)."
        )
    shown = {"n": formats.deaths(figures.max_ratio_n), "ratio": formats.ratio(figures.max_ratio)}
    return text % {"situation": in_situation(assessed.situation), **shown}


def why_ratios_differ() -> str:
    """It holds no figure, so it may be shown before the fire service has signed."""
    return _(
        "The orientation value is the same everywhere, while the threshold depends on the fire service's scores for "
        "rescue and aid at this place, so one curve gives two different ratios."
    )


def finding(comparison: Comparison, focus: Assessed | None = None) -> Notice:
    """Say in a sentence what the curves show. It is shown only as a Verdict, with its caveats."""
    baseline, plan = comparison.baseline, comparison.plan
    focus = focus or plan or comparison.curves[0]
    tone: Tone = "warning" if focus.figures.exceeds else "info"
    text = level_sentence(focus)
    if comparison.is_indicative or comparison.source.is_indicative:
        text += " " + _("This is indicative, and is no QRA.")
    title = change_sentence(baseline.figures, focus.figures) if baseline and focus is not baseline else ""
    return Notice(text, tone, title)


def _relative_change(before: float, after: float) -> str:
    if not formats.differ(before, after):
        return _("none")
    if not before:
        return _("new")
    return formats.growth(before, after)


def figures_table(comparison: Comparison) -> Table:
    baseline, plan = comparison.baseline, comparison.plan

    def row(label: str, value: Callable[[Figures], float | None], write: Callable[[float], str], change: bool) -> Row:
        values = [value(assessed.figures) for assessed in comparison.curves]
        cells = [formats.NOTHING if number is None else write(number) for number in values]
        if baseline and plan:
            before, after = value(baseline.figures) or 0, value(plan.figures) or 0
            cells.insert(2, _relative_change(before, after) if change else "")
        return Row([label, *cells])

    names = [assessed.name for assessed in comparison.curves]
    if baseline and plan:
        names.insert(2, _("Change"))
    rows = [
        row(_("Largest ratio to the orientation value"), lambda figures: figures.max_ratio, formats.ratio, True),
        row(_("Deaths N at that ratio"), lambda figures: figures.max_ratio_n, formats.deaths, False),
        row(_("Indicator"), lambda figures: figures.indicator, formats.ratio, True),
        row(_("Expected deaths per year (PLL)"), lambda figures: figures.pll, formats.scientific, True),
        row(_("Frequency of 10 or more deaths"), lambda figures: figures.f_at_10, formats.scientific, True),
        row(_("Largest number of deaths"), lambda figures: figures.n_max, formats.deaths, True),
    ]
    return Table(_("The group risk in figures"), [_("Figure"), *names], rows)


def points_table(assessed: Assessed, most: int | None = None) -> Table:
    """List the curve's points. With `most`, select about so many evenly, with the worst point and the last."""
    points = assessed.curve.points
    digits = 4 if most else 7  # A computed curve is no more exact than its estimated people.
    step = -(-len(points) // most) if most else 1
    kept = (assessed.figures.max_ratio_n, assessed.curve.n_max)
    shown = [point for index, point in enumerate(points) if index % step == 0 or point.n in kept]
    rows = []
    for n, f in shown:
        ratio = formats.ratio(f / orientation_value(assessed.kind, n)) if n >= 10 else formats.NOTHING
        rows.append(
            Row([formats.deaths(n) if most else formats.number(n, digits), formats.scientific(f, digits), ratio])
        )
    frequency = _("F per km per year") if assessed.kind == Kind.TRANSPORT else _("F per year")
    caption = _("Points of the curve: %(situation)s") % {"situation": assessed.name}
    if len(shown) < len(points):
        caption += " " + _("(%(shown)s of %(all)s)") % {"shown": len(shown), "all": len(points)}
    return Table(caption, [_("Number of deaths N"), frequency, _("F ÷ orientation value")], rows)


def notes(comparison: Comparison) -> list[Block]:
    indicator = _(
        "The indicator weighs how high and how wide the curve is; a curve that follows the orientation value gives 1."
    )
    texts = [indicator]
    if comparison.source.kind == Kind.TRANSPORT:
        texts.append(_("For a route, all figures are per kilometre."))
    if late := [curve.name for curve in comparison.curves if "pll_is_lower_bound" in curve.figures.warnings]:
        text = ngettext(
            "The curve of %(situations)s starts above N = 1, so its PLL is a lower bound.",
            "The curves of %(situations)s start above N = 1, so their PLL is a lower bound.",
            len(late),
        )
        texts.append(text % {"situations": joined(f"“{name}”" for name in late)})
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
    """Return the charts and the table that follow a verdict."""
    return [*figures(comparison, focus), figures_table(comparison), *notes(comparison)] if comparison.curves else []
