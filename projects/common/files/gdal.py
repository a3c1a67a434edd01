"""This is the only way to GDAL. Left alone it follows references in a file to other files and to addresses."""

import re
import threading
import warnings
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from types import ModuleType
from typing import Any

from django.utils.translation import gettext as _

from projects.common.files import limits, tables
from projects.common.files.dialogue import Dialogue, Refusal

DRIVERS = {"GPKG", "ESRI Shapefile", "GML"}
_SETTINGS = {
    "GML_DOWNLOAD_SCHEMA": "NO",
    "GML_DOWNLOAD_WFS_SCHEMA": "NO",
    "GML_SKIP_RESOLVE_ELEMS": "ALL",
    "GML_FIELDTYPES": "ALWAYS_STRING",  # Otherwise an id loses its leading zero.
    "OGR_SQLITE_LOAD_EXTENSIONS": "",
}
_REFERENCE = re.compile(rb"(?:schemaLocation|SchemaLocation|srsName|href)(?=\s*=)")
_DECLARATION = re.compile(rb"\A\s*(?:<\?xml[^>]*>)?")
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
    finally:
        # The GML driver leaves the schema that it worked out in memory.
        for name in library().vsi_listtree("/vsimem/", "pyogrio_*.gfs"):
            with suppress(OSError):
                library().vsi_unlink(name)


def _values(field: Any) -> list[Any]:
    values: list[Any] = field.tolist()
    # A field of lists holds arrays. They become lists, as in GeoJSON.
    return [value.tolist() if hasattr(value, "tolist") else value for value in values] if field.dtype == "O" else values


def read_layer(
    content: bytes,
    dialogue: Dialogue,
    layer: str | None = None,
    crs: str = "",
    decode: Callable[[list[Any]], None] | None = None,
) -> tables.FileTable:
    """`decode` may change the names of the fields and the columns of text in place."""
    # Room for all fields of `max_features` rows is taken at once, so first see how many there are.
    info = _call(library().read_info, content, layer=layer, force_feature_count=True)
    wanted = max(1, min(info["features"], tables.rows_wanted(dialogue)))
    limits.check_rows(wanted)
    limits.check_columns(len(info["fields"]))
    limits.check_values(wanted * len(info["fields"]))
    info, _ids, wkb, fields = _call(library().raw.read, content, layer=layer, force_2d=True, max_features=wanted)
    if wkb is None:
        raise Refusal(_("The file holds no geometry."))
    names = list(info["fields"])
    if decode:
        decode([names, *(field for field in fields if field.dtype == "O")])
    return tables.from_layer(names, lambda index, count: _values(fields[index][:count]), wkb, dialogue, crs)


def read_gml(content: bytes, dialogue: Dialogue) -> tables.FileTable:
    """`content` is in UTF-8. Attributes that point elsewhere get another name, so that GDAL does not see them."""
    if b"<!DOCTYPE" in content or b"<!ENTITY" in content:
        raise Refusal(_("An XML file with a DOCTYPE or entities is not read."))
    if b"opengis.net/gml" not in content[:20_000] or b"lvbag/extract" in content[:20_000]:
        raise Refusal(_("This XML file is no GML. Save it as GeoPackage, GeoJSON or CSV."))
    content = _DECLARATION.sub(b'<?xml version="1.0" encoding="UTF-8"?>', content, count=1)
    content = _REFERENCE.sub(lambda match: match[0].upper(), content)
    names = [name for name, geometry_type in _call(library().list_layers, content) if geometry_type]
    if not names:
        raise Refusal(_("The file holds no geometry."))
    dialogue.options.progress(0.2)
    return read_layer(content, dialogue, dialogue.layer("layer", names))
