"""Refusing bad input, with the name of the field."""

import math
from collections.abc import Iterator, Sequence
from contextlib import contextmanager

TOLERANCE = 1e-9


def gettext_noop(message: str) -> str:
    """Mark a message for the translation catalogue; the pages translate it."""
    return message


class InputError(ValueError):
    def __init__(self, field: str, template: str, **values: object) -> None:
        super().__init__(field, template)
        self.field = field
        self.template = template
        self.values = values

    @property
    def message(self) -> str:
        return self.template % {name: f"{x:.15g}" if isinstance(x, float) else x for name, x in self.values.items()}

    def __str__(self) -> str:
        return f"{self.field}: {self.message}" if self.field else self.message


@contextmanager
def inside(path: str) -> Iterator[None]:
    """Put `path` before the field name of any error in the block."""
    try:
        yield
    except InputError as error:
        error.field = ".".join(filter(None, [path, error.field]))
        raise


def require_between(field: str, value: float, low: float, high: float) -> None:
    if not low <= value <= high:  # also refuses NaN
        raise InputError(field, "must be from %(low)s to %(high)s, not %(value)s", low=low, high=high, value=value)


def require_shares(field: str, shares: Sequence[float]) -> None:
    """Parts of one whole. The margin lets three times 0.333333 pass."""
    for share in shares:
        require_between(field, share, 0, 1)
    if not math.isclose(total := math.fsum(shares), 1, rel_tol=1e-5):
        message = gettext_noop("The shares must add up to 100%%. These add up to %(total)s%%.")
        raise InputError(field, message, total=round(total * 100, 6))


def require_one_of(field: str, value: object, allowed: tuple[object, ...]) -> None:
    if value not in allowed:
        raise InputError(field, "must be one of %(allowed)s", allowed=", ".join(map(str, allowed)))


def exceeds(value: float, limit: float = 1.0) -> bool:
    """Whether `value` is above a positive `limit` by more than rounding noise."""
    return value > limit * (1 + TOLERANCE)
