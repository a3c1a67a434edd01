from django.utils.translation import gettext

from calculations.checks import InputError
from projects.common import formats


class Refused(Exception):
    """The workflow does not allow this step now. The message tells the user why."""


def in_words(error: InputError) -> str:
    values = {
        name: formats.exact(value) if isinstance(value, int | float) else value for name, value in error.values.items()
    }
    return gettext(error.template) % values
