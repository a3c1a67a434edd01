"""JSON goes through the forms of the pages, so that each rule is written once."""

from collections.abc import Mapping
from typing import Any, TypeVar

from django.core.exceptions import NON_FIELD_ERRORS
from django.utils.translation import gettext as _

from grisk.api.fields import refuse
from projects.common.forms import BaseForm

F = TypeVar("F", bound=BaseForm)


def filled(form: F, given: Mapping[str, Any], names: Mapping[str, str] | None = None) -> F:
    """Validate an unbound form as if a user changed only what is `given`.

    `names` maps a name in the JSON to the form's, where they differ. Numbers go in as floats, which a number field
    takes exactly in either language.
    """
    names = names or {}
    answers = {names.get(name, name): value for name, value in given.items()}
    stored = {name: form[name].value() for name in form.fields}
    form.data, form.is_bound, form.guarded = stored | answers, True, False
    form.full_clean()
    faults = {name: [str(message) for message in errors] for name, errors in form.errors.items()}
    for name, value in answers.items():
        if not faults and value not in (None, "", []) and _is_passed_over(form, name, value):
            faults[name] = [_("This does not apply here, given the other answers. Leave it out.")]
    if faults:
        outside = {inner: outer for outer, inner in names.items()}
        refuse({"" if name == NON_FIELD_ERRORS else outside.get(name, name): x for name, x in faults.items()})
    return form


def _is_passed_over(form: BaseForm, name: str, value: Any) -> bool:
    """A page hides such a field. Here the caller would think that it was saved."""
    if name not in form.fields:
        return True
    if name not in form.asked_when:
        return False
    other, answers = form.asked_when[name]
    return str(form.cleaned_data.get(other)) not in answers and form.cleaned_data.get(name) != value
