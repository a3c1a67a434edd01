"""Every form in grisk has sections, fields that depend on an answer, and a guard against overwriting."""

import json
import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cache
from typing import Any

from django import forms
from django.core.exceptions import ValidationError
from django.core.validators import MaxLengthValidator
from django.db import models
from django.forms.renderers import Jinja2, TemplatesSetting
from django.utils.translation import gettext as _

from projects.common.descriptions import LabelledPairs, checksum, yes_no
from projects.common.formats import NOTHING
from projects.common.quantities import NumberField

MAX_TEXT_LENGTH = 20_000
_widget_template = cache(Jinja2().get_template)


class Renderer(TemplatesSetting):
    form_template_name = "forms/form.html"

    def get_template(self, template_name: str) -> Any:
        """Django ships its widgets for Jinja too, which renders a long form in half the time."""
        is_widget = template_name.startswith("django/forms/widgets/")
        return _widget_template(template_name) if is_widget else super().get_template(template_name)


@dataclass(frozen=True)
class Section:
    title: object
    fields: Sequence[str]
    intro: object = ""
    rows: str = ""  # This names a list of rows in a RowsForm.


class BaseForm(forms.BaseForm):
    sections: Sequence[Section] = ()
    # This maps a field to another field, and the answers to that one for which it is asked.
    asked_when: Mapping[str, tuple[str, Sequence[str]]] = {}
    # These fields may stay empty in the database, but not when they are asked.
    needed_when_asked: Sequence[str] = ()
    # A guarded form notices that somebody else saved it in the meantime.
    guarded = True
    # This is off where answers can wait, but are needed in the end.
    marks_optional = True

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        kwargs.setdefault("label_suffix", "")
        super().__init__(*args, **kwargs)
        self.saved_meanwhile: LabelledPairs = []
        self.prepare()
        if isinstance(self, forms.ModelForm) and self.instance._state.adding:
            self.guarded = False
        for name, field in self.fields.items():
            self._adjust_field(name, field)
        # This is taken now, because validating a model form changes its instance.
        self.seen = checksum(self._stored()) if self.guarded else ""

    def prepare(self) -> None:
        """Add, drop or adjust fields."""

    def _stored(self) -> object:
        return {name: _plain(self[name].initial) for name in self.fields}

    def _stored_differences(self) -> LabelledPairs:
        return [(self.label_of(name), _shown(self.fields[name], self[name].initial)) for name in self.changed_data]

    def label_of(self, name: str) -> str:
        return str(self[name].label)

    def problems(self) -> LabelledPairs:
        """Give each error of a field, as its name and a text that starts with its label."""
        return [(field.name, f"{self.label_of(field.name)}: {error}") for field in self for error in field.errors]

    def _adjust_field(self, name: str, field: forms.Field) -> None:
        if name in self.needed_when_asked:
            field.required = True
        if isinstance(field.widget, forms.Textarea):
            if field.widget.attrs["rows"] == "10":
                field.widget.attrs["rows"] = 4
            if isinstance(field, forms.CharField) and field.max_length is None:
                field.validators = [*field.validators, MaxLengthValidator(MAX_TEXT_LENGTH)]
        # A browser would cut a pasted text off without a word.
        field.widget.attrs.pop("maxlength", None)
        if isinstance(field.widget, forms.RadioSelect) and type(field) is forms.TypedChoiceField:
            field.choices = [choice for choice in field.widget.choices if choice[0] != ""]

    def _clean_fields(self) -> None:
        super()._clean_fields()  # type: ignore[misc]
        for name, value in self.cleaned_data.items():
            if isinstance(value, str) and not isinstance(self.fields[name].widget, forms.PasswordInput):
                self.cleaned_data[name] = _tidy(value, isinstance(self.fields[name].widget, forms.Textarea))
        for name, (other, answers) in self.asked_when.items():
            if name in self.fields and str(self.cleaned_data.get(other)) not in answers:
                self.errors.pop(name, None)
                self.cleaned_data[name] = self._not_asked(name)
        self._check_conflict()

    def _not_asked(self, name: str) -> Any:
        return getattr(self.fields[name], "empty_value", None)

    def _check_conflict(self) -> None:
        """The answer carries the present `seen`, so saving a second time is a choice to overwrite."""
        if self.guarded and self.data.get("seen") != self.seen:
            self.saved_meanwhile = self._stored_differences()
            if self.saved_meanwhile:
                message = _(
                    "Somebody saved this form after you opened it, so your version has not been saved yet. "
                    "Compare it with theirs below, and save again to replace it."
                )
                self.add_error(None, ValidationError(message, "conflict"))

    def _laid_out(self, names: Sequence[str]) -> list[dict[str, Any]]:
        return [
            _for_template(self[name]) | {"when": json.dumps(self.asked_when[name]) if name in self.asked_when else ""}
            for name in names
            if name in self.fields
        ]

    def layout(self) -> Iterator[dict[str, Any]]:
        for section in self.sections or [Section("", [field.name for field in self.visible_fields()])]:
            if (fields := self._laid_out(section.fields)) or section.rows:
                yield {"title": section.title, "intro": section.intro, "fields": fields, "rows": section.rows}

    def ambiguity_notes(self) -> list[str]:
        """Say how each number that could mean two things was read."""
        notes = []
        for name in self.changed_data:
            field, text = self.fields[name], str(self[name].data)
            value = self.cleaned_data.get(name)
            if isinstance(field, NumberField) and value is not None and field.quantity.read(text.strip()).ambiguous:
                plain = str(int(value)) if value % 1 == 0 else field.prepare_value(value)
                shown = {"label": self.label_of(name), "text": text, "value": plain}
                notes.append(_("%(label)s: “%(text)s” was read as %(value)s.") % shown)
        return notes


