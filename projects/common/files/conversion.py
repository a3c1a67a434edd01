"""A file's declaration and its numbers together decide in which coordinate system it is read."""

from functools import cache
from typing import Any

import numpy as np
import shapely
from django.utils.translation import gettext as _
from numpy.typing import NDArray

from projects.common import formats, geo
from projects.common.files import crs
from projects.common.files.dialogue import Dialogue, Refusal

Points = NDArray[np.float64]  # Each row is an x and a y.
_NEGLIGIBLE_M = 10
# This outline lies some kilometres outside the border and the coast. It is in kilometres of RD.
_COUNTRY = (
    "POLYGON ((5 365, 45 350, 85 365, 160 355, 165 300, 210 300, 222 375, 215 420, 262 425, 280 490, 285 590,"
    " 255 629, 140 615, 100 570, 85 480, 45 445, 5 400, 5 365))"
)


@cache
def _country() -> Any:
    return shapely.from_wkt(_COUNTRY)


def _within(xy: Points, bounds: tuple[float, float, float, float]) -> bool:
    return bool(((xy >= bounds[:2]) & (xy <= bounds[2:])).all(axis=1).any())


def _on_land(xy: Points) -> bool:
    return bool(shapely.contains_xy(_country(), xy / 1000).any())


def _by_range(xy: Points) -> int | None:
    """RD and degrees need no declaration, in whichever order the axes come."""
    for code, bounds in ((crs.RD, geo.RD_BOUNDS), (crs.LON_LAT, geo.LON_LAT_BOUNDS)):
        if _within(xy, bounds) or _within(xy[:, ::-1], bounds):
            return code
    return None


def _in_rd(xy: Points, code: int) -> Points:
    return xy if code == crs.RD else geo.points_to_rd(xy, crs.definition(code))


