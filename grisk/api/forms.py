"""JSON goes through the forms of the pages, so that each rule is written once."""

from collections.abc import Mapping
from typing import Any, TypeVar

from django.core.exceptions import NON_FIELD_ERRORS

from grisk.api.fields import DOES_NOT_APPLY, refuse
from projects.common.forms import BaseForm

F = TypeVar("F", bound=BaseForm)


def validated(form: F, data: Mapping[str, Any], names: Mapping[str, str] | None = None) -> F:
    """Validate an unbound form as if a user changed only the fields in `data`.

    `names` maps a name in the JSON to the form's, where they differ. Numbers go in as floats, which a number field
    takes exactly in either language.
    """
    names = names or {}
    answers = {names.get(name, name): value for name, value in data.items()}
    stored = {name: form[name].value() for name in form.fields}
    form.data, form.is_bound, form.guarded = stored | answers, True, False
    form.full_clean()
    errors = {name: [str(message) for message in messages] for name, messages in form.errors.items()}
    for name, value in answers.items():
        if not errors and value not in (None, "", []) and _is_ignored(form, name, value):
            errors[name] = [str(DOES_NOT_APPLY)]
    if errors:
        json_names = {NON_FIELD_ERRORS: ""} | {form_name: json_name for json_name, form_name in names.items()}
        refuse({json_names.get(name, name): messages for name, messages in errors.items()})
    return form


def _is_ignored(form: BaseForm, name: str, value: Any) -> bool:
    """Tell whether the form drops this value. A page hides such a field, but a caller would think it saved."""
    if name not in form.fields:
        return True
    if name not in form.asked_when:
        return False
    deciding_field, answers = form.asked_when[name]
    return str(form.cleaned_data.get(deciding_field)) not in answers and form.cleaned_data.get(name) != value