class Form(BaseForm, forms.Form):
    pass


class ModelForm(BaseForm, forms.ModelForm):
    pass


class LinesField(forms.Field):
    """This field holds numbers typed in lines. Other spacing is no change."""

    def has_changed(self, initial: Any, data: Any) -> bool:
        return (self.prepare_value(initial) or "").split() != (data or "").split()


class ActionForm(Form):
    """This form is for a step that overwrites nothing, such as a confirmation."""

    guarded = False


def _for_template(field: forms.BoundField) -> dict[str, Any]:
    """A template finds a key much faster than an attribute, which tells in a form of fifty fields."""
    quantity = getattr(field.field, "quantity", None)
    return {
        "field": field,
        "widget": field.as_widget(),
        "id": field.id_for_label,
        "label": field.label,
        "hint": field.help_text,
        "errors": field.errors,
        "is_group": field.use_fieldset,
        "is_checkbox": field.widget_type == "checkbox",
        "is_optional": not field.field.required and getattr(field.form, "marks_optional", True),
        "quantity": quantity,
        "is_money": quantity and quantity.is_money,
        "unit": quantity and quantity.unit,
        "offers": getattr(field.field, "offers", ()),
    }


def _tidy(text: str, multiline: bool) -> str:
    text = re.sub(r"[\x01-\x08\x0e-\x1f\x7f-\x9f]", "", re.sub(r"\r\n?|[\x0b\x0c\u2028\u2029]", "\n", text))
    return text if multiline else " ".join(text.split())


def _plain(value: Any) -> Any:
    if isinstance(value, list | tuple):
        return [_plain(item) for item in value]
    return value.pk if isinstance(value, models.Model) else value


def _shown(field: forms.Field, value: Any) -> str:
    if isinstance(field, forms.BooleanField):
        return yes_no(value)
    if isinstance(field, forms.ChoiceField):
        chosen = {str(item) for item in _plain(value if isinstance(value, list | tuple) else [value])}
        options = (option for _name, group, _index in field.widget.optgroups("", sorted(chosen)) for option in group)
        return ", ".join(str(option["label"]) for option in options if option["selected"]) or NOTHING
    return NOTHING if value in field.empty_values else str(field.prepare_value(value))
