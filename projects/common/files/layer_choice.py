"""The layers of a drawing and the folders of a KML file are loose groups, so they may also be read all at once."""

from collections.abc import Mapping

from django.utils.translation import gettext as _

from projects.common import formats
from projects.common.files import limits
from projects.common.files.dialogue import Dialogue, short


def choose_layers(counts: Mapping[str, int], dialogue: Dialogue) -> set[str]:
    """`counts` gives the number of objects in each layer."""
    limits.check_layers(len(counts))
    if len(counts) == 1:
        return set(counts)
    every = "all"
    while every in counts:
        every += "*"
    names = sorted(counts, key=str.casefold)
    options = [(name, f"{short(name)} ({formats.fixed(counts[name])})") for name in names]
    answer = dialogue.layer("layer", names, [*options, (every, _("All layers"))])
    return set(names) if answer == every else {answer}
