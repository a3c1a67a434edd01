"""How a field goes into a project file and comes out again, where that takes more than its model says."""

import hashlib
import re
from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

import numpy as np
import shapely
from django.db.models import Model
from django.utils.translation import gettext as _
from pydantic import ValidationError

from projects.common.files import limits
from projects.common.geo import RD_BOUNDS, lie_within
from projects.dossiers.models import Situation
from projects.sources.models import Source
from projects.studies.inputs import NewKey
from projects.studies.methods import METHODS
from projects.transfer import checks, json_fields
from projects.transfer.checks import Check, Fault, at

Row = dict[str, Any]


@dataclass
class Links:
    """What the rows of one export or import refer to: each other, by a key that holds only in the file, and files."""

    keys: dict[type[Model], dict[Any, str]] = field(default_factory=lambda: defaultdict(dict))  # These are by id.
    ids: dict[type[Model], dict[str, Any]] = field(default_factory=lambda: defaultdict(dict))  # These are by key.
    files: dict[str, bytes] = field(default_factory=dict)
    attached: int = 0  # A file's bytes count each time that a row names it.

    def file_key(self, situation_key: str) -> str | None:
        """Return None for an alternative that was deleted."""
        return self.keys[Situation].get(int(situation_key)) if situation_key.isdecimal() else situation_key

    def stored_key(self, key: str) -> str:
        return key if key in ("baseline", "plan") else str(self.ids[Situation][key])


class Codec:
    def __init__(self, check: Check = checks.ANY_JSON) -> None:
        self._check = check

    def write(self, value: Any, links: Links) -> Any:
        return value

    def write_all(self, values: list[Any], links: Links) -> list[Any]:
        return [self.write(value, links) for value in values]

    def check(self, links: Links) -> Check:
        """The keys of the earlier parts are known by now, but not yet their ids."""
        return self._check

    def store(self, value: Any, links: Links) -> Any:
        return value


class Time(Codec):
    def write(self, value: Any, links: Links) -> Any:
        return value and value.isoformat()


class Reference(Codec):
    def __init__(self, model: type[Model], null: bool) -> None:
        self.model, self.null = model, null

    def write(self, value: Any, links: Links) -> Any:
        return value and links.keys[self.model][value]

    def check(self, links: Links) -> Check:
        known = checks.one_of(links.ids[self.model])
        return checks.optional(known) if self.null else known

    def store(self, value: Any, links: Links) -> Any:
        return value and links.ids[self.model][value]


class References(Codec):
    def __init__(self, model: type[Model]) -> None:
        self.model = model

    def write(self, value: Any, links: Links) -> Any:
        return [key for pk, key in links.keys[self.model].items() if pk in value]

    def check(self, links: Links) -> Check:
        return checks.some_of(links.ids[self.model])

    def store(self, value: Any, links: Links) -> Any:
        return [links.ids[self.model][key] for key in value]


class Presence(Codec):
    def write(self, value: Any, links: Links) -> Any:
        return [key for key in map(links.file_key, value.split()) if key]

    def check(self, links: Links) -> Check:
        return checks.some_of(links.ids[Situation])

    def store(self, value: Any, links: Links) -> Any:
        return " ".join(map(links.stored_key, value))


class Shape(Codec):
    """A shape is WKT in RD, with every digit. A part's shapes are read together, which is ten times as fast."""

    def __init__(self, *types: str, null: bool = False) -> None:
        # Nothing but numbers may follow the type, so that no collection can be nested without end.
        wkt = checks.pattern(rf"(?:{'|'.join(types)}) ?\([-+0-9e.,() ]*")
        super().__init__(checks.optional(wkt) if null else wkt)

    def write_all(self, values: list[Any], links: Links) -> list[Any]:
        shapes = shapely.from_wkb(np.array([value and bytes(value) for value in values], dtype=object))
        return list(shapely.to_wkt(shapes, rounding_precision=-1))

    @staticmethod
    def read_all(texts: list[str | None], name: str) -> list[bytes | None]:
        given = np.array(texts, dtype=object)
        with np.errstate(all="ignore"):
            shapes = shapely.from_wkt(given, on_invalid="ignore")
        is_sound = shapely.is_valid(shapes) & ~shapely.has_z(shapes) & lie_within(shapes, RD_BOUNDS)
        if len(unsound := np.flatnonzero(given.astype(bool) & ~is_sound)):
            raise Fault(_("This is not a valid shape within the Dutch grid (RD)."), int(unsound[0]) + 1, name)
        return list(shapely.to_wkb(shapes))


