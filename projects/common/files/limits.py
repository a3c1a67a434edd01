from django.utils.translation import gettext as _

from projects.common import formats
from projects.common.files.dialogue import Refusal
from projects.common.files.results import MAX_FILE_BYTES

MAX_UNPACKED_BYTES = 400_000_000
MAX_MEMBERS = 1000
MAX_ROWS = 500_000
MAX_COLUMNS = 500
MAX_SHEET_CELLS = 6_000_000
MAX_LAYER_VALUES = 30_000_000
MAX_VERTICES = 10_000_000
MAX_LAYERS = 5000
MAX_DRAWING_BYTES = 50_000_000


def too_large() -> str:
    return _("A file can be at most %(size)s MB.") % {"size": MAX_FILE_BYTES // 1_000_000}


def _check(amount: float, limit: float, message: str) -> None:
    if amount > limit:
        raise Refusal(message % {"limit": formats.fixed(limit)})


def check_size(size: int) -> None:
    _check(size / 1e6, MAX_FILE_BYTES / 1e6, _("The file is larger than %(limit)s MB. Export a smaller area."))


def check_unpacked(size: int, members: int) -> None:
    _check(members, MAX_MEMBERS, _("The archive holds more than %(limit)s files."))
    _check(size / 1e6, MAX_UNPACKED_BYTES / 1e6, _("Unpacked, the file is larger than %(limit)s MB."))


def check_drawing(size: int) -> None:
    message = _("The drawing is larger than %(limit)s MB. Ask for a DXF with only the layers that you need.")
    _check(size / 1e6, MAX_DRAWING_BYTES / 1e6, message)


def check_layers(layers: int) -> None:
    _check(layers, MAX_LAYERS, _("The file has more than %(limit)s layers."))


def check_rows(rows: int) -> None:
    _check(rows, MAX_ROWS, _("The file has more than %(limit)s rows. Export a smaller area."))


def check_columns(columns: int) -> None:
    _check(columns, MAX_COLUMNS, _("The file has more than %(limit)s columns."))


def check_values(values: int) -> None:
    _check(values, MAX_LAYER_VALUES, _("The layer has more than %(limit)s values. Export fewer rows or columns."))


def check_vertices(vertices: int) -> None:
    _check(vertices, MAX_VERTICES, _("The file has more than %(limit)s vertices. Export a smaller area."))
