"""A method's input comes as JSON. Its own model reads it and its own form checks it, so no method is named here."""

from collections.abc import Iterator
from typing import Any

import pydantic
from django.utils.translation import gettext as _
from drf_spectacular.utils import extend_schema_field
from rest_framework.exceptions import ValidationError

from calculations.checks import InputError
from grisk.api.errors import MAX_DETAILS
from grisk.api.fields import DOES_NOT_APPLY, Number, StrictField, Text, refuse
from grisk.api.forms import validated
from projects.common.errors import in_words
from projects.studies.input_types import NotStored
from projects.studies.inputs import StudyInput
from projects.studies.method import Method, StudyContext, StudyForm

MAX_DEPTH = 8
MAX_NAMES = 100
_TEXT, _NUMBER = Text(), Number()


def _plain(value: Any, path: tuple[str, ...] = ()) -> Any:
    """Refuse what cannot be stored. The parser made whole numbers floats, which a model's `int` would not take."""
    if len(path) > MAX_DEPTH or (isinstance(value, dict) and len(value) > MAX_NAMES):
        refuse(_("The request cannot be read."), ".".join(path))
    if isinstance(value, dict):
        return {name: _plain(item, (*path, name)) for name, item in value.items()}
    if isinstance(value, list):
        return [_plain(item, (*path, str(index))) for index, item in enumerate(value)]
    if isinstance(value, str | float):
        try:
            (_TEXT if isinstance(value, str) else _NUMBER).to_internal_value(value)
        except ValidationError as error:
            refuse(error.detail, ".".join(path))
    return int(value) if isinstance(value, float) and value.is_integer() and abs(value) < 2**53 else value


@extend_schema_field({"type": "object", "additionalProperties": {}})
class Input(StrictField):
    def to_internal_value(self, data: Any) -> Any:
        return _plain(data) if isinstance(data, dict) else refuse(_("Give a JSON object."))

    def to_representation(self, value: StudyInput) -> Any:
        return value.to_json(stored_only=True)


def json_schema(model: type[StudyInput]) -> dict[str, Any]:
    schema, elsewhere = model.model_json_schema(), model.fields_with(NotStored)
    return schema | {"properties": {name: part for name, part in schema["properties"].items() if name not in elsewhere}}


def _merged(stored: Any, given: Any) -> Any:
    """Apply a JSON merge patch, as in RFC 7396."""
    if not isinstance(given, dict):
        return given
    stored = stored if isinstance(stored, dict) else {}
    kept = {name: value for name, value in stored.items() if name not in given}
    return kept | {name: _merged(stored.get(name), value) for name, value in given.items() if value is not None}


def _fault(details: Any) -> tuple[str, str]:
    path = ["input", *(str(step) for step in details["loc"] if step != "[key]")]
    if isinstance(cause := details.get("ctx", {}).get("error"), InputError):
        # The rules count a list's items from 1 and the API from 0, so the list itself is named.
        is_named = cause.field and not isinstance(details["input"], list)
        return ".".join([*path, *([cause.field] if is_named else [])]), in_words(cause)
    if details["type"] == "extra_forbidden":
        return ".".join(path), _("grisk does not know this field.")
    if details["type"] == "missing" or details["input"] is None:
        return ".".join(path), _("This field is missing.")
    return ".".join(path), _("This is not of the type that the method's `input_schema` gives.")


def _through_form(form: StudyForm, part: str = "input") -> StudyInput:
    try:
        return validated(form, {}).cleaned_input
    except ValidationError:
        faults: dict[str, list[str]] = {}
        for name, messages in form.errors.items():
            # The form's fields are not all the model's, so a message also gives the field's label.
            steps = name.split("-")[:2]
            path = ".".join([part, *(steps if steps[0] in type(form.start).model_fields else ())])
            label = f"{form.label_of(name)}: " if name in form.fields else ""
            faults.setdefault(path, []).extend(f"{label}{message}" for message in messages)
        refuse(faults)


def _dropped(given: Any, kept: Any, path: str = "input") -> Iterator[str]:
    """Name what the form has dropped or replaced. A page hides such a field, but a caller would think it saved."""
    if given is None or given in ("", [], {}):
        return
    if isinstance(given, dict):
        for name, value in given.items():
            yield from _dropped(value, kept.get(name) if isinstance(kept, dict) else None, f"{path}.{name}")
    elif isinstance(given, list) and isinstance(kept, list) and len(given) == len(kept):
        pairs = zip(*(map(sorted, (given, kept)) if isinstance(given[0], str) else (given, kept)), strict=True)
        for index, (sent, stored) in enumerate(pairs):
            yield from _dropped(sent, stored, f"{path}.{index}")
    elif isinstance(given, str) and isinstance(kept, str):
        yield from [path] if given.split() != kept.split() else []
    elif given != kept:
        yield path


def changed_input(method: Method, context: StudyContext, given: dict[str, Any]) -> StudyInput:
    start = method.load(context) or method.blank(context)
    try:
        data = method.input.from_import(_merged(start.answers(), given), [row.key for row in context.situations])
    except pydantic.ValidationError as error:
        refuse(dict(map(_fault, error.errors()[:MAX_DETAILS])))
    held_elsewhere = {name: getattr(start, name) for name in method.input.fields_with(NotStored)}
    cleaned = _through_form(method.form(None, context, data.replace(**held_elsewhere), []))
    for part, form in method.further_forms(context, start, cleaned).items():
        _through_form(form, f"input.{part}")
    for path in _dropped(given, cleaned.model_dump(warnings=False)):
        refuse(DOES_NOT_APPLY, path)
    return cleaned
