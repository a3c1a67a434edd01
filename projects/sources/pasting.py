"""The points of an FN curve, out of text that was typed or pasted. It is read as an imported file is."""

from typing import NamedTuple

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from calculations.curves import MAX_POINTS, Shape
from projects.common.files.dialogue import Dialogue, Refusal
from projects.common.files.results import File, Options
from projects.sources.curve_reader import curves_in

MAX_CHARACTERS = 500_000


class Row(NamedTuple):
    line: int  # This is its place among the points, from 1.
    n: float
    f: float
    is_step: bool = False  # The text says so, or it was summed from separate accidents.


def line_error(line: int, message: str) -> ValidationError:
    return ValidationError(_("Line %(line)s: %(message)s"), "line", {"line": line, "message": message})


def read_points(text: str) -> list[Row]:
    """Read one curve. What the import would ask about is an error here."""
    if len(text) > MAX_CHARACTERS:
        raise ValidationError(_("A curve can have at most %(limit)s points.") % {"limit": MAX_POINTS})
    try:
        curves = curves_in(File("", text.encode(errors="replace")), Dialogue(Options()))
    except Refusal as refusal:
        message = refusal.in_a_field
        raise (ValidationError(message) if refusal.row is None else line_error(refusal.row, message)) from None
    if len(curves) > 1:
        raise ValidationError(_("This table holds several curves. Give N and F of one of them, or import the table."))
    curve = curves[0].curve
    return [Row(line, n, f, curve.shape == Shape.STEPS) for line, (n, f) in enumerate(curve.points, 1)]
