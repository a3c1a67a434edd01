from typing import cast

from django import forms
from django.http import QueryDict
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from projects.common.forms import ActionForm, Form, ModelForm
from projects.reports import logos
from projects.reports.checklist.items import Item
from projects.reports.models import Edition, Justification, OptionalChapter, ReportSettings


class JustificationForm(ModelForm):
    marks_optional = False

    class Meta:
        model = Justification
        fields = ["reasoning", "chosen", "conclusion"]
        widgets = {
            "chosen": forms.RadioSelect,
            "reasoning": forms.Textarea({"rows": 14}),
            "conclusion": forms.Textarea({"rows": 5}),
        }
        help_texts = {
            "reasoning": _(
                "Why is the decision needed? How do you weigh the level and the change of the group risk? What is "
                "done with the fire service's advice? You need not repeat your answers in the checklist."
            ),
            "chosen": _("The situation that the decision makes possible."),
            "conclusion": _(
                "Does the competent authority find the group risk justified? This also stands in the summary."
            ),
        }

    def prepare(self) -> None:
        chosen = cast(forms.ModelChoiceField, self.fields["chosen"])
        chosen.empty_label = None
        chosen.queryset = self.instance.project.situations.all()


class AnswerForm(Form):
    text = forms.CharField(label=_("Your answer"), required=False, widget=forms.Textarea({"rows": 9}))

    def __init__(self, data: QueryDict | None, item: Item) -> None:
        self.item = item
        super().__init__(data, initial={"text": item.answer})

    def prepare(self) -> None:
        field, draft = self.fields["text"], self.item.draft
        field.help_text = self.item.prompt
        if draft.suffices or draft.step:
            field.label = gettext("Your addition")
        if draft.suffices and not draft.step:
            field.help_text = gettext("Check that the map is complete. You can add your own words.")
        # An answer that finalising needs is not marked as optional, yet it can be saved empty.
        field.required = not (self.is_bound or draft.suffices or draft.step or self.item.is_short_cut)


class SettingsForm(Form):
    edition = forms.ChoiceField(
        label=_("What do you want to print?"),
        choices=Edition.choices,
        widget=forms.RadioSelect,
        help_text=_(
            "The draft and the download buttons follow this choice. A finalised version always holds all three."
        ),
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


class FinaliseForm(ActionForm):
    read = forms.BooleanField(label=_("I have read the draft and want to finalise it"))
