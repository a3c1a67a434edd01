"""These find where a rising quantity reaches its limit."""

from bisect import bisect_left
from collections.abc import Callable

__all__ = ["last_that_fits", "last_whole_that_fits"]


def last_that_fits(fits: Callable[[float], bool], low: float, high: float) -> float:
    """Find the largest value from `low` up that fits, to the precision of a float."""
    # brentq needs a number where `fits` gives yes or no, and importing it takes longer than a whole small method.
    while low < (middle := (low + high) / 2) < high:
        low, high = (middle, high) if fits(middle) else (low, middle)
    return low


def last_whole_that_fits(fits: Callable[[int], bool], low: int, high: int) -> int | None:
    """Find the largest whole number that fits, or None if not even `low` does."""
    count = bisect_left(range(low, high + 1), True, key=lambda value: not fits(value))
    return low + count - 1 if count else None
