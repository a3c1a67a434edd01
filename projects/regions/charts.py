"""The threshold line in a chart, and what a region's settings do to it."""

from django.utils.translation import gettext as _

from calculations import threshold
from calculations.fn_curve import FIRST_N, Kind
from projects.common import formats
from projects.common.blocks import Block, Figure, Notice, Paragraph, Row, Table
from projects.common.charts import AMBER, BLUE, GREY, Axis, Chart, Dash, Series, fn
from projects.regions.vocabulary import FACTORS, JET_FIRE_READING, ScenarioType

EXAMPLE_SCORES = (0.2, 1, 0.3, 1)  # With a sum of 2, the example's line would hide the orientation value.


def threshold_line(
    name: str,
    kind: Kind,
    scenario: threshold.Scenario,
    settings: threshold.Settings,
    y: Axis,
    colour: str = AMBER,
    dash: Dash = "solid",
    width: float = 3,
) -> Series:
    """Draw the sloping part, and then straight down at the group size."""
    points = [(n, threshold.threshold_at(n, kind, scenario, settings)) for n in (FIRST_N, settings.group_size)]
    tips = [f"{name}: N = {formats.exact(n)}, F = {formats.scientific(f)}" for n, f in points]
    return Series(name, [*points, (settings.group_size, y.low / 10)], colour, dash, width, tips=tips)


def extremes(kind: Kind, scenario_type: str, settings: threshold.Settings) -> tuple[float, float]:
    """Return the lowest and the highest frequency that a threshold for this scenario can have."""
    worst, best = (threshold.Scenario(scenario_type, score, score, score, score) for score in (0, 1))
    return (
        threshold.threshold_at(settings.group_size, kind, worst, settings),
        threshold.threshold_at(FIRST_N, kind, best, settings),
    )


def range_lines(kind: Kind, scenario_type: str, settings: threshold.Settings) -> list[Series]:
    def line(name: str, score: float, dash: Dash) -> Series:
        scenario = threshold.Scenario(scenario_type, score, score, score, score)
        return fn.limit_line(
            name, lambda n: threshold.threshold_at(n, kind, scenario, settings), settings.group_size, AMBER, dash, 2
        )

    return [
        line(_("Threshold maximum (all scores 1)"), 1, "dash"),
        line(_("Threshold minimum (all scores 0)"), 0, "dot"),
    ]


def effect_of(settings: threshold.Settings, saved: threshold.Settings) -> list[Block]:
    """Show the threshold of an example under these settings, beside that under the saved ones."""
    kind = Kind.ESTABLISHMENT
    examples = {choice: threshold.Scenario(choice.value, *EXAMPLE_SCORES) for choice in ScenarioType}
    shown = examples[ScenarioType.POOL_FIRE]
    x = fn.deaths_axis([], last=10_000)
    y = fn.frequency_axis(kind, [], *extremes(kind, shown.type, settings))
    series = [fn.orientation_line(kind, x), *range_lines(kind, shown.type, settings)]
    if settings != saved:
        series.append(threshold_line(_("Threshold as saved"), kind, shown, saved, y, GREY, "dash"))
    series.append(threshold_line(_("Threshold"), kind, shown, settings, y, BLUE))

    def at_10(scenario: threshold.Scenario, under: threshold.Settings) -> str:
        return formats.scientific(threshold.threshold_at(FIRST_N, kind, scenario, under))

    pairs = zip(FACTORS.values(), EXAMPLE_SCORES, strict=True)
    scores = "; ".join(f"{factor.symbol} = {formats.exact(score)}" for factor, score in pairs)
    summary = _(
        "For a pool fire at an establishment with the example scores %(scores)s, the threshold lies at %(f)s per year "
        "for 10 deaths and ends at %(size)s deaths."
    ) % {"scores": scores, "f": at_10(shown, settings), "size": formats.exact(settings.group_size)}
    head = [_("Scenario"), _("As saved"), _("With these settings")]
    rows = [Row([str(name.label), at_10(case, saved), at_10(case, settings)]) for name, case in examples.items()]
    blocks: list[Block] = [
        Paragraph(summary),
        Figure(Chart(_("The threshold of the example"), summary, x, y, series)),
        Table(_("The example's threshold at 10 deaths, per year"), head, rows),
        Paragraph(str(JET_FIRE_READING), "small"),
    ]
    if settings.slope != 2:
        text = _(
            "With slope 1 the threshold is not parallel to the orientation value. Against slope 2 it is ten times as "
            "lenient at 10 deaths, and a hundred times at 100."
        )
        blocks.insert(0, Notice(text, "warning"))
    return blocks
