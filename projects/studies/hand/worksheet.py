"""The nine steps, each with its question, its formula filled in, and its outcome."""

import math

from django.utils.translation import gettext as _

from calculations import hand_method
from calculations.hand_method import M2_PER_HA, Verdict
from projects.common import formats
from projects.common.blocks import Block, Heading, Notice, Paragraph
from projects.studies.hand import answers
from projects.studies.hand.working import Working

Step = tuple[str, list[str], str]  # question, lines of the formula, outcome
_SUBSCRIPT = str.maketrans("5678", "₅₆₇₈")


def _n(value: float | None) -> str:
    return _("too large to give") if value is None else formats.number(value, 3)


def _x(value: float) -> str:
    return formats.number(value, 6)


def _contours(working: Working) -> Step:
    radii = [(f"R{level}".translate(_SUBSCRIPT), getattr(working.contours, f"r{level}")) for level in range(5, 9)]
    shown = [f"{name} = {_x(radius)} m" for name, radius in radii if radius or name == "R₆"]
    outcome = _("The method takes the contours as circles. Long, narrow contours make it inexact.")
    return _("How far do the contours reach?"), ["; ".join(shown)], outcome


def _decline(working: Working) -> Step:
    contours, result = working.contours, working.result
    lines = [
        f"a = {_x(4.6)} / (R₈ − R₆) = {_x(4.6)} / ({_x(contours.r8)} − {_x(contours.r6)}) = {_n(result.a)} m⁻¹",
        f"I₀ = 10⁻⁶ / exp(−a·R₆) = 10⁻⁶ / exp(−{_n(result.a)} × {_x(contours.r6)}) = {_n(result.i0)}",
    ]
    outcome = _("The risk becomes ten times smaller every %(distance)s m.")
    return _("How fast does the risk fall off?"), lines, outcome % {"distance": _n((contours.r8 - contours.r6) / 2)}


def _from_curve(working: Working) -> Step:
    question, pll = _("How many deaths a year does the present FN curve give?"), _n(working.result.pll_existing)
    match working.way:
        case "pllf":
            return question, [f"PLLF = {pll}"], _("This value is given with the risk analysis.")
        case "negligible":
            return question, ["PLLF = 0"], _("The present group risk is taken as negligible.")
        case "curve":
            assert working.curve
            outcome = _("This is the sum of F over every whole N.")
            if working.curve.shape == "line" and working.curve.points[0].n > 1:
                outcome += " " + _("The curve starts above N = 1, so the sum is too low and the room too large.")
            return question, [f"PLLF = F(1) + F(2) + … + F({_x(working.curve.n_max)}) = {pll}"], outcome
    return question, [], _("No FN curve is known, so step 4 takes its place.")


def _from_residents(working: Working) -> Step:
    question, result = _("Or how many follow from the residents?"), working.result
    if not result.zones:
        return question, [], _("Not needed: step 3 gives the answer.")
    lines = [
        "m = A / (π·(R₂² − R₁²))",
        "PLLI = 2π·I₀·m / a² × (exp(−a·R₁)·(a·R₁ + 1) − exp(−a·R₂)·(a·R₂ + 1))",
    ]
    for digit, zone in zip("₅₆₇", result.zones, strict=True):
        density = f"{_x(zone.residents)} / (π·({_x(zone.outer)}² − {_x(zone.inner)}²)) = " if zone.residents else ""
        lines.append(f"m{digit} = {density}{_n(zone.density_per_m2)}; PLLI{digit} = {_n(zone.pll)}")
    lines.append(f"PLLI = {' + '.join(_n(zone.pll) for zone in result.zones)} = {_n(result.pll_existing)}")
    return question, lines, _("This is the least reliable way. Use the FN curve if there is one.")


def _room(working: Working) -> Step:
    result = working.result
    line = f"PLLIᵣ = 10⁻⁵ − {_n(result.pll_existing)} = {_n(result.room)}"
    outcome = _("New building may add this many expected deaths a year.") if result.room > 0 else _("No room is left.")
    return _("How much room is left?"), [line], outcome


