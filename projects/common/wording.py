"""Names that are joined as a sentence needs them."""

from collections.abc import Iterable

from django.utils.translation import gettext as _


def joined(names: Iterable[object]) -> str:
    """Write a list such as “a, b and c”."""
    *first, last = [str(name) for name in names] or [""]
    return _("%(first)s and %(last)s") % {"first": ", ".join(first), "last": last} if first else last
