"""Each calculation as JSON in and JSON out: the contract of `grisk calc` and of the API."""

import json
import pkgutil
from collections import Counter
from collections.abc import Callable
from contextlib import suppress
from dataclasses import asdict, dataclass
from functools import partial
from importlib import import_module
from typing import Any, Generic, TypeVar

from calculations.checks import InputError, require_one_of
from calculations.methods import plugins
from calculations.methods.reading import reader_for

__all__ = ["MAX_INPUT_BYTES", "METHODS", "Method", "load", "most_bytes", "parse", "run", "run_spatial"]

MAX_INPUT_BYTES = 2_000_000
MAX_SCENE_BYTES = 100_000_000

T = TypeVar("T")


@dataclass(frozen=True)
class Method(Generic[T]):
    """Each module or package in `plugins` has one of these, named METHOD."""

    input: type[T]  # This dataclass gives the name, type, range and default of each field.
    calculate: Callable[[T], Any]  # It returns a dataclass or a dict.
    example: dict[str, Any]  # The API's schema shows this fictional input.
    max_bytes: int = MAX_INPUT_BYTES
    # A method that can take minutes also gives this, which refuses input that needs more than so many sums.
    calculate_within: Callable[[T, float], Any] | None = None


def load(method: str) -> Method[Any]:
    """Import a method only when it is asked for, so that a small one starts without numpy and shapely."""
    require_one_of("method", method, tuple(METHODS))
    return import_module(f"{plugins.__name__}.{method.replace('-', '_')}").METHOD


def run(method: str, data: Any, max_work: float | None = None) -> dict[str, Any]:
    """Calculate from parsed JSON. Bad input raises an InputError, which names the field."""
    plugin = load(method)
    if not isinstance(data, dict):
        raise InputError("", "the input must be a JSON object")
    given = reader_for(plugin.input)(data)
    within = plugin.calculate_within
    result = plugin.calculate(given) if max_work is None or within is None else within(given, max_work)
    return result if isinstance(result, dict) else asdict(result)


_KEYS = [module.name.replace("_", "-") for module in pkgutil.iter_modules(plugins.__path__)]
METHODS: dict[str, Callable[[Any], dict[str, Any]]] = {key: partial(run, key) for key in _KEYS}


def most_bytes(method: str) -> int:
    return load(method).max_bytes if method in METHODS else MAX_INPUT_BYTES


def run_spatial(data: Any, max_work: float | None = None) -> dict[str, Any]:
    return run("spatial", data, max_work or None)


def parse(content: bytes, limit: int = MAX_INPUT_BYTES) -> Any:
    """Read JSON as editors save it: UTF-8, -16 or -32 with or without a byte-order mark, or Windows-1252."""
    if len(content) > limit:
        raise InputError("", "the input is larger than %(limit)s bytes", limit=limit)
    text = _decoded(content)
    if not text.strip():
        raise InputError("", "the input is empty")
    try:
        # Whole numbers are read as floats too, since Python refuses a very long one before its field is known.
        return json.loads(text, object_pairs_hook=_without_doubles, parse_int=float)
    except (json.JSONDecodeError, RecursionError) as error:
        raise InputError("", "the input is not valid JSON: %(cause)s", cause=error) from error


def _decoded(content: bytes) -> str:
    encoding = json.detect_encoding(content)
    try:
        return content.decode(encoding)
    except UnicodeDecodeError as error:
        # Damaged UTF-8 would also pass for Windows-1252, with every accent garbled.
        if encoding == "utf-8" and content.decode(errors="ignore").isascii():
            with suppress(UnicodeDecodeError):
                return content.decode("cp1252")
        line = error.object[: error.start].decode(error.encoding, errors="ignore").count("\n") + 1
        message = "line %(line)s holds bytes that are not %(encoding)s; save the input as UTF-8"
        raise InputError("", message, line=line, encoding=error.encoding.upper()) from error


def _without_doubles(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    members = dict(pairs)
    if len(members) < len(pairs):
        name = Counter(name for name, _value in pairs).most_common(1)[0][0]
        raise InputError(name.encode(errors="replace").decode(), "is given twice")
    return members
