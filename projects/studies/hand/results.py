"""What the hand method says, in words."""

import math

from django.utils.translation import gettext as _

from calculations import hand_method
from calculations.hand_method import Plot, Verdict
from projects.common import formats
from projects.common.blocks import Block, DefinitionList, Heading, Notice, Paragraph, Row, Table
from projects.common.on_paper import joined
from projects.common.quantities import METRES
from projects.common.references import Reference
from projects.studies.hand.calculation import Calculation


def metres(distance: float) -> str:
    """The distance is rounded up, to the safe side."""
    return METRES.write(math.ceil(distance - 1e-9))


def plot_name(index: int, plot: Plot) -> str:
    return plot.name or _("Plot") + f" {index + 1}"


def next_steps() -> str:
    return _(
        "That does not rule the plan out: the method is cautious on purpose. Have the group risk calculated in a risk "
        "analysis (QRA), or try a plot that lies further out or holds fewer people."
    )


def _beyond(calculation: Calculation, d6: float | None) -> str:
    if d6 is None:
        return _("The method gives no distance: the present risk already takes all of its room.")
    return _("From %(d6)s beyond the PR 10⁻⁶ contour, which is %(distance)s from the centre of the risk.") % {
        "d6": metres(d6),
        "distance": metres(calculation.contours.r6 + d6),
    }


def verdict(calculation: Calculation) -> Notice:
    result = calculation.result
    match result.verdict:
        case Verdict.ACCEPTABLE:
            text = _("The orientation value is not expected to be exceeded. Step %(step)s decides.")
            return Notice(text % {"step": result.decided_at_step}, "good", _("By the hand method, the plan fits."))
        case Verdict.QRA_NEEDED:
            return Notice(next_steps(), "warning", _("The hand method cannot show that the plan fits (step 9)."))
        case Verdict.INSIDE_PR_CONTOUR:
            text = _(
                "The method accepts no building there, because the PR has a limit of its own. Start the "
                "plot at %(distance)s or more from the centre, and check the rules for that contour."
            )
            title = _("The plan starts inside the PR 10⁻⁶ contour.")
            return Notice(text % {"distance": metres(calculation.contours.r6)}, "warning", title)
    if result.d6_all_round is None:
        return Notice(next_steps(), "warning", _beyond(calculation, None))
    title = _("One may build all round from %(distance)s from the centre of the risk.")
    distance = metres(calculation.contours.r6 + result.d6_all_round)
    return Notice(_("Add a plot to see whether a plan fits."), "info", title % {"distance": distance})


def three_questions(calculation: Calculation) -> DefinitionList:
    result = calculation.result
    rows = [(_("Beyond which distance may one build all round?"), _beyond(calculation, result.d6_all_round))]
    if result.sector_deg:
        question = _("And in a sector of %(angle)s°?") % {"angle": formats.number(result.sector_deg, 3)}
        rows.append((question, _beyond(calculation, result.d6_sector)))
        rows.append((_("Does this plan fit?"), verdict(calculation).title))
    return DefinitionList(rows)


def _at_most(value: float | None) -> str:
    return _("no limit") if value is None else formats.fixed(math.floor(value + 1e-9))


def capacity(calculation: Calculation, per_dwelling: Reference, level: int) -> list[Block]:
    rows = []
    for index, (plot, outcome) in enumerate(zip(calculation.plots, calculation.result.plots, strict=True)):
        highest = outcome.highest_density_per_ha
        is_limited = highest is not None and highest <= hand_method.MAX_DENSITY_PER_HA
        persons = outcome.most_persons if is_limited else None
        cells = [
            formats.number(outcome.area_m2 / hand_method.M2_PER_HA, 3),
            formats.number(plot.density_per_ha, 3),
            _at_most(highest if is_limited else None),
            _at_most(persons),
            _at_most(None if persons is None else persons / per_dwelling.value),
        ]
        rows.append(Row([plot_name(index, plot), *cells]))
    head = [
        _("Plot"),
        _("Area (ha)"),
        _("Planned per ha"),
        _("At most per ha"),
        _("At most persons"),
        _("At most dwellings"),
    ]
    notes = [str(per_dwelling)]
    if len(rows) > 1:
        notes.insert(0, _("The plots share one room: each figure holds while the others stay as planned."))
    return [
        Heading(_("How much can the plot take?"), level),
        Table(_("The density that just fills the room"), head, rows),
        Paragraph(joined(notes, "\n"), "small"),
    ]
