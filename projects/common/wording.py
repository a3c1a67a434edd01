"""Names that are joined as a sentence needs them."""

from collections.abc import Iterable

from django.utils.translation import gettext as _
from django.utils.translation import pgettext


def joined(names: Iterable[object]) -> str:
    """Write a list such as “a, b and c”."""
    *first, last = [str(name) for name in names] or [""]
    return _("%(first)s and %(last)s") % {"first": ", ".join(first), "last": last} if first else last


def source_name(source: object) -> str:
    """Dutch quotes a source's name. A message does so itself for one `%(source)s`, and this does it in a list."""
    return pgettext("the name of a source in a sentence", "%(name)s") % {"name": source}


def source_names(sources: Iterable[object]) -> str:
    return joined(map(source_name, sources))
