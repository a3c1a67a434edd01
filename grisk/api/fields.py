"""DRF's fields, made strict for input: DRF's own would read "1.200" as a number. The rules are in the forms.

A serializer that is no part of any input uses DRF's own fields.
"""

import math
import re
from collections.abc import Iterable, Mapping
from typing import Any, NoReturn

from django.db import models
from django.utils.functional import lazy
from django.utils.text import capfirst
from django.utils.translation import gettext_lazy as _
from rest_framework import serializers

from projects.common.quantities import QuantityField

DOES_NOT_APPLY = _("This does not apply here, given the other answers. Leave it out.")


def refuse(message: Any, field: str = "") -> NoReturn:
    raise serializers.ValidationError({field: message} if field else message)


def refuse_choice(choices: Iterable[object], field: str = "") -> NoReturn:
    refuse(_("Choose from: %(choices)s.") % {"choices": ", ".join(map(str, choices))}, field)


class StrictField(serializers.Field):
    default_error_messages = {"required": _("This field is missing."), "null": _("This cannot be null.")}


class _Scalar(StrictField):
    def __init__(self, help_text: Any = None, **options: Any) -> None:
        super().__init__(help_text=help_text, **options)


class Text(StrictField, serializers.CharField):
    def __init__(self, help_text: Any = None, **options: Any) -> None:
        super().__init__(help_text=help_text, allow_blank=True, trim_whitespace=False, **options)

    def to_internal_value(self, data: Any) -> str:
        if not isinstance(data, str) or re.search("[\0\ud800-\udfff]", data):
            refuse(_("Give text, without NUL characters."))
        return data


class Number(_Scalar, serializers.FloatField):
    def to_internal_value(self, data: Any) -> float:
        if type(data) is not float or not math.isfinite(data):  # The parser makes whole numbers floats too.
            refuse(_("Give a finite number, without quotes."))
        return data


class Integer(_Scalar, serializers.IntegerField):
    def to_internal_value(self, data: Any) -> int:
        if type(data) is not float or not data.is_integer() or abs(data) >= 2**53:
            refuse(_("Give a whole number, without quotes."))
        return int(data)


class Id(Integer):
    def to_representation(self, value: Any) -> int:
        return getattr(value, "pk", value)


class Boolean(_Scalar, serializers.BooleanField):
    def to_internal_value(self, data: Any) -> bool:
        if not isinstance(data, bool):
            refuse(_("Give true or false."))
        return data


class Date(_Scalar, serializers.DateField):
    input_formats = ["%Y-%m-%d"]
    default_error_messages = {"invalid": _("Give a date such as 2026-12-31.")}


class Choice(StrictField, serializers.ChoiceField):
    """An empty choice is null in the JSON, and an empty text in the database."""

    def to_internal_value(self, data: Any) -> Any:
        for choice in self.choices:
            if data == choice and not isinstance(data, bool):
                return choice
        refuse_choice(self.choices)

    def to_representation(self, value: Any) -> Any:
        return None if value == "" else super().to_representation(value)


class ListOf(StrictField, serializers.ListField):
    default_error_messages = {"not_a_list": _("Give a list.")}

    def __init__(self, child: serializers.Field, help_text: Any = None, max_length: int = 100, **options: Any) -> None:
        super().__init__(child=child, help_text=help_text, max_length=max_length, **options)

    def to_internal_value(self, data: Any) -> list[Any]:
        if isinstance(data, list) and len(data) > (self.max_length or 0):  # DRF would first check every item.
            refuse(_("Give at most %(limit)s items.") % {"limit": self.max_length})
        if isinstance(data, list) and len(data) < (self.min_length or 0):
            refuse(_("Give at least %(limit)s items.") % {"limit": self.min_length})
        return super().to_internal_value(data)

    def to_representation(self, data: Any) -> list[Any]:
        return super().to_representation(data.all() if isinstance(data, models.Manager) else data)


def _description(column: Any) -> str:
    text = str(capfirst(column.verbose_name))
    if isinstance(column, QuantityField):
        return f"{text}: {column.quantity.write(column.quantity.low)} to {column.quantity.write(column.quantity.high)}."
    return f"{text}, in at most {column.max_length} characters." if column.max_length and not column.choices else text


def _field_for(column: Any) -> serializers.Field:
    required = not (column.blank or column.has_default())
    options: dict[str, Any] = {"help_text": lazy(_description, str)(column), "required": required}
    if column.choices:
        return Choice(column.choices, allow_null=column.blank, **options)
    if isinstance(column, QuantityField):
        return (Integer if column.quantity.whole else Number)(allow_null=column.null, **options)
    if isinstance(column, models.BooleanField):
        return Boolean(**options)
    if isinstance(column, models.CharField | models.TextField):
        return Text(**options)
    raise TypeError(f"{column} needs a declared field")


class StrictSerializer(StrictField, serializers.Serializer):
    # `Meta.columns` names the fields that take their type from `Meta.model`. A ModelSerializer would check them a
    # second time, in other words than the forms. This is no docstring, because the schema would show that.

    def get_fields(self) -> dict[str, serializers.Field]:
        meta: Any = getattr(self, "Meta", None)
        columns = {name: _field_for(meta.model._meta.get_field(name)) for name in getattr(meta, "columns", ())}
        declared = super().get_fields()
        return ({"id": declared["id"]} if "id" in declared else {}) | columns | declared

    def to_internal_value(self, data: Any) -> dict[str, Any]:
        """Unlike DRF, keep the names of the JSON and refuse unknown fields, so that no slip passes for a success."""
        if not isinstance(data, Mapping):
            refuse({"": _("Give a JSON object.")})
        writable = {name: field for name, field in self.fields.items() if not field.read_only}
        for name in data:
            if name not in writable:
                refuse({name: _("This field cannot be set. These can: %(names)s.") % {"names": ", ".join(writable)}})
        values, errors = {}, {}
        for name, field in writable.items():
            try:
                if name in data or (field.required and not self.partial):
                    values[name] = field.run_validation(data[name]) if name in data else field.fail("required")
            except serializers.ValidationError as error:
                errors[name] = error.detail
        if errors:
            refuse(errors)
        return values
