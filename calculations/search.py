"""Finding where a rising quantity reaches its limit."""

from bisect import bisect_left
from collections.abc import Callable


def last_that_fits(fits: Callable[[float], bool], low: float, high: float) -> float:
    """The border between what fits, from `low` up, and what does not, to the precision of a float."""
    while low < (middle := (low + high) / 2) < high:
        low, high = (middle, high) if fits(middle) else (low, middle)
    return low


def last_whole_that_fits(fits: Callable[[int], bool], low: int, high: int) -> int | None:
    """None if not even `low` fits."""
    count = bisect_left(range(low, high + 1), True, key=lambda value: not fits(value))
    return low + count - 1 if count else None
