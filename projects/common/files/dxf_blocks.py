"""Blocks are placed within blocks, which multiplies. So their contents are counted before any is built."""

from collections import Counter
from collections.abc import Iterator

import numpy as np
from django.utils.translation import gettext as _

from projects.common.files import dxf_entities, limits
from projects.common.files.dialogue import Refusal
from projects.common.files.dxf_entities import Block, Drawing, Entity, Insert, Points
from projects.common.files.dxf_shapes import Part

_MAX_DEPTH = 20
_INHERITS = "0"  # In a block, what lies on this layer takes the layer on which the block is placed.


def _layer(own: str, outer: str) -> str:
    return outer if own == _INHERITS else own


class Contents:
    def __init__(self, drawing: Drawing) -> None:
        self.drawing = drawing
        self.unread: Counter[str] = Counter()
        self._counts: dict[str, Counter[str]] = {}
        self._wanted: dict[tuple[int, bool], tuple[list[Entity], list[Insert]]] = {}
        self._vertices = 0
        self.layers = self._count(drawing.model, 0)

    def _count(self, block: Block, depth: int) -> Counter[str]:
        if depth > _MAX_DEPTH:
            raise Refusal(_("The drawing has blocks within blocks more than %(limit)s deep.") % {"limit": _MAX_DEPTH})
        self.unread += block.unread
        counts = Counter(entity.layer for entity in block.entities)
        placed: Counter[tuple[str, str]] = Counter()
        for insert in block.inserts:
            placed[insert.block, insert.layer] += insert.copies
        for (name, outer), copies in placed.items():
            if name not in self._counts:
                if name not in self.drawing.blocks:
                    self.unread["INSERT"] += 1
                self._counts[name] = self._count(self.drawing.blocks[name], depth + 1)
            for layer, count in self._counts[name].items():
                counts[_layer(layer, outer)] += count * copies
        return counts

    def parts(self, chosen: set[str]) -> Iterator[Part]:
        limits.check_rows(sum(self.layers[layer] for layer in chosen))
        return self._walk(self.drawing.model, _INHERITS, np.identity(4), chosen)

    def _walk(self, block: Block, outer: str, matrix: Points, chosen: set[str]) -> Iterator[Part]:
        if (key := (id(block), outer in chosen)) not in self._wanted:  # A block is searched once for all its copies.
            self._wanted[key] = (
                [entity for entity in block.entities if _layer(entity.layer, outer) in chosen],
                [insert for insert in block.inserts if self._holds(insert, outer, chosen)],
            )
        entities, inserts = self._wanted[key]
        for entity in entities:
            if entity.outlines is None:
                entity.outlines = dxf_entities.outlines(entity)
            self._vertices += sum(map(len, entity.outlines))
            limits.check_vertices(self._vertices)
            if placed := [points @ matrix[:3, :2] + matrix[3, :2] for points in entity.outlines]:
                yield Part(_layer(entity.layer, outer), placed, entity.is_filled)
        for insert in inserts:
            inner = self.drawing.blocks[insert.block]
            for placement in dxf_entities.placements(insert, inner.base):
                yield from self._walk(inner, _layer(insert.layer, outer), placement @ matrix, chosen)

    def _holds(self, insert: Insert, outer: str, chosen: set[str]) -> bool:
        return any(_layer(own, _layer(insert.layer, outer)) in chosen for own in self._counts[insert.block])
