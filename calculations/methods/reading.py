"""Typed values out of parsed JSON. Every refusal names the path of its field."""

from collections.abc import Callable
from typing import Any, TypeVar

from calculations.checks import InputError, inside

T = TypeVar("T")
Reader = Callable[[Any], T]


def number(value: Any) -> float:
    if isinstance(value, bool) or not isinstance(value, int | float):
        raise InputError("", "must be a number, without quotes" if isinstance(value, str) else "must be a number")
    if not abs(value) < 1e300:  # also refuses NaN
        raise InputError("", "must be a finite number between -1e300 and 1e300")
    return float(value)


def whole_number(value: Any) -> int:
    if not number(value).is_integer():
        raise InputError("", "must be a whole number")
    return int(value)


def boolean(value: Any) -> bool:
    if not isinstance(value, bool):
        raise InputError("", "must be true or false")
    return value


def text(value: Any) -> str:
    if not isinstance(value, str) or any("\ud800" <= character <= "\udfff" for character in value):
        raise InputError("", "must be text")
    return value


def list_of(read: Reader[T], limit: int = 100) -> Reader[tuple[T, ...]]:
    def read_list(value: Any) -> tuple[T, ...]:
        if not isinstance(value, list):
            raise InputError("", "must be a list")
        if len(value) > limit:
            raise InputError("", "may hold at most %(limit)s items", limit=limit)
        items = []
        for index, item in enumerate(value):
            with inside(str(index)):
                items.append(read(item))
        return tuple(items)

    return read_list


def mapping_of(read: Reader[T]) -> Reader[dict[str, T]]:
    return lambda value: fields(value, optional=dict.fromkeys(value, read) if isinstance(value, dict) else None)


def fields(
    value: Any, required: dict[str, Reader[Any]] | None = None, optional: dict[str, Reader[Any]] | None = None
) -> dict[str, Any]:
    """Read an object. An optional field that is absent or null is left out.

    An unknown field is refused: a misspelt one would silently take its default and give a wrong number.
    """
    if not isinstance(value, dict):
        raise InputError("", "must be a JSON object")
    required = required or {}
    readers = required | (optional or {})
    for name in value:
        if text(name) not in readers:
            raise InputError(name, "is not a known field; known are %(known)s", known=", ".join(readers))
    found = {}
    for name, read in readers.items():
        if value.get(name) is not None:
            with inside(name):
                found[name] = read(value[name])
        elif name in required:
            raise InputError(name, "is missing")
    return found
