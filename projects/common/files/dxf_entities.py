"""ezdxf reads a drawing tag by tag. It never gets a path or a whole document, so it cannot follow a reference."""

import io
import re
from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import pairwise
from typing import Any

import numpy as np
from django.utils.translation import gettext as _
from ezdxf.entities import factory
from ezdxf.lldxf import tagger
from ezdxf.lldxf.encoding import decode_dxf_unicode
from ezdxf.lldxf.extendedtags import ExtendedTags
from ezdxf.lldxf.types import DXFTag
from ezdxf.math import Vec3
from ezdxf.path import from_hatch, make_path
from ezdxf.tools.codepage import toencoding
from numpy.typing import NDArray

from projects.common.files import limits
from projects.common.files.dialogue import Dialogue, Refusal, short

Points = NDArray[np.float64]  # Each row holds x, y and z.
_FILLED = ("HATCH", "MPOLYGON")
_SHAPES = {"LINE", "LWPOLYLINE", "POLYLINE", "CIRCLE", "ARC", "ELLIPSE", "SPLINE", "SOLID", "POINT", *_FILLED}
_ANNOTATION = re.compile(r"M?TEXT|ATT(?:DEF|RIB)|\w*(?:DIMENSION|LEADER)|SEQEND|VIEWPORT|WIPEOUT|XLINE|RAY|ACAD_TABLE")
_CODE_PAGE = re.compile(rb"\$DWGCODEPAGE\s+3\s+(\w+)")
_MESH, _EXTERNAL, _SPLINE_FRAME = 16 | 64, 4 | 8, 16  # These are flags of a polyline, a block and a vertex.
_STEPS = 32  # A quarter circle becomes at least so many straight pieces.
_MAX_FIT_POINTS = 1000  # The time to fit a spline grows with the cube of their number.


@dataclass(slots=True)
class Entity:
    kind: str
    layer: str
    records: list[list[DXFTag]]  # The vertices of a POLYLINE follow it as records of their own.
    outlines: list[Points] | None = None

    @property
    def is_filled(self) -> bool:
        return self.kind in _FILLED


@dataclass
class Insert:
    layer: str
    block: str
    entity: Any
    copies: int


@dataclass
class Block:
    base: tuple[float, ...] = (0, 0, 0)
    entities: list[Entity] = field(default_factory=list)
    inserts: list[Insert] = field(default_factory=list)
    unread: Counter[str] = field(default_factory=Counter)


@dataclass
class Drawing:
    model: Block = field(default_factory=Block)
    blocks: defaultdict[str, Block] = field(default_factory=lambda: defaultdict(Block))
    references: list[str] = field(default_factory=list)
    unit: int = 0  # This is the code in $INSUNITS.


def _tags(content: bytes) -> Iterator[DXFTag]:
    if content.startswith(b"AutoCAD Binary"):
        return tagger.binary_tags_loader(content, errors="replace")
    encoding = "utf-8-sig"
    try:
        content.decode()
    except UnicodeDecodeError:
        declared = _CODE_PAGE.search(content, 0, 20_000)
        page = declared[1].decode().upper() if declared else ""
        encoding = {"DOS850": "cp850", "DOS437": "cp437"}.get(page) or toencoding(page)
    return tagger.ascii_tags_loader(io.TextIOWrapper(io.BytesIO(content.lstrip()), encoding, "replace"))


def _records(content: bytes) -> Iterator[list[DXFTag]]:
    record: list[DXFTag] = []
    for tag in _tags(content):
        if tag.code == 0:
            if record:
                yield record
            record = [DXFTag(0, tag.value.strip().upper())]
        elif tag.code < 1000:  # The higher codes hold the private data of applications.
            record.append(tag)
    yield record


def _load(record: list[DXFTag]) -> Any:
    if record[0].value == "LWPOLYLINE" and all(tag.code != 100 for tag in record):  # Simple programs leave these out.
        record = [record[0], DXFTag(100, "AcDbEntity"), DXFTag(100, "AcDbPolyline"), *record[1:]]
    # The compiler looks one tag ahead for the z of a point.
    tags = list(tagger.tag_compiler(iter([*record, DXFTag(0, "EOF")])))
    return factory.load(ExtendedTags(tags[:-1]))


def _name(value: str) -> str:
    return short(decode_dxf_unicode(value), 255)


