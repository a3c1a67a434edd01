"""The nine steps, each with its question, its formula filled in, and its outcome."""

import math

from django.utils.translation import gettext as _

from calculations import hand_method
from calculations.hand_method import M2_PER_HA, Verdict
from projects.common import formats
from projects.common.blocks import Block, Heading, Notice, Paragraph
from projects.studies.hand import results
from projects.studies.hand.calculation import Calculation

Step = tuple[str, list[str], str]  # These are the question, the lines of the formula and the outcome.
_SUBSCRIPT = str.maketrans("5678", "₅₆₇₈")


def _short(value: float | None) -> str:
    return _("too large to give") if value is None else formats.number(value, 3)


def _long(value: float) -> str:
    return formats.number(value, 6)


def _contours(calculation: Calculation) -> Step:
    radii = [(f"R{level}".translate(_SUBSCRIPT), getattr(calculation.contours, f"r{level}")) for level in range(5, 9)]
    shown = [f"{name} = {_long(radius)} m" for name, radius in radii if radius or name == "R₆"]
    outcome = _("The method takes the contours as circles. Long, narrow contours make it inexact.")
    return _("How far do the contours reach?"), ["; ".join(shown)], outcome


def _decline(calculation: Calculation) -> Step:
    contours, result = calculation.contours, calculation.result
    a, r6 = _short(result.a), _long(contours.r6)
    lines = [
        f"a = {_long(4.6)} / (R₈ − R₆) = {_long(4.6)} / ({_long(contours.r8)} − {r6}) = {a} m⁻¹",
        f"I₀ = 10⁻⁶ / exp(−a·R₆) = 10⁻⁶ / exp(−{a} × {r6}) = {_short(result.i0)}",
    ]
    outcome = _("The risk becomes ten times smaller every %(distance)s m.")
    return _("How fast does the risk fall off?"), lines, outcome % {"distance": _short((contours.r8 - contours.r6) / 2)}


def _from_curve(calculation: Calculation) -> Step:
    question, pll = _("How many deaths a year does the present FN curve give?"), _short(calculation.result.pll_existing)
    match calculation.way:
        case "pllf":
            return question, [f"PLLF = {pll}"], _("This value is given with the risk analysis.")
        case "negligible":
            return question, ["PLLF = 0"], _("The present group risk is taken as negligible.")
        case "curve":
            assert calculation.curve
            outcome = _("This is the sum of F over every whole N.")
            if calculation.curve.shape == "line" and calculation.curve.points[0].n > 1:
                outcome += " " + _("The curve starts above N = 1, so the sum is too low and the room too large.")
            return question, [f"PLLF = F(1) + F(2) + … + F({_long(calculation.curve.n_max)}) = {pll}"], outcome
    return question, [], _("No FN curve is known, so step 4 takes its place.")


def _from_residents(calculation: Calculation) -> Step:
    question, result = _("Or how many follow from the residents?"), calculation.result
    if not result.zones:
        return question, [], _("Not needed: step 3 gives the answer.")
    lines = [
        "m = A / (π·(R₂² − R₁²))",
        "PLLI = 2π·I₀·m / a² × (exp(−a·R₁)·(a·R₁ + 1) − exp(−a·R₂)·(a·R₂ + 1))",
    ]
    for digit, zone in zip("₅₆₇", result.zones, strict=True):
        ring = f"π·({_long(zone.outer)}² − {_long(zone.inner)}²)"
        density = f"{_long(zone.residents)} / ({ring}) = " if zone.residents else ""
        lines.append(f"m{digit} = {density}{_short(zone.density_per_m2)}; PLLI{digit} = {_short(zone.pll)}")
    lines.append(f"PLLI = {' + '.join(_short(zone.pll) for zone in result.zones)} = {_short(result.pll_existing)}")
    return question, lines, _("This is the least reliable way. Use the FN curve if there is one.")


def _room(calculation: Calculation) -> Step:
    result = calculation.result
    line = f"PLLIᵣ = 10⁻⁵ − {_short(result.pll_existing)} = {_short(result.room)}"
    outcome = _("New building may add this many expected deaths a year.") if result.room > 0 else _("No room is left.")
    return _("How much room is left?"), [line], outcome


