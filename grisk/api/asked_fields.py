"""What an import asks depends on the file. So the API describes the fields of its form, and takes their values."""

from collections.abc import Mapping
from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _
from rest_framework import serializers

from grisk.api import fields
from grisk.api.fields import StrictField, refuse
from projects.common.quantities import NumberField
from projects.jobs.forms import Fields


class ObjectOf(StrictField, serializers.DictField):
    default_error_messages = {"not_a_dict": _("Give a JSON object.")}

    def to_internal_value(self, data: Any) -> dict[str, Any]:
        for name in data if isinstance(data, dict) else ():
            fields.Text().run_validation(name)
        return super().to_internal_value(data)


class _Option(fields.Text):
    def to_internal_value(self, data: Any) -> str:
        """An option is text, but an id may come as the number that other routes give."""
        return super().to_internal_value(f"{data:.0f}" if type(data) is float and data.is_integer() else data)


# The first that fits counts.
_TYPES: dict[str, tuple[type[forms.Field], serializers.Field]] = {
    "options": (forms.MultipleChoiceField, fields.ListOf(_Option(), max_length=1000)),
    "option": (forms.ChoiceField, _Option(allow_null=True)),
    "boolean": (forms.BooleanField, fields.Boolean()),
    "number": (NumberField, fields.Number(allow_null=True)),
    "date": (forms.DateField, fields.Date()),
    "text": (forms.Field, fields.Text()),
}


class ImportOption(serializers.Serializer):
    value = serializers.CharField()
    text = serializers.CharField()


class ImportField(serializers.Serializer):
    name = serializers.CharField()
    text = serializers.CharField()
    hint = serializers.CharField()
    type = serializers.ChoiceField(list(_TYPES), help_text="`option` takes one of the options, and `options` a list.")
    options = ImportOption(many=True)
    is_required = serializers.BooleanField()
    default = serializers.JSONField(allow_null=True, help_text="It holds if you leave the field out.")


def _type_of(field: forms.Field) -> str:
    return next(name for name, (kind, _reader) in _TYPES.items() if isinstance(field, kind))


def _options(choices: Any) -> list[dict[str, str]]:
    options = []
    for value, label in choices:
        if isinstance(label, list):
            options += [option | {"text": f"{value}: {option['text']}"} for option in _options(label)]
        elif value != "":
            options.append({"value": str(value), "text": str(label)})
    return options


def _default(field: forms.Field) -> Any:
    if field.initial in (None, ""):
        return {"boolean": False, "options": []}.get(_type_of(field))
    return str(field.initial) if _type_of(field) in ("option", "date") else field.initial


def described(asked: Fields) -> list[dict[str, Any]]:
    return [
        {
            "name": name,
            "text": field.label,
            "hint": field.help_text,
            "type": _type_of(field),
            "options": _options(getattr(field, "choices", ())),
            "is_required": field.required,
            "default": _default(field),
        }
        for name, field in asked.items()
    ]


def typed(asked: Fields, values: Mapping[str, Any], prefix: str) -> dict[str, Any]:
    """Check each value's type, since a form would take "no" for a tick. The keys get the prefix."""
    checked = {}
    for name, value in values.items():
        if name not in asked:
            refuse(_("This field cannot be set. These can: %(names)s.") % {"names": ", ".join(asked)}, prefix + name)
        try:
            checked[prefix + name] = _TYPES[_type_of(asked[name])][1].run_validation(value)
        except serializers.ValidationError as error:
            refuse(error.detail, prefix + name)
    return checked
