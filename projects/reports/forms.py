from typing import cast

from django import forms
from django.utils.translation import gettext_lazy as _

from projects.common.forms import ActionForm, ModelForm
from projects.reports.models import Justification


class JustificationForm(ModelForm):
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
                "Why is the plan needed here? How do you weigh the level and the change of the group risk? What is "
                "done with the fire service's advice? Which measures are taken or left, and how are they secured?"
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


class FinaliseForm(ActionForm):
    read = forms.BooleanField(label=_("I have read the draft and want to finalise it"))
