from collections.abc import Iterator
from contextlib import contextmanager
from datetime import date
from typing import Any

from django import forms
from django.contrib.auth import forms as auth
from django.http import HttpRequest, QueryDict
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from projects.accounts import limits, totp
from projects.accounts.models import Token, User
from projects.common.errors import Refused
from projects.common.forms import ActionForm, BaseForm, ModelForm

PASSWORD_HINT = _("At least 10 characters. Not only digits, and not a common password.")


@contextmanager
def _refusal_as_error() -> Iterator[None]:
    try:
        yield
    except Refused as refusal:
        raise forms.ValidationError(str(refusal)) from refusal


class LoginForm(BaseForm, auth.AuthenticationForm):
    guarded = False
    error_messages = auth.AuthenticationForm.error_messages | {
        "invalid_login": _("The e-mail address or the password is not right.")
    }

    username = forms.EmailField(label=_("E-mail address"), widget=forms.EmailInput({"autocomplete": "username"}))

    def clean(self) -> dict[str, Any]:
        assert self.request
        if self.errors:
            return self.cleaned_data
        with _refusal_as_error():
            limits.count_password(self.request, self.cleaned_data["username"])
        return super().clean()

    def confirm_login_allowed(self, user: Any) -> None:
        """Django calls this once the password is found right."""
        assert self.request
        limits.forget_passwords(self.request, user.email)
        if not user.has_access:
            raise forms.ValidationError(
                _("You are no longer a member of any region. Ask the administrator of your safety region.")
            )


class AddressForm(ActionForm):
    email = forms.EmailField(
        label=_("E-mail address"), max_length=254, widget=forms.EmailInput({"autocomplete": "username"})
    )


class FirstCodeForm(ActionForm):
    code = forms.CharField(
        label=_("Code"),
        help_text=_("Six digits."),
        max_length=40,
        widget=forms.TextInput({"autocomplete": "one-time-code", "inputmode": "numeric"}),
    )


class CodeForm(ActionForm):
    code = forms.CharField(
        label=_("Code"),
        help_text=_("The six digits that the app shows for grisk, or one of your recovery codes."),
        max_length=40,
        widget=forms.TextInput({"autocomplete": "one-time-code", "autocapitalize": "none", "spellcheck": "false"}),
    )

    def __init__(self, user: User, data: QueryDict | None) -> None:
        super().__init__(data)
        self.user = user

    def clean_code(self) -> None:
        with _refusal_as_error():
            totp.check(self.user, self.cleaned_data["code"])


class NewPassword(BaseForm):
    guarded = False

    def prepare(self) -> None:
        self.fields["new_password1"].help_text = PASSWORD_HINT
        self.fields["new_password2"].help_text = ""


class SetPasswordForm(NewPassword, auth.SetPasswordForm):
    pass


class ChangePasswordForm(NewPassword, auth.PasswordChangeForm):
    user: User

    def __init__(self, request: HttpRequest, user: User, data: QueryDict | None) -> None:
        super().__init__(user, data)
        self.request = request

    def clean_old_password(self) -> str:
        """An unattended screen must not be a place to guess without limit."""
        with _refusal_as_error():
            limits.count_password(self.request, self.user.email)
        password = super().clean_old_password()
        limits.forget_passwords(self.request, self.user.email)
        return password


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
