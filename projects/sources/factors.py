"""The power of ten by which a column of an FN table is scaled."""

import re

from django.utils.translation import gettext as _

from projects.common import formats
from projects.common.files.dialogue import Dialogue, Refusal
from projects.sources.headers import is_per_year, power_in
from projects.sources.layout import Layout, is_remark

_SMALL = 1e-3  # Frequencies below this have not been scaled up.


def power_of(layout: Layout, column: int, is_n: bool, name: str, dialogue: Dialogue) -> int:
    """A power of ten that is clearly about this column is applied. About any other the user is asked."""
    if re.search(r"\b(?:10)?(?:log|ln)(?:10)?\b", layout.header[column], re.IGNORECASE):
        raise Refusal(_("The column “%(name)s” holds logarithms. Give the numbers themselves.") % {"name": name})
    if not is_n and not is_per_year(layout.header[column]):
        raise Refusal(_("The column “%(name)s” is not per year. Give the frequencies per year.") % {"name": name})
    is_scaled_up = any(value and value >= _SMALL for value in layout.values.get(column, []))
    named_power = power_in(layout.header[column])
    is_clear = bool(named_power and named_power[1] and is_scaled_up and not is_n)
    if not named_power and not is_n and is_scaled_up:
        loose = [text for index, text in enumerate(layout.header) if index not in layout.values]
        loose += [" ".join(map(str, cells)) for _row, cells in layout.titles]
        loose += [
            " ".join(map(str, cells)) for _row, cells in (*layout.body[:1], *layout.body[-5:]) if is_remark(cells)
        ]
        named_power = next(filter(None, map(power_in, loose)), None)
    if not named_power or not named_power[0]:
        return 0
    powers = dict.fromkeys((named_power[0], -abs(named_power[0]), 0))
    options = [(f"1e{power}", "× " + formats.power_of_ten(power) if power else _("As written")) for power in powers]
    label = _("Factor for “%(name)s”") % {"name": name}
    factor = dialogue.choose(f"factor{column + 1}", label, options, options[0][0] if is_clear else "")
    if not factor:
        message = _("A power of ten is named that may apply to “%(name)s”. Choose the factor.")
        typed = _(
            "A power of ten is named that may apply to “%(name)s”. Leave it out and write the numbers in full, or "
            "import the table."
        )
        raise Refusal(message % {"name": name}, in_a_field=typed % {"name": name})
    if power := int(factor[2:]):
        values = {"name": name, "factor": formats.power_of_ten(power)}
        dialogue.note(_("The column “%(name)s” was multiplied by %(factor)s.") % values)
    return power
