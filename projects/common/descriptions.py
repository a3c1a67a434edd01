"""An object is described in pairs of a label and a text. Pages, the history and the report all show these."""

import hashlib
import json
import re
from collections.abc import Callable
from dataclasses import fields, is_dataclass
from typing import Any, NamedTuple, TypeVar

from django.conf import settings
from django.db import models
from django.utils import translation
from django.utils.text import capfirst
from django.utils.translation import gettext as _

from projects.common.quantities import QuantityField

T = TypeVar("T")
LabelledPairs = list[tuple[str, str]]


class Change(NamedTuple):
    label: str
    before: str
    after: str

    @property
    def is_fingerprint(self) -> bool:
        """Shapes are compared by a checksum, which tells a reader nothing."""
        return all(re.fullmatch(r"#[0-9a-f]{12}", text) for text in (self.before, self.after))


def describe_fields(instance: models.Model, *names: str) -> LabelledPairs:
    pairs = []
    for name in names:
        field: Any = instance._meta.get_field(name)
        value = getattr(instance, name)
        if value is None or value == "":
            continue
        if field.choices:
            value = dict(field.flatchoices)[value]
        elif isinstance(field, QuantityField):
            value = field.quantity.write(value)
        elif isinstance(value, bool):
            value = yes_no(value)
        pairs.append((str(capfirst(field.verbose_name)), str(value)))
    return pairs


def yes_no(value: object) -> str:
    return _("Yes") if value else _("No")


def changes(before: LabelledPairs, after: LabelledPairs) -> list[Change]:
    old, new = dict(before), dict(after)
    pairs = (Change(label, old.get(label, ""), new.get(label, "")) for label in new | old)
    return [change for change in pairs if change.before != change.after]


def in_each_language(make: Callable[[], T]) -> dict[str, T]:
    versions = {}
    for code, _name in settings.LANGUAGES:
        with translation.override(code):
            versions[code] = make()
    return versions


def in_this_language(versions: dict[str, T]) -> T:
    return versions.get(translation.get_language() or "", versions[settings.LANGUAGE_CODE])


def _plain(value: object) -> object:
    return {field.name: getattr(value, field.name) for field in fields(value)} if is_dataclass(value) else str(value)


def checksum(data: object) -> str:
    return hashlib.sha256(json.dumps(data, sort_keys=True, separators=(",", ":"), default=_plain).encode()).hexdigest()
