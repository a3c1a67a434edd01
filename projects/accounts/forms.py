from datetime import date

from django import forms
from django.contrib.auth import forms as auth
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from projects.accounts.models import Token
from projects.common.forms import BaseForm, ModelForm

PASSWORD_HINT = _("At least 10 characters. Not only digits, and not a common password.")


class LoginForm(BaseForm, auth.AuthenticationForm):
    guarded = False
    error_messages = auth.AuthenticationForm.error_messages | {
        "invalid_login": _("The e-mail address or the password is not right.")
    }

    username = forms.EmailField(label=_("E-mail address"), widget=forms.EmailInput({"autocomplete": "username"}))


class NewPassword(BaseForm):
    guarded = False

    def prepare(self) -> None:
        self.fields["new_password1"].help_text = PASSWORD_HINT
        self.fields["new_password2"].help_text = ""


class SetPasswordForm(NewPassword, auth.SetPasswordForm):
    pass


class ChangePasswordForm(NewPassword, auth.PasswordChangeForm):
    pass


class TokenForm(ModelForm):
    class Meta:
        model = Token
        fields = ["name", "last_day"]
        widgets = {"last_day": forms.DateInput({"type": "date"}, "%Y-%m-%d")}
        help_texts = {
            "name": _("Such as the program that will use it."),
            "last_day": _("Without a date, the token works until you revoke it."),
        }

    def clean_last_day(self) -> date | None:
        day = self.cleaned_data["last_day"]
        if day and day < timezone.localdate():
            raise forms.ValidationError(_("Choose today or a later day."))
        return day
