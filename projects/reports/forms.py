from typing import cast

from django import forms
from django.http import QueryDict
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from projects.common.forms import ActionForm, Form, ModelForm
from projects.reports import logos
from projects.reports.models import DesignationChoice, Edition, Justification, OptionalChapter, ReportSettings


class JustificationForm(ModelForm):
    class Meta:
        model = Justification
        fields = ["reasoning", "chosen", "conclusion", "uses_drafts"]

    def prepare(self) -> None:
        cast(forms.ModelChoiceField, self.fields["chosen"]).queryset = self.instance.project.situations.all()


class AnswerForm(Form):
    text = forms.CharField(required=False, widget=forms.Textarea)


class DesignationForm(ModelForm):
    class Meta:
        model = DesignationChoice
        fields = ["extent", "distance", "reason"]


class MeasureChoiceForm(Form):
    is_taken = forms.BooleanField(required=False)
    reason = forms.CharField(widget=forms.Textarea)
    asked_when = {"reason": ("is_taken", ["False"])}


class SettingsForm(Form):
    edition = forms.ChoiceField(
        label=_("What do you want to print?"),
        choices=Edition.choices,
        widget=forms.RadioSelect,
        help_text=_("The draft follows this choice. A finalised version always holds every edition."),
    )
    chapters = forms.MultipleChoiceField(
        label=_("Extra chapters in the full report"),
        choices=OptionalChapter.choices,
        widget=forms.CheckboxSelectMultiple,
        required=False,
        help_text=_(
            "With these a reader can check the figures. The report names those that you leave out, and a finalised "
            "version keeps your choice. What the justification needs is always in it."
        ),
    )

    def __init__(self, data: QueryDict | None, stored: ReportSettings) -> None:
        chapters = [key for key in OptionalChapter.values if key not in stored.left_out]
        super().__init__(data, initial={"edition": stored.edition, "chapters": chapters})

    @property
    def left_out(self) -> set[str]:
        return set(OptionalChapter.values) - set(self.cleaned_data["chapters"])


class LogoForm(ActionForm):
    file = forms.FileField(label=_("File"), widget=forms.FileInput({"accept": "image/png,image/jpeg"}))

    def prepare(self) -> None:
        field = self.fields["file"]
        field.help_text = gettext("PNG or JPEG, of at most %(limit)s MB.") % {"limit": logos.MAX_MEGABYTES}
        field.widget.attrs |= {"data-max-bytes": logos.MAX_BYTES, "data-too-large": logos.file_too_large()}
