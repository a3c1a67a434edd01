"""Typed values out of parsed JSON. Every refusal names the path of its field.

Pydantic could read the same dataclasses, but importing it takes longer than all the rest of `grisk calc`.
"""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import MISSING, is_dataclass
from dataclasses import fields as dataclass_fields
from functools import cache, partial
from types import NoneType, UnionType
from typing import Annotated, Any, NamedTuple, TypeVar, Union, get_args, get_origin, get_type_hints

from calculations.checks import InputError, check_fields, inside, require_one_of
from calculations.curves import MAX_POINTS, Curve
from calculations.fn_curve import Kind

__all__ = [
    "MaxItems",
    "ReadBy",
    "boolean",
    "fields",
    "list_of",
    "mapping_of",
    "number",
    "read_curve",
    "read_kind",
    "reader_for",
    "text",
    "whole_number",
]

T = TypeVar("T")
Reader = Callable[[Any], T]


class MaxItems(NamedTuple):
    """In the annotation of a list, this replaces the usual limit on its length."""

    limit: int


class ReadBy(NamedTuple):
    """In an annotation, this names the function that reads a type which JSON does not have."""

    read: Reader[Any]


def number(value: Any) -> float:
    if isinstance(value, bool) or not isinstance(value, int | float):
        raise InputError("", "must be a number, without quotes" if isinstance(value, str) else "must be a number")
    if not abs(value) < 1e300:  # This also refuses NaN.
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
    values = {}
    for name, read in readers.items():
        if value.get(name) is not None:
            with inside(name):
                values[name] = read(value[name])
        elif name in required:
            raise InputError(name, "is missing")
    return values


def read_kind(value: Any) -> Kind:
    require_one_of("", value, tuple(Kind))
    return Kind(value)


def _point(value: Any) -> tuple[float, ...]:
    if not isinstance(value, list) or len(value) != 2:
        raise InputError("", "must be a pair [N, F]")
    return list_of(number)(value)


def read_curve(value: Any) -> Curve:
    return Curve.from_points(**fields(value, {"shape": text, "points": list_of(_point, MAX_POINTS)}))


_READERS: dict[Any, Reader[Any]] = {
    float: number,
    int: whole_number,
    bool: boolean,
    str: text,
    str | float: lambda value: text(value) if isinstance(value, str) else number(value),
    Any: lambda value: value,
    Kind: read_kind,
    Curve: read_curve,
}


@cache
def _dataclass_reader(cls: Any) -> Reader[Any]:
    annotations = get_type_hints(cls, include_extras=True)
    required: dict[str, Reader[Any]] = {}
    optional: dict[str, Reader[Any]] = {}
    for field in dataclass_fields(cls):
        is_required = field.default is MISSING and field.default_factory is MISSING
        (required if is_required else optional)[field.name] = reader_for(annotations[field.name])

    def read_dataclass(value: Any) -> Any:
        instance = cls(**fields(value, required, optional))
        check_fields(instance)
        return instance

    return read_dataclass


def reader_for(annotation: Any, read_list: Callable[[Reader[Any]], Reader[Any]] = list_of) -> Reader[Any]:
    """Return the function that reads JSON as this type. A dataclass gives its own fields, defaults and rules."""
    origin, arguments = get_origin(annotation), get_args(annotation)
    if origin is Annotated:
        match arguments[-1]:
            case ReadBy(read):
                return read
            case MaxItems(limit):
                return reader_for(arguments[0], partial(list_of, limit=limit))
        return reader_for(arguments[0])
    if origin in (Union, UnionType) and arguments[1:] == (NoneType,):
        return reader_for(arguments[0], read_list)
    if origin in (Sequence, tuple):
        return read_list(reader_for(arguments[0]))
    if origin is Mapping:
        return mapping_of(reader_for(arguments[1]))
    has_fields = is_dataclass(annotation) and annotation is not Curve
    return _dataclass_reader(annotation) if has_fields else _READERS[annotation]
