"""This is the only way to GDAL. Left alone it follows references in a file to other files and to addresses."""

import threading
import warnings
from collections.abc import Callable
from functools import cache
from types import ModuleType
from typing import Any

from django.utils.translation import gettext as _

from projects.common.files import limits, tables
from projects.common.files.dialogue import Dialogue, Refusal

DRIVERS = {"GPKG", "ESRI Shapefile"}
_SETTINGS = {"OGR_SQLITE_LOAD_EXTENSIONS": ""}
_starting = threading.Lock()


@cache
def _locked_down() -> ModuleType:
    import pyogrio
    import pyogrio.raw

    # OGR_SKIP acts when drivers are registered. Doing that again works for any set of drivers that a GDAL version
    # brings, and also if something else imported pyogrio first.
    unwanted = ",".join(set(pyogrio.list_drivers()) - DRIVERS)
    pyogrio.set_gdal_config_options({"OGR_SKIP": unwanted, **_SETTINGS})
    pyogrio.core._register_drivers()
    if set(pyogrio.list_drivers()) != DRIVERS:
        raise RuntimeError("GDAL's other drivers could not be switched off")
    return pyogrio


def library() -> ModuleType:
    with _starting:
        warnings.filterwarnings("ignore", module="pyogrio")  # It warns, for instance, that bytes have no file name.
        return _locked_down()


def _call(function: Any, content: bytes, **arguments: Any) -> Any:
    try:
        return function(content, **arguments)
    except Exception:  # GDAL's failures come in many types, and their texts name files in its memory.
        raise Refusal(_("The map file is damaged, or is no GeoPackage, Shapefile or GML.")) from None


def _values(field: Any) -> list[Any]:
    values: list[Any] = field.tolist()
    # A field of lists holds arrays. They become lists, as in GeoJSON.
    return [value.tolist() if hasattr(value, "tolist") else value for value in values] if field.dtype == "O" else values


def read_layer(
    content: bytes,
    dialogue: Dialogue,
    crs: str = "",
    decode: Callable[[list[Any]], None] | None = None,
) -> tables.FileTable:
    """`decode` may change the names of the fields and the columns of text in place."""
    # Room for all fields of `max_features` rows is taken at once, so first see how many there are.
    info = _call(library().read_info, content, force_feature_count=True)
    wanted = max(1, min(info["features"], tables.rows_wanted(dialogue)))
    limits.check_rows(wanted)
    limits.check_columns(len(info["fields"]))
    limits.check_values(wanted * len(info["fields"]))
    info, _ids, wkb, fields = _call(library().raw.read, content, force_2d=True, max_features=wanted)
    if wkb is None:
        raise Refusal(_("The file holds no geometry."))
    names = list(info["fields"])
    if decode:
        decode([names, *(field for field in fields if field.dtype == "O")])
    return tables.from_layer(names, lambda index, count: _values(fields[index][:count]), wkb, dialogue, crs)
