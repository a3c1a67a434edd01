from django.utils.translation import gettext

from calculations.checks import InputError
from projects.common import formats


class Refused(Exception):
    """A step that the workflow does not allow now. The message tells the user why."""


def in_words(error: InputError) -> str:
    """A calculation's refusal in the language of the page."""
    values = {name: formats.exact(x) if isinstance(x, int | float) else x for name, x in error.values.items()}
    return gettext(error.template) % values
