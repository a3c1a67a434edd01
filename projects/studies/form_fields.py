"""Form fields that take their limits from a field of a study's model."""

from typing import Any, TypeVar

from django import forms

from calculations.checks import Between, rules_of
from projects.common.quantities import NumberField, Quantity
from projects.studies.input_types import Text
from projects.studies.inputs import StudyModel

T = TypeVar("T")


def _rule(model: type[StudyModel], name: str, kind: type[T]) -> T:
    """The last rule counts, since a study may narrow the range of its calculation."""
    return [rule for rule in rules_of(model)[name] if isinstance(rule, kind)][-1]


def number_field(model: type[StudyModel], name: str, quantity: Quantity, **options: Any) -> NumberField:
    """The quantity gives the unit, and how people write the number."""
    limits = _rule(model, name, Between)
    options.setdefault("required", model.model_fields[name].default is not None)
    return NumberField(quantity.between(limits.low, limits.high), **options)


def text_field(model: type[StudyModel], name: str, **options: Any) -> forms.CharField:
    limits = _rule(model, name, Text)
    return forms.CharField(max_length=limits.max_length, **{"required": not limits.blank} | options)
