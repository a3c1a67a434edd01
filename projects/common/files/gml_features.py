"""This finds the objects in GML of any schema. It never follows a link, and holds little of the XML at a time."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import lru_cache
from itertools import islice
from typing import Any

from django.utils.translation import gettext as _
from lxml import etree

from projects.common import formats
from projects.common.files import limits
from projects.common.files.dialogue import Dialogue, Refusal
from projects.common.files.gml_shapes import RANKS, Element, ShapeReader, local, system
from projects.common.files.tables import joined

MAX_ELEMENTS = 1_000_000
_CHUNK = 2**16
_MEMBER = re.compile(r"\w*[mM]embers?|locaties")
_COLLECTION = re.compile(
    r"\w*Collection|FeatureCollection\w+|CityModel|Tuple|GeoInformatieObject\w+|vastgesteldeVersie|msGMLOutput"
)
_ANNOTATION = re.compile(
    r"label(?:info|punt|point|positie|position)?|symboolinfo|plaatsingspunt|plaatsco.rdinaten|referencepoint"
    r"|nummeraanduidingreeks[\w.]*|kruinlijn\w*",
    re.IGNORECASE,
)
_WRAPPED = {"waarde", "value", "lokaalID", "localId"}  # These take the name of the property around them.
_IDS = ("{http://www.opengis.net/gml/3.2}id", "{http://www.opengis.net/gml}id")


@dataclass(slots=True)
class Feature:
    values: list[str]  # They follow the columns of its type, and stop at the last one known when it was read.
    wkb: bytes | None = None
    crs: str = ""
    is_label: bool = False  # Its only geometry is the place of a label.
    taken: str = ""  # This names the geometry that was read, if it has others that are no label.


@dataclass
class FeatureType:
    name: str
    columns: dict[str, int] = field(default_factory=dict)
    features: list[Feature] = field(default_factory=list)

    def column(self, *names: str) -> int | None:
        """Find a column, whatever its case and signs."""
        known = {re.sub(r"[-_.]", "", name.lower()): index for name, index in self.columns.items()}
        return next((known[name] for name in names if name in known), None)


def value(feature: Feature, column: int | None) -> str:
    return feature.values[column] if column is not None and column < len(feature.values) else ""


@lru_cache(maxsize=1000)
def _holds_features(tag: str) -> bool:
    return bool(_MEMBER.fullmatch(local(tag)))


@lru_cache(maxsize=1000)
def _is_container(tag: str) -> bool:
    return _holds_features(tag) or bool(_COLLECTION.fullmatch(local(tag)))


def _features(element: Element, is_member: bool) -> Iterator[Element]:
    if not _is_container(element.tag) and (
        is_member or element.tag in RANKS or any(part.tag in RANKS for child in element for part in (child, *child))
    ):
        yield element
    else:
        for child in element:
            yield from _features(child, _holds_features(element.tag))


def _finished(container: Element) -> Iterator[Element]:
    """Give the features that the parser has left behind, and take them out of the tree."""
    has_members, children = _holds_features(container.tag), list(container)
    for child in children[:-1]:
        yield from _features(child, has_members)
        child.clear()
        container.remove(child)
    if children and _is_container(children[-1].tag):
        yield from _finished(children[-1])


def _gather(
    element: Element, path: tuple[str, ...], values: dict[str, list[str]], shapes: dict[tuple[str, ...], list[Element]]
) -> None:
    for child in element:
        tag = child.tag
        if tag in RANKS:
            shapes.setdefault(path, []).append(child)
            continue
        name = local(tag)
        if len(child):
            if name != "boundedBy":
                _gather(child, (*path, name), values, shapes)
            continue
        if path:
            # A nested value must not mix with a value of the object itself.
            name = next((part for part in path[::-1] if part[0].islower()), name) if name in _WRAPPED else name
            name = f"/{name}"
        values.setdefault(name, []).append((child.text or "").strip())


@lru_cache(maxsize=1000)
def _is_annotation(path: tuple[str, ...]) -> bool:
    return any(map(_ANNOTATION.fullmatch, path))


def _rank(path: tuple[str, ...], geometries: list[Element]) -> tuple[bool, int]:
    rank = max(RANKS[geometry.tag] for geometry in geometries)
    return rank == max(RANKS.values()) or not _is_annotation(path), rank


def _too_large() -> Refusal:
    message = _(
        "One object in the file has more than %(limit)s XML elements and attributes, or a text of more than 10 MB."
    )
    return Refusal(message % {"limit": formats.fixed(MAX_ELEMENTS)})


class Document:
    def __init__(self, content: bytes, dialogue: Dialogue) -> None:
        self.types: dict[str, FeatureType] = {}
        self.count = self._values = 0
        self._shapes = ShapeReader()
        self._root: Element = None
        self._srs_name = ""
        try:
            for element in self._walk(content, dialogue):
                self._add(element)
        except etree.XMLSyntaxError as error:
            if "huge" in str(error).lower() and "depth" not in str(error):
                raise _too_large() from None
            raise Refusal(_("The GML file is damaged or cut off at line %(line)s.") % {"line": error.lineno}) from None

    def attribute(self, name: str) -> str:
        return str(self._root.get(name, ""))

    def is_truncated(self) -> bool:
        return self._root.find("{*}truncatedResponse") is not None

    def _walk(self, content: bytes, dialogue: Dialogue) -> Iterator[Element]:
        first = re.search(rb"<(?:[\w.-]+:)?([\w.-]+)", re.sub(rb"(?s)<!--.*?(?:-->|\Z)", b"", content[:_CHUNK]))
        parser: Any = etree.XMLPullParser(
            ["start"],
            tag=f"{{*}}{first[1].decode()}" if first else None,
            encoding="utf-8",
            # A DOCTYPE is refused, so no entity exists. With False, "&nbsp;" would end the parsing unseen.
            resolve_entities="internal",  # type: ignore[arg-type]
            no_network=True,
            remove_comments=True,
            remove_pis=True,
            collect_ids=False,
        )
        waiting = 0
        for start in range(0, len(content), _CHUNK):
            chunk, before = content[start : start + _CHUNK], self.count
            parser.feed(chunk)
            for _event, element in parser.read_events():
                if self._root is None:
                    self._root = element.getroottree().getroot()
            if self._root is not None and self._root.tag not in RANKS:
                if start == 0 and (envelope := self._root.find("{*}boundedBy/*")) is not None:
                    self._srs_name = envelope.get("srsName", "")
                # Otherwise the root may be the one object of the file.
                if any(_is_container(part.tag) for part in (self._root, *islice(reversed(self._root), 1))):
                    yield from _finished(self._root)
            waiting = waiting if self.count == before else 0
            waiting += chunk.count(b"<") - chunk.count(b"</") + chunk.count(b"=")
            if waiting > MAX_ELEMENTS:
                raise _too_large()
            if start % (32 * _CHUNK) == 0:
                dialogue.options.progress(0.3 * start / len(content))
        self._root = parser.close()
        yield from _features(self._root, False)

    def _add(self, element: Element) -> None:
        name = local(element.tag)
        kind = self.types.get(name) or self.types.setdefault(name, FeatureType(name))
        values: dict[str, list[str]] = {}
        shapes: dict[tuple[str, ...], list[Element]] = {}
        if identifier := element.get(_IDS[0]) or element.get(_IDS[1]):
            values["gml_id"] = [identifier]
        _gather([element] if element.tag in RANKS else element, (), values, shapes)
        columns, width = kind.columns, len(kind.columns)
        row = [""] * width
        for key, texts in values.items():
            if key[0] == "/" and (key := key[1:]) in values:
                continue
            if key not in columns:
                columns[key] = len(row)
                row.append("")
                limits.check_columns(len(row))
            row[columns[key]] = texts[0] if len(texts) == 1 else joined(texts)
        kind.features.append(self._feature(row, shapes))
        self.count += 1
        self._values += len(row) + (len(row) - width) * (len(kind.features) - 1)
        if self.count > limits.MAX_ROWS or self._values > limits.MAX_LAYER_VALUES:
            limits.check_rows(self.count)
            limits.check_values(self._values)

    def _feature(self, row: list[str], shapes: dict[tuple[str, ...], list[Element]]) -> Feature:
        if not shapes:
            return Feature(row)
        path, taken = next(iter(shapes)), ""
        if len(shapes) > 1:
            ranks = {path: _rank(path, geometries) for path, geometries in shapes.items()}
            path = max(ranks, key=ranks.__getitem__)
            if sum(is_real for is_real, _rank in ranks.values()) > 1:
                taken = "/".join(path)
        first = shapes[path][0]
        srs_name = first.get("srsName") or next(filter(None, (part.get("srsName") for part in first.iter())), "")
        srs_name = srs_name or self._srs_name
        is_label = _is_annotation(path) and not _rank(path, shapes[path])[0]
        return Feature(row, self._shapes.read(shapes[path], srs_name), system(srs_name)[0], is_label, taken)
