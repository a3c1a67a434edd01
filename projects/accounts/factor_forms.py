"""allauth's forms for the second factor, with grisk's words, look and lock-out."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from allauth.account import forms as account
from allauth.account.internal.flows.reauthentication import reauthenticate_by_password
from allauth.core import context
from allauth.mfa.base.forms import AuthenticateForm, ReauthenticateForm
from allauth.mfa.models import Authenticator
from allauth.mfa.totp.forms import ActivateTOTPForm
from allauth.mfa.totp.internal.auth import SECRET_SESSION_KEY
from allauth.mfa.webauthn import forms as webauthn
from django import forms
from django.db import transaction
from django.utils.translation import gettext_lazy as _

from projects.accounts import factors, limits, passkeys
from projects.accounts.forms import password_field, refusal_as_error
from projects.common.forms import ActionForm


class FirstCodeForm(ActionForm, ActivateTOTPForm):
    code = forms.CharField(
        label=_("Code"),
        help_text=_("Six digits."),
        max_length=40,
        widget=forms.TextInput({"autocomplete": "one-time-code", "inputmode": "numeric"}),
    )

    def __init__(self, **kwargs: Any) -> None:
        """allauth makes a new key each time the page opens, though the last one may have been scanned."""
        shown = context.request.session.get(SECRET_SESSION_KEY)
        super().__init__(**kwargs)
        if shown:
            self.secret = context.request.session[SECRET_SESSION_KEY] = shown

    def clean_code(self) -> str:
        self.cleaned_data["code"] = factors.as_stored(self.cleaned_data["code"])
        try:
            return super().clean_code()
        except forms.ValidationError:
            message = _("This code is not right. Enter the code that the app shows now, and check your phone's clock.")
            raise forms.ValidationError(message) from None


class CodeForm(ActionForm, AuthenticateForm):
    code = forms.CharField(
        label=_("Code"),
        help_text=_("The six digits that the app shows for grisk, or one of your recovery codes."),
        max_length=40,
        widget=forms.TextInput({"autocomplete": "one-time-code", "autocapitalize": "none", "spellcheck": "false"}),
    )

    def prepare(self) -> None:
        self.app_is_unreadable = factors.has_unreadable_app(self.user)
        if self.app_is_unreadable or not factors.of(self.user, factors.APP).exists():
            self.fields["code"].help_text = _("One of your recovery codes.")

    def clean_code(self) -> str:
        """Validate this outside a transaction, or a failure is rolled back and not counted."""
        with refusal_as_error():
            limits.CODES.count(self.user.pk)
        self.cleaned_data["code"] = factors.as_stored(self.cleaned_data["code"])
        with transaction.atomic():
            self.user.locked()  # Two requests with one code take turns.
            code = super().clean_code()
            if self.authenticator.type == factors.APP:
                factors.use_up_until(self.authenticator, code)
        limits.CODES.forget(self.user.pk)
        return code


class ConfirmingCodeForm(CodeForm, ReauthenticateForm):
    save = ReauthenticateForm.save


class ConfirmingPasswordForm(ActionForm, account.ReauthenticateForm):
    def prepare(self) -> None:
        self.fields["password"] = password_field()

    def save(self) -> None:
        reauthenticate_by_password(context.request)


@contextmanager
def _refusing_the_passkey() -> Iterator[None]:
    """allauth calls every fault a wrong code, and lets some malformed answers through as other errors."""
    try:
        yield
    except (forms.ValidationError, AttributeError, LookupError, TypeError, ValueError):
        raise forms.ValidationError(_("This passkey was not accepted. Try again, or choose another way.")) from None


class PasskeyForm(webauthn.AuthenticateWebAuthnForm):
    """A passkey cannot be guessed, so its tries are not counted."""

    def clean_credential(self) -> Authenticator:
        with _refusing_the_passkey():
            return super().clean_credential()

    def save(self) -> None:
        super().save()
        passkeys.tie_to_password(context.request, self.cleaned_data["credential"])


class ConfirmingPasskeyForm(PasskeyForm):
    reauthenticated = True


class PasskeyLoginForm(webauthn.LoginWebAuthnForm):
    def clean_credential(self) -> Authenticator:
        with _refusing_the_passkey():
            passkey = super().clean_credential()
        if passkeys.is_enough(passkey):
            return passkey
        if passkey.user.has_usable_password():
            raise forms.ValidationError(passkeys.USE_WITH_PASSWORD)
        raise forms.ValidationError(_("Log in through your organisation first. grisk then asks for your passkey."))


class PasskeyNameForm(ActionForm):
    name = forms.CharField(label=_("Name"), help_text=_("Such as the device that holds it."), max_length=60)


class NewPasskeyForm(PasskeyNameForm, webauthn.AddWebAuthnForm):
    passwordless = None
    # An empty answer is refused in clean(), since a hidden field has no place for an error.
    credential = forms.CharField(required=False, widget=forms.HiddenInput)

    def prepare(self) -> None:
        self.initial["name"] = _("Passkey %(number)s") % {"number": factors.of(self.user, factors.PASSKEY).count() + 1}

    def clean(self) -> dict[str, Any] | None:
        with _refusing_the_passkey():
            self.cleaned_data["credential"] = forms.JSONField().clean(self.cleaned_data.get("credential"))
            return super().clean()
