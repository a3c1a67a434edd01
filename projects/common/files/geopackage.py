"""A GeoPackage is a database, whose views and virtual tables are programs. GDAL gets a copy without them."""

import sqlite3
from contextlib import closing
from dataclasses import replace

from django.utils.translation import gettext as _

from projects.common.files import crs, gdal, limits
from projects.common.files.dialogue import Dialogue, Refusal, listed
from projects.common.files.tables import FileTable

_CATALOGUE = ("gpkg_contents", "gpkg_geometry_columns", "gpkg_spatial_ref_sys")
_PLAIN = "type = 'table' AND sql LIKE 'CREATE TABLE %'"


def _choose_layer(database: sqlite3.Connection, dialogue: Dialogue) -> str:
    names = [name for (name,) in database.execute(f"SELECT name FROM sqlite_master WHERE {_PLAIN}")]
    hidden_columns = "SELECT 1 FROM pragma_table_xinfo(?) WHERE hidden"
    plain = {name.lower() for name in names if not database.execute(hidden_columns, [name]).fetchone()}
    if not plain.issuperset(_CATALOGUE):
        raise sqlite3.DatabaseError
    query = "SELECT DISTINCT table_name FROM gpkg_geometry_columns LIMIT ?"
    layers = [str(name) for (name,) in database.execute(query, [limits.MAX_LAYERS + 1]) if name]
    limits.check_layers(len(layers))
    if computed := [name for name in layers if name.lower() not in plain]:
        message = _("Layers that are views are not read: %(names)s. Export them as ordinary layers.")
        if computed == layers:
            raise Refusal(message % {"names": listed(computed)})
        dialogue.note(message % {"names": listed(computed)})
    if not layers:
        raise Refusal(_("The file holds no geometry."))
    return dialogue.layer("layer", [name for name in layers if name not in computed])


def _declared(database: sqlite3.Connection, layer: str) -> str:
    query = """SELECT srs_id, organization, organization_coordsys_id, definition
        FROM gpkg_geometry_columns LEFT JOIN gpkg_spatial_ref_sys USING (srs_id) WHERE table_name = ?"""
    srs_id, organisation, code, wkt = database.execute(query, [layer]).fetchone() or (0, None, None, None)
    if srs_id in (0, -1, None):  # The standard keeps these for a system that is not known.
        return ""
    if organisation is None:
        return f"EPSG:{srs_id}"
    by_code = f"{organisation}:{code}"
    if isinstance(wkt, str) and "[" in wkt and not crs.recognise(by_code):
        return wkt
    return "" if organisation == "NONE" else by_code


def _only(database: sqlite3.Connection, layer: str) -> bytes:
    database.execute("PRAGMA writable_schema = ON")
    kept = f"({_PLAIN} OR sql IS NULL) AND lower(tbl_name) IN (?, ?, ?, lower(?))"
    database.execute(f"DELETE FROM sqlite_master WHERE NOT ({kept})", [*_CATALOGUE, layer])
    database.execute("PRAGMA writable_schema = RESET")
    database.execute("PRAGMA ignore_check_constraints = ON")
    database.execute("DELETE FROM gpkg_contents WHERE lower(table_name) != lower(?)", [layer])
    # The description of a coordinate system can name files. GDAL does not get to see it.
    database.execute("DELETE FROM gpkg_spatial_ref_sys")
    return database.serialize()


def read_geopackage(content: bytes, dialogue: Dialogue) -> FileTable:
    try:
        with closing(sqlite3.connect(":memory:", isolation_level=None)) as database:
            # QGIS leaves files marked for a write-ahead log, which a database in memory cannot have.
            database.deserialize(b"".join((content[:18], b"\1\1", memoryview(content)[20:])))
            database.execute("PRAGMA trusted_schema = OFF")
            layer = _choose_layer(database, dialogue)
            if not dialogue.options.first_rows:
                quoted = layer.replace('"', '""')
                limits.check_rows(database.execute(f'SELECT count(*) FROM "{quoted}"').fetchone()[0])
            declared = _declared(database, layer)
            content = _only(database, layer)
    except (sqlite3.Error, UnicodeError, MemoryError, AttributeError):
        raise Refusal(_("The map file is damaged, or is no GeoPackage, Shapefile or GML.")) from None
    return replace(gdal.read_layer(content, dialogue, crs=declared), name=layer)
