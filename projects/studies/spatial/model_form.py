"""The fields with which the plan or an alternative changes the input of a source's model."""

from dataclasses import replace

from django import forms
from django.utils.translation import gettext as _

from calculations.source_models.inputs import SourceModel
from projects.common.quantities import FACTOR, PER_YEAR, PERCENT
from projects.dossiers.models import Situation
from projects.studies.form_fields import number_field
from projects.studies.spatial.inputs import ModelChanges
from projects.studies.spatial.modelled import change_labels, changeable

_QUANTITIES = {"traffic_percent": PERCENT, "pressure_bar": replace(FACTOR, typed_units="bar"), "frequency": PER_YEAR}


def field_name(situation: Situation, name: str) -> str:
    return f"{name}_{situation.key}"


def change_fields(model: SourceModel, situation: Situation, changes: ModelChanges) -> dict[str, forms.Field]:
    fields: dict[str, forms.Field] = {}
    for name in changeable(model):
        options = {"label": change_labels()[name], "initial": getattr(changes, name), "required": False}
        if name in _QUANTITIES:
            fields[field_name(situation, name)] = number_field(ModelChanges, name, _QUANTITIES[name], **options)
        else:
            choices = [("", _("Unchanged")), ("True", _("Yes")), ("False", _("No"))]
            fields[field_name(situation, name)] = forms.TypedChoiceField(
                choices=choices, coerce="True".__eq__, empty_value=None, **options
            )
    return fields
