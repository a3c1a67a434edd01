"""The PR around an LPG fill point in words, a chart and tables."""

from django.utils.translation import gettext as _

from calculations.lpg import zoning
from calculations.lpg.zoning import ADVISED_M, ALL_DIE_M, HALF_DIE_M, JET_FIRE_M
from projects.common import charts, formats
from projects.common.blocks import Block, Figure, Heading, Notice, Paragraph, Row, Table
from projects.common.charts import AMBER, BLUE, GREEN, GREY, INK, PURPLE, RED, Chart, Dash, Series
from projects.common.on_paper import OnScreen
from projects.common.quantities import M3_PER_YEAR, METRES
from projects.common.references import Reference
from projects.law.distances import LPG_DISTANCES_WARNING
from projects.regions.models import Region


def _contour(risk: zoning.Result) -> str:
    if risk.contour_m is None:
        return _("beyond 150 m")
    return METRES.write(round(risk.contour_m)) if risk.contour_m else _("none")


def verdict(throughput: float, risk: zoning.Result) -> Notice:
    if risk.contour_m is None:
        title = _("At %(throughput)s, the PR in this model is still above 10⁻⁶ at 150 m.")
    elif risk.contour_m:
        title = _("At %(throughput)s, the PR in this model is 10⁻⁶ or more out to %(distance)s.")
    else:
        title = _("At %(throughput)s, the PR in this model stays below 10⁻⁶ everywhere.")
    text = _(
        "A legal distance is no safe distance. It marks where the chance of dying is small enough, not where the "
        "effects end: a BLEVE kills people well beyond it. This model explains the legal distances, and never "
        "replaces them."
    )
    return Notice(text, "info", title % {"throughput": M3_PER_YEAR.write(throughput), "distance": _contour(risk)})


def _chart(risk: zoning.Result, present: Reference, old: Reference) -> Chart:
    lowest = min(value for value in (risk.jet_fire, risk.pr_at_150, 1e-7) if value)
    y = charts.log_axis(_("PR per year"), max(lowest, 1e-14) / 1.01, max(risk.pr_at_45, 1e-6) * 1.5, powers=True)
    x = charts.linear_axis(_("Distance to the fill point (m)"), 0, max(160, present.value, old.value))
    floor = y.low / 10
    distances = range(ALL_DIE_M, HALF_DIE_M + 1, 5)
    far = [(metres, risk.bleve * zoning.bleve_lethality(metres) or floor) for metres in distances]
    jet, bleve, both = risk.jet_fire or floor, risk.bleve or floor, risk.pr_at_45 or floor

    def upright(name: str, distance: float, colour: str, dash: Dash) -> Series:
        return Series(f"{name} ({METRES.write(distance)})", [(distance, y.low), (distance, y.high)], colour, dash, 1.8)

    total = [(0, both), (JET_FIRE_M, both), (JET_FIRE_M, bleve), *far]
    tips = [f"{METRES.write(metres)}: {formats.scientific(pr)}" for metres, pr in total]
    series = [
        Series(_("Total PR"), total, INK, width=4, tips=tips),
        Series(_("Jet fire"), [(0, jet), (JET_FIRE_M, jet), (JET_FIRE_M, floor)], AMBER, "dash"),
        Series("BLEVE", [(0, bleve), *far], BLUE, "dash"),
        Series("PR 10⁻⁶", [(0, zoning.PR_LIMIT), (x.high, zoning.PR_LIMIT)], RED, width=1.8),
        upright(_("Present legal distance"), present.value, PURPLE, "solid"),
        upright(_("Legal distance before 2016"), old.value, GREY, "dashdot"),
        upright(_("The article's suggestion"), ADVISED_M, GREEN, "dot"),
    ]
    return Chart(_("PR against distance"), "; ".join(tips[1:4] + tips[-1:]), x, y, series)


def _distances(risk: zoning.Result, present: Reference, old: Reference) -> Table:
    rows = [
        (_("Present legal distance"), present.shown, OnScreen(f"{present.source}; {present.status}", present.source)),
        (_("Legal distance before 2016"), old.shown, OnScreen(f"{old.source}; {old.status}", old.source)),
        (_("PR 10⁻⁶ in this model"), _contour(risk), ""),
        (_("Reach of a jet fire"), METRES.write(JET_FIRE_M), _("From a broken hose")),
        (_("A BLEVE kills everyone"), METRES.write(ALL_DIE_M), _("However full the tanker is")),
        (_("The article's suggestion"), METRES.write(ADVISED_M), _("For vulnerable uses; not required by law")),
        (_("A BLEVE kills half"), METRES.write(HALF_DIE_M), _("The model ends here, but the heat does not")),
    ]
    head = [_("What"), _("Distance"), _("Explanation")]
    return Table(_("Legal distances beside the effect distances"), head, [Row(row) for row in rows], numeric=False)


def _sensitivity(throughput: float, bleve: float) -> Table:
    factors = {"× ⅔": 2 / 3, "× 1": 1, "× 2": 2}
    chances = {name: min(bleve * factor, zoning.MAX_BLEVE_PER_UNLOADING) for name, factor in factors.items()}
    rows = []
    for volume in sorted({250, 500, 1000, 1500, 2500, throughput}):
        contours = [_contour(zoning.assess(volume, chance)) for chance in chances.values()]
        rows.append(Row([M3_PER_YEAR.write(volume), *contours], "total" if volume == throughput else "body"))
    head = [_("LPG throughput"), *(f"{formats.scientific(chance)} ({name})" for name, chance in chances.items())]
    return Table(_("Distance to PR 10⁻⁶ at other throughputs and chances of a BLEVE"), head, rows)


def result(region: Region, throughput: float, bleve: float, level: int) -> list[Block]:
    risk, (present, old) = zoning.assess(throughput, bleve), region.lpg_distances(throughput)
    n, pr = formats.number(risk.unloadings, 3), formats.scientific
    lines = [
        _("Unloadings") + f" = {formats.exact(throughput)} m³ / {zoning.M3_PER_UNLOADING} m³ = {n}",
        _("Jet fire") + f" = {n} × 10⁻⁶ / 30 = {pr(risk.jet_fire)}",
        f"BLEVE = {n} × {formats.exact(bleve)} = {pr(risk.bleve)}",
        f"PR: {pr(risk.pr_at_45)} (45 m); {pr(risk.pr_at_100)} (100 m); {pr(risk.pr_at_150)} (150 m)",
    ]
    explanation = _(
        "Each unloading can end in a jet fire, which covers a thirtieth of the area within 45 m, or in a BLEVE, "
        "which is far rarer but reaches all round. So the distance to PR 10⁻⁶ jumps from 45 m to 100 m or more once "
        "there are enough unloadings. Between 100 and 150 m, grisk lets the lethality fall in a straight line from 1 "
        "to 0.5."
    )
    return [
        Figure(_chart(risk, present, old)),
        _distances(risk, present, old),
        Notice(str(LPG_DISTANCES_WARNING), "warning"),
        Heading(_("How it comes about"), level),
        Paragraph(explanation),
        Paragraph("\n".join(lines), "formula"),
        _sensitivity(throughput, bleve),
    ]