def _add(block: Block, record: list[DXFTag], values: dict[int, Any], layer: str) -> Entity | None:
    kind = values[0]
    if int(values.get(67, 0)) or int(values.get(60, 0)) or layer.lower() == "defpoints":
        return None  # It is on paper, is invisible or belongs to a dimension.
    if kind == "INSERT":
        entity = _load(record)
        copies = max(1, entity.dxf.row_count) * max(1, entity.dxf.column_count)
        block.inserts.append(Insert(layer, _name(values[2]).upper(), entity, copies))
    elif kind in _SHAPES and not (kind == "POLYLINE" and int(values.get(70, 0)) & _MESH):
        block.entities.append(Entity(kind, layer, [record]))
        return block.entities[-1]
    elif not _ANNOTATION.fullmatch(kind):
        block.unread[kind] += 1
    return None


def read_drawing(content: bytes, dialogue: Dialogue) -> Drawing:
    drawing, section, is_whole = Drawing(), "", False
    block, last = Block(), None
    layers: dict[str, str] = {}
    for number, record in enumerate(_records(content)):
        if number % 5000 == 0:
            dialogue.options.progress(0.1)
        values = {tag.code: tag.value for tag in reversed(record)}
        kind = values[0]
        if kind == "SECTION":
            section = values[2].strip().upper()
            block = drawing.model if section == "ENTITIES" else Block()
            for name, value in pairwise(record):
                if name.code == 9 and name.value.strip() == "$INSUNITS":
                    drawing.unit = int(value.value)
        elif kind in ("ENDSEC", "EOF"):
            section, is_whole = "", is_whole or section == "ENTITIES"
        elif section not in ("BLOCKS", "ENTITIES") or kind == "ENDBLK":
            continue
        elif kind == "BLOCK":
            block = drawing.blocks[_name(values[2]).upper()]
            block.base = tuple(float(values.get(code, 0)) for code in (10, 20, 30))
            if int(values.get(70, 0)) & _EXTERNAL:
                drawing.references.append(re.split(r"[\\/]", _name(values.get(1) or values[2]))[-1])
        elif kind == "VERTEX":
            if last and not int(values.get(70, 0)) & _SPLINE_FRAME:
                last.records.append(record)
        else:
            layer = _name(values.get(8, "")) or "0"
            last = _add(block, record, values, layers.setdefault(layer.upper(), layer))  # Case makes no other layer.
            limits.check_layers(len(layers))
    if section in ("BLOCKS", "ENTITIES") or not is_whole:
        raise EOFError
    return drawing


def _flat(path: Any) -> Points:
    limits.check_vertices(len(path) * (_STEPS if path.has_curves else 1))
    steps = _STEPS * max(1, 4 // max(1, len(path)))  # One curve of a spline may be a whole loop.
    return np.array([point.xyz for point in path.approximate(steps)]).reshape(-1, 3)


def outlines(entity: Entity) -> list[Points]:
    """Give the rings of a hatch, or else one line or point, in the coordinates of the entity's block."""
    loaded = _load(entity.records[0])
    if entity.kind == "POINT":
        return [np.array([loaded.dxf.location.xyz])]
    if entity.kind == "POLYLINE":
        for record in entity.records[1:]:
            loaded.link_entity(_load(record))
    curves = [edge for path in loaded.paths for edge in getattr(path, "edges", ())] if entity.is_filled else [loaded]
    if any(len(getattr(curve, "fit_points", ())) > _MAX_FIT_POINTS for curve in curves):
        message = _("A spline has more than %(limit)s fit points. Ask the architect to make it a polyline.")
        raise Refusal(message % {"limit": _MAX_FIT_POINTS})
    if not entity.is_filled:
        return [points for points in [_flat(make_path(loaded))] if len(points) > 1]
    # A hatch also leaves room around texts, which is no hole in the area.
    loaded.paths.paths = [path for path in loaded.paths if not path.path_type_flags & 8]
    rings = map(_flat, from_hatch(loaded, Vec3(loaded.dxf.offset_vector if entity.kind == "MPOLYGON" else (0, 0))))
    return [np.vstack([ring, ring[:1]]) for ring in rings if len(ring) > 2]


def placements(insert: Insert, base: tuple[float, ...]) -> Iterator[Points]:
    """Give for each copy the 4 × 4 matrix that takes a row (x, y, z, 1) out of the block."""
    entity, shift = insert.entity, np.identity(4)
    shift[3, :3] = np.negative(base)
    for copy in entity.multi_insert() if insert.copies > 1 else [entity]:
        yield shift @ np.array(list(copy.matrix44().rows()))
