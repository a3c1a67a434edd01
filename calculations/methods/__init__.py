"""Each calculation as JSON in and JSON out: the contract of `grisk calc` and of the API."""

import json
from collections import Counter
from collections.abc import Callable
from contextlib import suppress
from typing import Any

from calculations.checks import InputError, require_one_of
from calculations.methods import mal, quick

MAX_INPUT_BYTES = 2_000_000
MAX_SCENE_BYTES = 100_000_000


def run_spatial(data: Any, max_work: float | None = None) -> dict[str, Any]:
    """Imported here, so that the other methods start without numpy and shapely."""
    from calculations.methods import spatial
    from calculations.spatial.exposure import MAX_WORK

    return spatial.run_spatial(data, max_work or MAX_WORK)


METHODS: dict[str, Callable[[Any], dict[str, Any]]] = {
    "fn-curve": mal.run_fn_curve,
    "threshold": mal.run_threshold,
    "mkba": mal.run_mkba,
    "hand-method": quick.run_hand_method,
    "lpg": quick.run_lpg,
    "lpg-zoning": quick.run_lpg_zoning,
    "spatial": run_spatial,
}


def most_bytes(method: str) -> int:
    return MAX_SCENE_BYTES if method == "spatial" else MAX_INPUT_BYTES


def parse(content: bytes, limit: int = MAX_INPUT_BYTES) -> Any:
    """Read JSON as editors save it: UTF-8, -16 or -32 with or without a byte-order mark, or Windows-1252."""
    if len(content) > limit:
        raise InputError("", "the input is larger than %(limit)s bytes", limit=limit)
    text = _decoded(content)
    if not text.strip():
        raise InputError("", "the input is empty")
    try:
        # Whole numbers as floats too: Python refuses a very long one before its field is known.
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
    found = dict(pairs)
    if len(found) < len(pairs):
        name = Counter(name for name, _value in pairs).most_common(1)[0][0]
        raise InputError(name.encode(errors="replace").decode(), "is given twice")
    return found


def run(method: str, data: Any) -> dict[str, Any]:
    """Raises InputError, which names the field."""
    require_one_of("method", method, tuple(METHODS))
    if not isinstance(data, dict):
        raise InputError("", "the input must be a JSON object")
    return METHODS[method](data)
