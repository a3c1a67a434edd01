from typing import Any

from django import forms
from django.core.exceptions import ValidationError
from django.utils.translation import gettext_lazy as _

from projects.common.files.limits import too_large
from projects.common.files.results import MAX_FILE_BYTES, File
from projects.common.forms import ActionForm
from projects.dossiers.models import Project

MAX_NAME: Any = Project._meta.get_field("name").max_length


class CopyForm(ActionForm):
    name = forms.CharField(label=_("Name of the copy"), max_length=MAX_NAME)


class ImportForm(ActionForm):
    file = forms.FileField(label=_("Project file"), help_text=_("The zip file that “Export” gave."))

    def prepare(self) -> None:
        limit = {"data-max-bytes": MAX_FILE_BYTES, "data-too-large": too_large()}
        self.fields["file"].widget.attrs |= {"accept": ".zip", **limit}

    def clean_file(self) -> File:
        given = self.cleaned_data["file"]
        if given.size > MAX_FILE_BYTES:
            raise ValidationError(too_large())
        return File(given.name, given.read())
