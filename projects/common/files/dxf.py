"""A DXF drawing has no coordinate system, so it is read only if it was drawn in RD."""

import re
import struct
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import compress

import numpy as np
import shapely
from django.utils.translation import gettext as _
from numpy.typing import NDArray

from projects.common import formats, geo
from projects.common.files import limits, tables
from projects.common.files.dialogue import Dialogue, Refusal, listed
from projects.common.files.dxf_shapes import Part, to_shapes
from projects.common.files.layer_choice import choose_layers

_START = re.compile(rb"AutoCAD Binary DXF|(?:\xef\xbb\xbf)?\s*+(?:999 *+\r?\n?[^\r\n]*+\s++)*+0++\s++SECTION\s")
_METRES = {6: 1.0, 4: 0.001, 5: 0.01, 14: 0.1}  # These are the metres in a unit, by its code in $INSUNITS.
_SMALLEST_SITE, _LARGEST_SITE = 2, 5000  # These are in metres.


def is_dxf(content: bytes) -> bool:
    return bool(_START.match(content, 0, 20_000))


@contextmanager
def _undamaged() -> Iterator[None]:
    from ezdxf.lldxf.const import DXFError

    faults = (ValueError, TypeError, LookupError, ArithmeticError, AttributeError, AssertionError, RecursionError)
    try:
        with np.errstate(all="ignore"):
            yield
    except (DXFError, EOFError, struct.error, *faults):
        raise Refusal(_("The DXF file is damaged or cut off. Ask the architect to save it again.")) from None


def _not_in_rd(box: NDArray[np.float64]) -> Refusal:
    message = _(
        "The drawing is not in RD: it has a shape at (%(x).7g %(y).7g). Ask the architect for a DXF in RD coordinates "
        "(EPSG:28992), in metres. You can also draw the outline on the map."
    )
    return Refusal(message % {"x": box[0], "y": box[1]})


def _in_rd(boxes: NDArray[np.float64]) -> NDArray[np.bool_]:
    return np.asarray(((boxes[:, :2] >= geo.RD_BOUNDS[:2]) & (boxes[:, 2:] <= geo.RD_BOUNDS[2:])).all(axis=1))


def _scale(boxes: NDArray[np.float64], declared: float | None, dialogue: Dialogue) -> float:
    """Give the metres in a unit. Many drawings in metres say millimetres, because their template does."""
    scale = max(_METRES.values(), key=lambda metres: (_in_rd(boxes * metres).sum(), metres == declared))
    placed = boxes[_in_rd(boxes * scale)]
    if not len(placed):
        raise _not_in_rd(boxes[0])
    # In millimetres, whatever lies 300 to 600 m north of a local origin has the numbers of RD.
    span = (placed[:, 2:].max(axis=0) - placed[:, :2].min(axis=0)).max()
    if declared is None:
        may_be_local = scale > min(_METRES.values()) and span * scale > _LARGEST_SITE
    else:
        may_be_local = declared < scale and not 0 < span * declared < _SMALLEST_SITE
    if may_be_local:
        message = _(
            "The drawing may not be in RD: its numbers fit RD, but also a drawing in millimetres or centimetres from "
            "a local origin. Ask the architect whether it is in RD coordinates (EPSG:28992)."
        )
        options = [("rd", _("In RD")), ("local", _("From a local origin"))]
        if dialogue.ask("origin", _("Coordinates of the drawing"), options, Refusal(message)) != "rd":
            raise _not_in_rd(placed[0])
    if declared not in (None, scale):
        dialogue.note(_("The drawing names a unit that does not fit its RD coordinates. Check its place and size."))
    if scale != 1:
        dialogue.note(_("The coordinates were divided by %(number)s to get metres.") % {"number": round(1 / scale)})
    return scale


def _in_metres(parts: list[Part], declared: float | None, dialogue: Dialogue) -> list[Part]:
    every = (np.concatenate(part.outlines) for part in parts)
    boxes = np.array([(*points.min(axis=0), *points.max(axis=0)) for points in every])
    scale = _scale(boxes, declared, dialogue)
    placed = _in_rd(boxes * scale)
    if not placed.all():  # A legend near the origin must not pass for longitude and latitude.
        dialogue.ask_to_leave_out(_("Shapes that are not in RD"), _not_in_rd(boxes[placed.argmin()]))
        count = formats.fixed(int((~placed).sum()))
        dialogue.note(_("Shapes that are not in RD, left out: %(count)s.") % {"count": count})
    kept = compress(parts, placed)
    return [Part(part.layer, [points / round(1 / scale) for points in part.outlines], part.is_filled) for part in kept]


def read_dxf(content: bytes, dialogue: Dialogue) -> tables.FileTable:
    limits.check_drawing(len(content))
    from projects.common.files import dxf_blocks, dxf_entities  # Importing ezdxf is slow.

    with _undamaged():
        drawing = dxf_entities.read_drawing(content, dialogue)
    contents = dxf_blocks.Contents(drawing)
    if drawing.references:
        message = _("External references (xrefs) are not followed: %(names)s. Ask the architect to bind them.")
        dialogue.note(message % {"names": listed(drawing.references)})
    if contents.unread:
        message = _("Objects of these kinds were not read: %(names)s. If you need them, ask for closed polylines.")
        dialogue.note(message % {"names": listed(sorted(contents.unread))})
    nothing = Refusal(_("The drawing holds no lines or areas in its model space."))
    if not contents.layers:
        raise nothing
    chosen = choose_layers(contents.layers, dialogue)
    with _undamaged():
        parts = list(contents.parts(chosen))
        dialogue.options.progress(0.3)
        shapes = to_shapes(_in_metres(parts, _METRES.get(drawing.unit), dialogue), dialogue) if parts else []
    if not shapes:
        raise nothing
    layers, geometries = zip(*shapes, strict=True)
    return tables.from_layer(["name"], lambda _at, count: layers[:count], shapely.to_wkb(geometries).tolist(), dialogue)
