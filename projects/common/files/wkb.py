"""Lists of coordinates become WKB as soon as they are parsed: as lists they take eight times the memory."""

import struct
from itertools import chain
from typing import Any

POINT, LINE, POLYGON, COLLECTION = 1, 2, 3, 7
MULTI = 3  # Added to a type, it gives the type of several such parts.
BROKEN = b"?"  # This is no WKB, so it is refused with its row.
ERRORS = (struct.error, TypeError, LookupError, OverflowError, ValueError)
_HAS_SRID = b"\x20"


def _points(points: list[list[float]]) -> bytes:
    flat = chain.from_iterable(points if set(map(len, points)) == {2} else (point[:2] for point in points))
    return struct.pack(f"<I{2 * len(points)}d", len(points), *flat)


def start(code: int) -> bytes:
    return struct.pack("<BI", 1, code)


def counted(parts: list[bytes]) -> bytes:
    return struct.pack("<I", len(parts)) + b"".join(parts)


def joined(parts: list[bytes]) -> bytes | None:
    """Give points, lines and polygons as one geometry."""
    if len(parts) < 2:
        return parts[0] if parts else None
    types = {part[1] for part in parts}
    return start(types.pop() + MULTI if len(types) == 1 else COLLECTION) + counted(parts)


def packed(code: int, parts: Any) -> bytes:
    """Raise one of `ERRORS` if the parts do not fit the type. Those of a collection are WKB already."""
    if code == POINT:
        return start(code) + struct.pack("<2d", *parts[:2])
    if code == LINE:
        return start(code) + _points(parts)
    if code != COLLECTION:
        parts = [_points(part) if code == POLYGON else packed(code - MULTI, part) for part in parts]
    return start(code) + counted(parts)


def srid(wkb: bytes) -> int:
    return int.from_bytes(wkb[5:9], "little") if wkb[4:5] == _HAS_SRID else 0


def with_srid(wkb: bytes, code: int) -> bytes:
    """Mark a geometry with its coordinate system, unless it has one."""
    if not code or len(wkb) < 5 or srid(wkb):
        return wkb
    return wkb[:4] + _HAS_SRID + struct.pack("<I", code) + wkb[5:]