def _zoning(working: Working, question: str, angle: str, sector_deg: float, d6: float | None) -> Step:
    result = working.result
    if d6 is None:
        return question, [], _("With no room left, there is no such distance.")
    density = result.density_tested_per_ha
    allowed = hand_method.allowance(result.room, density, sector_deg)
    a, r6 = _n(result.a), _x(working.contours.r6)
    lines = [
        f"10⁻⁶·exp(−a·d₆) / a² × (a·d₆ + a·R₆ + 1) < PLLIᵣ / ({angle}·m)",
        f"10⁻⁶·exp(−{a}·d₆) / {a}² × ({a}·d₆ + {a} × {r6} + 1) < "
        f"{_n(result.room)} / ({_n(math.radians(sector_deg))} × {_n(density / M2_PER_HA)}) = {_n(allowed)}",
        f"d₆ = {answers.metres(d6)}",
    ]
    outcome = _("This holds for up to %(density)s persons per ha.") % {"density": _n(density)}
    if working.plots and result.verdict != Verdict.INSIDE_PR_CONTOUR:
        start = min(plot.r_min for plot in working.plots) - working.contours.r6
        if start >= d6:
            text = _("The plan starts %(start)s m beyond the contour, which is far enough.")
        else:
            text = _("The plan starts %(start)s m beyond the contour, so this step does not settle it.")
        outcome += " " + text % {"start": formats.number(start, 4)}
    return question, lines, outcome


def _all_round(working: Working) -> Step:
    return _zoning(working, _("From where may one build all round?"), "2π", 360, working.result.d6_all_round)


def _sector(working: Working) -> Step:
    question, result = _("From where may one build in this sector?"), working.result
    if not result.sector_deg:
        return question, [], _("This step needs a plot.")
    return _zoning(working, question, "φ", result.sector_deg, result.d6_sector)


def _added(working: Working) -> Step:
    question, result = _("Does what this plan adds fit in the room?"), working.result
    if not working.plots:
        return question, [], _("This step needs a plot.")
    lines = ["PLLIₐ = φ·m·I₀ / a² × (exp(−a·Rmin)·(a·Rmin + 1) − exp(−a·Rmax)·(a·Rmax + 1))"]
    for index, (plot, found) in enumerate(zip(working.plots, result.plots, strict=True)):
        near, far = _n(result.a * plot.r_min), _n(result.a * plot.r_max)
        lines.append(
            f"{answers.plot_name(index, plot)} ({_x(plot.r_min)}–{_x(plot.r_max)} m, {_n(plot.sector_deg)}°): "
            f"{_n(math.radians(plot.sector_deg))} × "
            f"{_n(plot.density_per_ha / M2_PER_HA)} × {_n(result.i0)} / {_n(result.a)}² × "
            f"(exp(−{near})·({near} + 1) − exp(−{far})·({far} + 1)) = {_n(found.pll_added)}"
        )
    if result.room <= 0 or result.pll_added is None:
        return question, lines, _("It does not fit in the room.")
    outcome = _("The plan adds %(added)s, which is %(ratio)s times the room of %(room)s.")
    ratio = formats.ratio(result.pll_added / result.room)
    return question, lines, outcome % {"added": _n(result.pll_added), "ratio": ratio, "room": _n(result.room)}


def _further(working: Working) -> Step:
    question, result = _("What if that does not settle it?"), working.result
    if result.verdict == Verdict.QRA_NEEDED or result.room <= 0:
        return question, [], _("The hand method cannot show that the plan fits.") + " " + answers.next_steps()
    if result.verdict == Verdict.ACCEPTABLE:
        return question, [], _("Not needed: an earlier step settles it.")
    return question, [], _("Then a risk analysis (QRA) gives the answer.")


_STEPS = (_contours, _decline, _from_curve, _from_residents, _room, _all_round, _sector, _added, _further)


def worksheet(working: Working, level: int) -> list[Block]:
    blocks: list[Block] = []
    verdict = answers.verdict(working)
    for number, step in enumerate(_STEPS, 1):
        question, lines, outcome = step(working)
        blocks.append(Heading(_("Step %(number)s. %(question)s") % {"number": number, "question": question}, level))
        if lines:
            blocks.append(Paragraph("\n".join(lines), "formula"))
        if number != working.result.decided_at_step:
            blocks.append(Paragraph(outcome))
        elif working.result.verdict == Verdict.INSIDE_PR_CONTOUR:
            blocks += [Paragraph(outcome), Notice(verdict.title, verdict.tone, _("This step decides."))]
        else:
            blocks.append(Notice(outcome, verdict.tone, _("This step decides.")))
    return blocks
