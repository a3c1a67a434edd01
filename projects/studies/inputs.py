"""The base of what a method stores. Its model also tells an import what to check, and a signature what to cover.

A field that is added later needs a default. While it has that default, it changes no checksum.
"""

import dataclasses
from collections.abc import Callable, Collection, Iterator
from typing import Annotated, Any, Self, TypeVar

from pydantic import BaseModel, ConfigDict, ValidationInfo, model_validator

from calculations.checks import Rule
from projects.dossiers.presence import EXISTING
from projects.studies.input_types import UNSIGNED, Measured, NotStored, SituationKeys, Text

T = TypeVar("T")
NewKey = Callable[[str], str | None]


class StudyModel(BaseModel):
    """A study's input, or a part of it. To take over the fields of a calculation's dataclass, also subclass that."""

    model_config = ConfigDict(extra="forbid", frozen=True, allow_inf_nan=False, defer_build=True)

    @classmethod
    def blank(cls, **values: Any) -> Self:
        """Return input for a form to start from, with None for each required field that is not given."""
        required = [name for name, field in cls.model_fields.items() if field.is_required()]
        return cls.model_construct(**dict.fromkeys(required) | values)

    @classmethod
    def from_import(cls, data: Any, situation_keys: Collection[str]) -> Self:
        """Apply every rule. `model_validate` checks only the types, so that what is stored always opens."""
        return cls.model_validate(data, strict=True, context={"situations": situation_keys})

    @classmethod
    def fields_with(cls, rule: type[Rule]) -> set[str]:
        return {name for name, field in cls.model_fields.items() if rule in map(type, field.metadata)}

    @model_validator(mode="after")
    def _clean_import(self, info: ValidationInfo) -> Self:
        if info.context:
            self.clean()
        return self

    def clean(self) -> None:
        """Raise an InputError for a fault across fields. Both the form and the import call this."""

    def replace(self, **changes: Any) -> Self:
        return self.model_copy(update=changes)

    def to_dataclass(self, cls: type[T]) -> T:
        return cls(**{field.name: getattr(self, field.name) for field in dataclasses.fields(cls)})  # type: ignore[arg-type]

    def to_json(self, stored_only: bool = False) -> dict[str, Any]:
        """A field that was never given stays out, so input that is read and stored again is still the same."""
        return self.model_dump(exclude_unset=True, exclude=self.fields_with(NotStored) if stored_only else None)

    def with_situation_keys(self, new_key: NewKey) -> Self:
        """Replace each situation key. What belongs to a situation that gets no new key is dropped."""
        given = sorted(self.model_fields_set & type(self).model_fields.keys())
        changes = {name: _with_keys(getattr(self, name), new_key) for name in given}
        for name in sorted(changes.keys() & self.fields_with(SituationKeys)):
            if isinstance(value := changes[name], dict):
                changes[name] = {new: value[key] for key in sorted(value) if (new := new_key(key))}
            else:
                changes[name] = list(filter(None, map(new_key, value)))
        return self.replace(**changes)

    def has_default(self, name: str) -> bool:
        return bool(getattr(self, name) == type(self).model_fields[name].default)

    def signed_values(self) -> dict[str, Any]:
        """Return the fields that a signature covers, without those that are empty by default or have their default."""
        values = {}
        for name, field in type(self).model_fields.items():
            if UNSIGNED not in field.metadata and not self.has_default(name):
                value = _signed(getattr(self, name))
                if not (_is_empty(value) and (field.is_required() or _is_empty(field.default))):
                    values[name] = value
        return values


class MapData(StudyModel):
    """What a method measured on the map. That of an earlier release may hold more, which is kept and not read."""

    model_config = ConfigDict(extra="allow")


class StudyRow(StudyModel):
    """An item of a list in the input, which exists in some of the situations."""

    name: Annotated[str, Text(60), UNSIGNED]
    presence: Annotated[list[str], SituationKeys()]

    def signed_values(self) -> dict[str, Any]:
        return super().signed_values() | {"presence": sorted(self.presence)}


class StudyInput(StudyModel):
    """All that is entered for one method at one source."""

    map: Measured[Any] = None

    @property
    def follows_source(self) -> bool:
        """Say whether the source's own details stand in for the input."""
        return False

    @property
    def adds_to_source(self) -> bool:
        """Say whether anything was entered here, which would be lost with this input."""
        return True

    def answers(self) -> dict[str, Any]:
        """Return what a change starts from. In blank input, a required field is still None."""
        return self.model_dump(exclude_unset=True, exclude=self.fields_with(NotStored), warnings=False)

    def signed_input(self) -> dict[str, Any]:
        """Return what a signature covers: the input for the baseline and the plan."""
        return self.with_situation_keys(lambda key: key if key in EXISTING else None).signed_values()

    def rows(self) -> Iterator[StudyRow]:
        for _name, value in self:
            yield from (row for row in value if isinstance(row, StudyRow)) if isinstance(value, list) else ()


def _with_keys(value: Any, new_key: NewKey) -> Any:
    if isinstance(value, list):
        return [_with_keys(item, new_key) for item in value]
    if isinstance(value, dict):
        return {key: _with_keys(value[key], new_key) for key in sorted(value)}
    return value.with_situation_keys(new_key) if isinstance(value, StudyModel) else value


def _is_empty(value: Any) -> bool:
    return value is False or value in (None, "", [], {})


def _signed(value: Any) -> Any:
    if isinstance(value, StudyModel):
        return value.signed_values()
    if isinstance(value, list | tuple):
        return [_signed(item) for item in value if not isinstance(item, StudyRow) or item.presence]
    if isinstance(value, dict):
        return {key: signed for key, item in value.items() if (signed := _signed(item)) != {}}
    return float(value) if type(value) is int else value