def _zoning(calculation: Calculation, question: str, angle: str, sector_deg: float, d6: float | None) -> Step:
    result = calculation.result
    if d6 is None:
        return question, [], _("With no room left, there is no such distance.")
    density = result.density_tested_per_ha
    allowed = hand_method.allowance(result.room, density, sector_deg)
    a, r6, per_m2 = _short(result.a), _long(calculation.contours.r6), _short(density / M2_PER_HA)
    lines = [
        f"10⁻⁶·exp(−a·d₆) / a² × (a·d₆ + a·R₆ + 1) < PLLIᵣ / ({angle}·m)",
        f"10⁻⁶·exp(−{a}·d₆) / {a}² × ({a}·d₆ + {a} × {r6} + 1) < "
        f"{_short(result.room)} / ({_short(math.radians(sector_deg))} × {per_m2}) = {_short(allowed)}",
        f"d₆ = {results.metres(d6)}",
    ]
    outcome = _("This holds for up to %(density)s persons per ha.") % {"density": _short(density)}
    if calculation.plots and result.verdict != Verdict.INSIDE_PR_CONTOUR:
        start = min(plot.r_min for plot in calculation.plots) - calculation.contours.r6
        if start >= d6:
            text = _("The plan starts %(start)s m beyond the contour, which is far enough.")
        else:
            text = _("The plan starts %(start)s m beyond the contour, so this step does not settle it.")
        outcome += " " + text % {"start": formats.number(start, 4)}
    return question, lines, outcome


def _all_round(calculation: Calculation) -> Step:
    return _zoning(calculation, _("From where may one build all round?"), "2π", 360, calculation.result.d6_all_round)


def _sector(calculation: Calculation) -> Step:
    question, result = _("From where may one build in this sector?"), calculation.result
    if not result.sector_deg:
        return question, [], _("This step needs a plot.")
    return _zoning(calculation, question, "φ", result.sector_deg, result.d6_sector)


def _added(calculation: Calculation) -> Step:
    question, result = _("Does what this plan adds fit in the room?"), calculation.result
    if not calculation.plots:
        return question, [], _("This step needs a plot.")
    lines = ["PLLIₐ = φ·m·I₀ / a² × (exp(−a·Rmin)·(a·Rmin + 1) − exp(−a·Rmax)·(a·Rmax + 1))"]
    for index, (plot, added) in enumerate(zip(calculation.plots, result.plots, strict=True)):
        near, far = _short(result.a * plot.r_min), _short(result.a * plot.r_max)
        lines.append(
            f"{results.plot_name(index, plot)} ({_long(plot.r_min)}–{_long(plot.r_max)} m, "
            f"{_short(plot.sector_deg)}°): {_short(math.radians(plot.sector_deg))} × "
            f"{_short(plot.density_per_ha / M2_PER_HA)} × {_short(result.i0)} / {_short(result.a)}² × "
            f"(exp(−{near})·({near} + 1) − exp(−{far})·({far} + 1)) = {_short(added.pll_added)}"
        )
    if result.room <= 0 or result.pll_added is None:
        return question, lines, _("It does not fit in the room.")
    outcome = _("The plan adds %(added)s, which is %(ratio)s times the room of %(room)s.")
    ratio = formats.ratio(result.pll_added / result.room)
    return question, lines, outcome % {"added": _short(result.pll_added), "ratio": ratio, "room": _short(result.room)}


def _further(calculation: Calculation) -> Step:
    question, result = _("What if that does not settle it?"), calculation.result
    if result.verdict == Verdict.QRA_NEEDED or result.room <= 0:
        return question, [], _("The hand method cannot show that the plan fits.") + " " + results.next_steps()
    if result.verdict == Verdict.ACCEPTABLE:
        return question, [], _("Not needed: an earlier step settles it.")
    return question, [], _("Then a risk analysis (QRA) gives the answer.")


_STEPS = (_contours, _decline, _from_curve, _from_residents, _room, _all_round, _sector, _added, _further)


def worksheet(calculation: Calculation, level: int) -> list[Block]:
    blocks: list[Block] = []
    verdict = results.verdict(calculation)
    for number, step in enumerate(_STEPS, 1):
        question, lines, outcome = step(calculation)
        blocks.append(Heading(_("Step %(number)s. %(question)s") % {"number": number, "question": question}, level))
        if lines:
            blocks.append(Paragraph("\n".join(lines), "formula"))
        if number != calculation.result.decided_at_step:
            blocks.append(Paragraph(outcome))
        elif calculation.result.verdict == Verdict.INSIDE_PR_CONTOUR:
            blocks += [Paragraph(outcome), Notice(verdict.title, verdict.tone, _("This step decides."))]
        else:
            blocks.append(Notice(outcome, verdict.tone, _("This step decides.")))
    return blocks
