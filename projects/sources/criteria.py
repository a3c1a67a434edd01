"""A QRA's table often holds the oriëntatiewaarde too, which is a line to compare with and no curve."""

import math
from collections.abc import Sequence

from django.utils.translation import gettext as _

from projects.common.files.dialogue import Dialogue, Refusal, listed
from projects.sources.headers import SITUATION

Points = Sequence[tuple[float, float]]

_GUIDE_VALUES = (1e-3, 1e-2)  # This is F·N² of the oriëntatiewaarde, for an installation and for a route.
_ROUNDING = 0.02


def note_criteria(names: Sequence[str], dialogue: Dialogue) -> None:
    if names:
        message = _("Left out, because a criterion line is no curve: %(names)s.")
        dialogue.note(message % {"names": listed(list(dict.fromkeys(names)))})


def _constant(points: Points) -> float:
    """Give C if the points lie on C/N², or else 0. Two points say little, unless they are on the oriëntatiewaarde."""
    products = [f * n * n for n, f in dict(points).items() if f]
    if len(products) < 2 or not math.isclose(min(products), max(products), rel_tol=_ROUNDING):
        return 0
    return products[0] if len(products) > 2 or _is_guide_value(products[0]) else 0


def _is_guide_value(constant: float) -> bool:
    return any(math.isclose(constant, value, rel_tol=_ROUNDING) for value in _GUIDE_VALUES)


def which_are_criteria(names: Sequence[str], curves: Sequence[Points], dialogue: Dialogue) -> list[bool]:
    """Ask about each line that runs as a criterion does, but is not called one."""
    constants, answers = list(map(_constant, curves)), []
    if len(curves) == 1:
        if constants[0] and len(curves[0]) > 2:
            dialogue.note(
                _("The points lie exactly on a line C/N², as a criterion does. Check that this is the curve.")
            )
        return [False]
    options = [("curve", _("An FN curve")), ("criterion", _("A criterion line: leave it out"))]
    for number, (name, constant) in enumerate(zip(names, constants, strict=True), 1):
        stands_out = _is_guide_value(constant) or (constant and not all(constants))
        is_asked = stands_out and not SITUATION.search(name)
        label = _("“%(name)s” is") % {"name": name}
        answers.append(dialogue.choose(f"line{number}", label, options) if is_asked else "curve")
    if "" in answers:
        message = _("“%(name)s” lies exactly on a line C/N². Say whether it is a curve or a criterion line.")
        typed = _("This table holds several curves. Give N and F of one of them, or import the table.")
        raise Refusal(message % {"name": names[answers.index("")]}, in_a_field=typed)
    note_criteria([name for name, answer in zip(names, answers, strict=True) if answer == "criterion"], dialogue)
    return [answer == "criterion" for answer in answers]