def _fitting(xy: Points) -> list[int]:
    sample = xy[:: len(xy) // 1000 + 1]
    return [code for code in crs.USUAL if _within(_in_rd(sample, code), geo.RD_BOUNDS)]


def _options(codes: list[int]) -> list[tuple[str, str]]:
    return [(f"EPSG:{code}", crs.name(code)) for code in dict.fromkeys(codes)]


def _ask(codes: list[int], cause: str, key: str, dialogue: Dialogue) -> int:
    if not codes:
        raise Refusal(cause + " " + _("Export the file in RD (EPSG:28992)."))
    options = _options(codes)
    question = _("The numbers fit %(names)s. Choose the coordinate system.")
    problem = Refusal(cause + " " + question % {"names": ", ".join(label for _value, label in options)})
    return int(dialogue.ask(key, _("Coordinate system"), options, problem).removeprefix("EPSG:"))


def _undeclared(xy: Points, key: str, dialogue: Dialogue) -> int:
    cause = _("The file does not say which coordinate system it uses.")
    if _within(xy, geo.RD_BOUNDS):
        # Lambert 72 shares its range with RD, so only the map can cast doubt.
        if not _on_land(xy) and _on_land(_in_rd(xy, crs.LAMBERT_72)):
            return _ask([crs.RD, crs.LAMBERT_72], cause, key, dialogue)
        return crs.RD
    return _by_range(xy) or (_ask(codes, cause, key, dialogue) if (codes := _fitting(xy)) else crs.RD)


def _declared(xy: Points, code: int, key: str, dialogue: Dialogue) -> int:
    evident = _by_range(xy)
    if code == evident:
        return code
    cause = _("The file says that it is in %(name)s, but then it does not lie in the Netherlands.")
    cause %= {"name": crs.name(code)}
    if code not in (crs.RD, crs.LON_LAT):
        if _within(moved := _in_rd(xy, code), geo.RD_BOUNDS):
            if evident != crs.RD or not _on_land(xy):
                return code
            if not _on_land(moved):
                return _ask([code, crs.RD], cause, key, dialogue)
            dialogue.note(_("The numbers would also fit RD. Check on the map that the place is right."))
            chosen = dialogue.choose(key, _("Coordinate system"), _options([code, crs.RD]), f"EPSG:{code}")
            return int(chosen.removeprefix("EPSG:"))
        if not evident and _within(_in_rd(xy[:, ::-1], code), geo.RD_BOUNDS):
            return code
    if evident:
        dialogue.note(cause + " " + _("It was read as %(name)s, which its numbers fit.") % {"name": crs.name(evident)})
        return evident
    codes = _fitting(xy)
    # Without another reading, the row that lies outside the Netherlands is named later.
    return code if not codes and code in (crs.RD, crs.LON_LAT) else _ask(codes, cause, key, dialogue)


def _takes_datum_shift(xy: Points, system: Any, dialogue: Dialogue) -> bool:
    """Outside a system's own area no shift is defined. Programs then differ, and a file does not say what was done."""
    shifted = geo.points_to_rd(xy, system)
    if not geo.lie_beyond(shifted, system):
        return True
    with np.errstate(invalid="ignore"):
        metres = float(np.hypot(*(shifted - geo.points_to_rd(xy, system, is_shifted=False))[0]))
    if not _NEGLIGIBLE_M < metres < np.inf:
        return True
    text = _(
        "This place lies outside the area of the file's coordinate system, so it may be %(metres)s m off. Check it on "
        "the map and choose the other datum shift if needed, or ask for the file in RD."
    )
    dialogue.note(text % {"metres": formats.fixed(round(metres, -1))})
    options = [("unshifted", _("Not applied")), ("shifted", _("Applied"))]
    return dialogue.choose("datum", _("Datum shift"), options, "unshifted") == "shifted"


def _converted(shapes: NDArray[Any], declared: str, key: str, dialogue: Dialogue) -> NDArray[Any]:
    xy = shapely.bounds(shapes)[:, :2]
    xy = xy[np.isfinite(xy).all(axis=1)]
    if not len(xy):
        return shapes
    code = crs.recognise(declared)
    if code is None or (
        code not in (crs.UNDECLARED, crs.LON_LAT, *crs.USUAL) and not geo.has_way(crs.definition(code))
    ):
        cause = _("The coordinate system “%(name)s” cannot be converted.") % {"name": crs.given_name(declared)}
        code = _ask([crs.LON_LAT] if _by_range(xy) == crs.LON_LAT else _fitting(xy), cause, key, dialogue)
    else:
        code = _declared(xy, code, key, dialogue) if code else _undeclared(xy, key, dialogue)
    if code in (crs.RD, crs.LON_LAT):
        return shapes
    order = 1 if _within(_in_rd(xy, code), geo.RD_BOUNDS) else -1
    if order == -1:
        dialogue.note(_("The file gives north before east. The coordinates were turned around."))
    dialogue.note(_("The coordinates were converted from %(name)s to RD.") % {"name": crs.name(code)})
    system = crs.definition(code)
    is_shifted = _takes_datum_shift(xy[:: len(xy) // 1000 + 1, ::order], system, dialogue)
    return np.asarray(shapely.transform(shapes, lambda xy: geo.points_to_rd(xy[:, ::order], system, is_shifted)))


def convert(shapes: NDArray[Any], declared: str, dialogue: Dialogue) -> NDArray[Any]:
    """Give the shapes in RD or in degrees. A shape's own SRID goes before what the file declares."""
    own = shapely.get_srid(shapes).clip(0)
    if not own.any():
        return _converted(shapes, declared, "crs", dialogue)
    shapes = shapely.set_srid(shapes, 0)
    codes = np.unique(own[~shapely.is_missing(shapes)]).tolist()
    if len(codes) > len(crs.USUAL):
        raise Refusal(_("The file mixes too many coordinate systems.") + " " + _("Export the file in RD (EPSG:28992)."))
    for number, code in enumerate(codes, 1):
        key = "crs" if number == 1 else f"crs{number}"
        shapes[own == code] = _converted(shapes[own == code], f"EPSG:{code}" if code else declared, key, dialogue)
    return shapes