class Attachment(Codec):
    """A file of its own in the zip, named after its checksum."""

    _ENDINGS = {b"%PDF": ".pdf", b"\x89PNG": ".png"}

    def write(self, value: Any, links: Links) -> Any:
        content = bytes(value)
        office = ".docx" if b"word/document.xml" in content else ".xlsx"
        name = f"files/{hashlib.sha256(content).hexdigest()}{self._ENDINGS.get(content[:4], office)}"
        links.files[name] = content
        return name

    def check(self, links: Links) -> Check:
        def attached(name: str) -> bytes:
            if (content := links.files.get(name)) is None:
                raise checks.missing(name)
            links.attached += len(content)
            with at(name):
                limits.check_unpacked(links.attached, 0)
            if hashlib.sha256(content).hexdigest() != re.sub(r".*/|\..*", "", name):
                raise Fault(_("This file has changed since it was exported."), name)
            return content

        return checks.then(attached, checks.VERBATIM)


class StudyData(Codec):
    """Its model follows from the row's method, so the export and the import first turn it into that model."""

    def write(self, value: Any, links: Links) -> Any:
        return value.with_situation_keys(links.file_key).to_json()

    def store(self, value: Any, links: Links) -> Any:
        return value.with_situation_keys(links.stored_key).to_json()


class RoomOptions(Codec):
    def write(self, value: Any, links: Links) -> Any:
        """For a situation or a source that was deleted, it asks for the plan and all sources."""
        situation = links.file_key(value["situation"]) or "plan"
        return value | {"situation": situation, "source": links.keys[Source].get(value["source"])}

    def check(self, links: Links) -> Check:
        return json_fields.room_options(links.ids[Situation], links.ids[Source])

    def store(self, value: Any, links: Links) -> Any:
        situation = links.stored_key(value["situation"])
        return value | {"situation": situation, "source": links.ids[Source].get(value["source"])}


class ReportDataCodec(Codec):
    """It is frozen, so it can speak of sources and alternatives that were deleted since."""

    @staticmethod
    def _relinked(data: Row, new_id: Callable[[Any], Any], new_key: NewKey) -> Row:
        def relinked(key: str, study: Any) -> Any:
            try:
                return METHODS[key].input.model_validate(study).with_situation_keys(new_key).to_json()
            except (KeyError, ValidationError):
                return study  # Nothing reads it, so what no method knows is kept as it is.

        sources = []
        for source in data["sources"]:
            studies = {key: relinked(key, study) for key, study in sorted(source["studies"].items())}
            sources.append(source | {"id": new_id(source["id"]), "studies": studies})
        return data | {"sources": sources}

    def write(self, value: Any, links: Links) -> Any:
        gone: dict[str, str] = {}
        return self._relinked(
            value,
            links.keys[Source].get,
            lambda key: links.file_key(key) or gone.setdefault(key, f"deleted-{len(gone) + 1}"),
        )

    def check(self, links: Links) -> Check:
        def known(key: str) -> str:
            if key not in links.ids[Situation] and not key.startswith("deleted-"):
                raise checks.not_allowed(key)
            return key

        layout = json_fields.report_data(links.ids[Source])
        return checks.then(lambda value: self._relinked(value, lambda key: key, known), layout)

    def store(self, value: Any, links: Links) -> Any:
        known = links.ids[Situation]
        return self._relinked(value, links.ids[Source].get, lambda key: links.stored_key(key) if key in known else key)
