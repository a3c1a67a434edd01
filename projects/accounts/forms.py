from collections.abc import Iterator
from contextlib import contextmanager
from datetime import date

from allauth.account import forms as account
from django import forms
from django.contrib.auth import forms as auth
from django.http import HttpRequest, HttpResponse, QueryDict
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from projects.accounts import entering, limits
from projects.accounts.models import Token, User
from projects.common.errors import Refused
from projects.common.forms import ActionForm, BaseForm, ModelForm

PASSWORD_HINT = _("At least 10 characters. Not only digits, and not a common password.")


@contextmanager
def refusal_as_error() -> Iterator[None]:
    try:
        yield
    except Refused as refusal:
        raise forms.ValidationError(str(refusal)) from refusal


def password_field() -> forms.CharField:
    widget = forms.PasswordInput({"autocomplete": "current-password"})
    return forms.CharField(label=_("Password"), strip=False, widget=widget)


class LoginForm(BaseForm, account.LoginForm):
    guarded = False

    def prepare(self) -> None:
        widget = forms.EmailInput({"autocomplete": "username"})
        self.fields = {
            "login": forms.EmailField(label=_("E-mail address"), widget=widget),
            "password": password_field(),
        }

    def add_prefix(self, field_name: str) -> str:
        """Password managers know the address by this name."""
        return "username" if field_name == "login" else field_name

    def login(self, request: HttpRequest, redirect_url: str | None = None) -> HttpResponse:
        """allauth's own would let activity extend the session."""
        return entering.begin(request, self.user, redirect_url or "")


class AddressForm(ActionForm):
    email = forms.EmailField(
        label=_("E-mail address"), max_length=254, widget=forms.EmailInput({"autocomplete": "username"})
    )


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
        with refusal_as_error():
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
