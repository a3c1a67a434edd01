"""The plan view, and the nomogram of bijlage 2 for the case at hand."""

import math

from django.utils.translation import gettext as _

from calculations import hand_method
from calculations.hand_method import Contours
from projects.common import formats
from projects.common.charts import AMBER, BLUE, GREEN, GREY, INK, RED, Chart, Dash, Series, linear_axis
from projects.common.quantities import METRES
from projects.studies.hand.calculation import Calculation

_CONTOUR_STYLES: dict[int, tuple[str, Dash]] = {
    5: (INK, "solid"),
    6: (RED, "solid"),
    7: (GREY, "dash"),
    8: (GREY, "dot"),
}


def _arc(radius: float, start: float = 0, end: float = 360) -> list[tuple[float, float]]:
    """Degrees run clockwise from the top."""
    count = max(2, math.ceil(abs(end - start) / 3))
    angles = (math.radians(start + (end - start) * step / count) for step in range(count + 1))
    return [(radius * math.sin(angle), radius * math.cos(angle)) for angle in angles]


def plan_view(calculation: Calculation) -> Chart:
    """The method knows no directions, so the plots are drawn side by side."""
    contours, result = calculation.contours, calculation.result
    series = []
    for level, (colour, dash) in _CONTOUR_STYLES.items():
        if radius := getattr(contours, f"r{level}"):
            name = f"PR {formats.power_of_ten(-level)} ({METRES.write(round(radius))})"
            series.append(Series(name, _arc(radius), colour, dash, 1.8))
    first = start = 90 - (result.sector_deg or 0) / 2
    for index, plot in enumerate(calculation.plots):
        end = start + plot.sector_deg
        outline = _arc(plot.r_min, start, end) + _arc(plot.r_max, end, start)
        series.append(Series("" if index else _("Sector of the plot"), outline, BLUE, draw="area"))
        series.append(Series("", [*outline, outline[0]], BLUE, width=1.5))
        start = end
    if result.d6_all_round is not None:
        radius = math.ceil(contours.r6 + result.d6_all_round)
        name = _("Zoning distance all round (%(distance)s)") % {"distance": METRES.write(radius)}
        series.append(Series(name, _arc(radius), GREEN))
    if result.d6_sector is not None and result.sector_deg:
        radius = math.ceil(contours.r6 + result.d6_sector)
        name = _("Zoning distance in the sector (%(distance)s)") % {"distance": METRES.write(radius)}
        series.append(Series(name, _arc(radius, first, first + result.sector_deg), AMBER, width=4))
    reach = 1.03 * max(math.hypot(*point) for line in series for point in line.points)
    axis = linear_axis(_("Metres from the centre of the risk"), -reach, reach)
    alt = "; ".join(line.name for line in series if line.name)
    return Chart(_("Plan view, schematic"), alt, axis, axis, series, to_scale=True)


def nomogram(calculation: Calculation) -> Chart:
    contours, result = calculation.contours, calculation.result
    gap = contours.r8 - contours.r6
    x = linear_axis(_("Distance between the contours, R₈ − R₆ (m)"), 0, 2 * gap)

    def line(name: str, r6: float, sector_deg: float, colour: str, dash: Dash = "solid", width: float = 2.5) -> Series:
        allowed = hand_method.allowance(result.room, result.density_tested_per_ha, sector_deg)
        gaps = [min(x.high * step / 40, hand_method.MAX_DISTANCE - r6) for step in range(1, 41)]
        usable = [metres for metres in gaps if metres > 0.02]
        points = [(metres, hand_method.zoning_distance(Contours(r8=r6 + metres, r6=r6), allowed)) for metres in usable]
        return Series(name % {"r6": METRES.write(round(r6))}, points, colour, dash, width)

    all_round = _("All round, R₆ = %(r6)s")
    others: list[tuple[float, Dash]] = [(0, "dot"), (4 * contours.r6 + gap, "dash")]
    series = [line(all_round, r6, 360, GREY, dash, 1.5) for r6, dash in others if r6 != contours.r6 and r6 < 50_000]
    series.append(line(all_round, contours.r6, 360, GREEN))
    if result.sector_deg:
        series.append(line(_("In the sector, R₆ = %(r6)s"), contours.r6, result.sector_deg, AMBER))
    marked = [(gap, d6) for d6 in (result.d6_all_round, result.d6_sector) if d6 is not None]
    tips = [f"d₆ = {METRES.write(math.ceil(d6))}" for _gap, d6 in marked]
    series.append(Series(_("This case"), marked, INK, draw="marker", tips=tips))
    y = linear_axis(_("Zoning distance d₆ (m)"), 0, max(d6 for drawn in series for _gap, d6 in drawn.points))
    return Chart(_("Nomogram for this room and density"), "; ".join(tips), x, y, series)
