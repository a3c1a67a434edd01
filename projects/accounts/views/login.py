"""Logging in with a password and then a second factor, or with a passkey alone."""

from typing import Any

from allauth.account.internal.stagekit import get_pending_stage
from allauth.account.models import Login
from allauth.account.utils import get_next_redirect_url
from allauth.account.views import LoginView
from allauth.mfa.base.views import AuthenticateView
from allauth.mfa.webauthn.internal.flows import perform_passwordless_login
from allauth.mfa.webauthn.views import LoginWebAuthnView
from django.contrib import messages
from django.contrib.auth.decorators import login_not_required
from django.http import HttpRequest, HttpResponse
from django.urls import reverse
from django.utils.translation import gettext as _
from django.views.decorators.debug import sensitive_post_parameters

from projects.accounts import entering, factors, limits, providers, rates
from projects.accounts.factor_forms import CodeForm, PasskeyForm, PasskeyLoginForm
from projects.accounts.forms import LoginForm
from projects.accounts.models import User

PASSKEY_LOGINS_PER_MINUTE = 300  # The limit is for one IP address. Each try stores a session.


class PasswordLogin(LoginView):
    form_class = LoginForm
    template_name = "accounts/login.html"

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        next_url = self.get_next_url() or ""
        return super().get_context_data(
            next=next_url,
            needs_setup=not User.objects.exists(),
            has_unsent=next_url.startswith("/unsent/"),
            providers=providers.configured(),
            **kwargs,
        )


@login_not_required
def login(request: HttpRequest, **context: object) -> HttpResponse:
    return PasswordLogin.as_view(extra_context=context)(request)


class SecondStep(AuthenticateView):
    form_class, webauthn_form_class = CodeForm, PasskeyForm
    template_name = "accounts/proof.html"

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        page = super().get_context_data(**kwargs) | {"submit": _("Log in"), "back": reverse("login")}
        if factors.of(self.stage.login.user, factors.PASSKEY).exists():
            page |= {"title": _("Confirm that it is you"), "intro": _("Your account has two-step verification.")}
            return page | {"passkey_options": page["js_data"]["request_options"]}
        intro = _("Your account has two-step verification. Open the authenticator app on your phone.")
        return page | {"title": _("Enter your code"), "intro": intro}

    def form_valid(self, form: CodeForm | PasskeyForm) -> HttpResponse:
        if factors.recovery_codes_left(self.stage.login.user) <= 2:
            message = _("Your recovery codes are running out. Make new ones under Two-step verification.")
            messages.warning(self.request, message)
        return super().form_valid(form)


@login_not_required
@sensitive_post_parameters()
def second_step(request: HttpRequest) -> HttpResponse:
    if not (request.user.is_authenticated or get_pending_stage(request)):
        return entering.back_to_login(request, _("Logging in took too long, or began in another browser. Try again."))
    return SecondStep.as_view()(request)


class PasskeyLogin(LoginWebAuthnView):
    """allauth's own view forgets which page was wanted."""

    form_class = PasskeyLoginForm

    def get(self, request: HttpRequest) -> HttpResponse:
        if rates.seconds_to_wait(f"passkey {limits.ip_address(request)}", PASSKEY_LOGINS_PER_MINUTE):
            return HttpResponse(status=429)
        return super().get(request)

    def form_valid(self, form: PasskeyLoginForm) -> HttpResponse:
        passkey = form.cleaned_data["credential"]
        login = Login(user=passkey.user, redirect_url=get_next_redirect_url(self.request))
        return perform_passwordless_login(self.request, passkey, login)

    def form_invalid(self, form: PasskeyLoginForm) -> HttpResponse:
        next_url = get_next_redirect_url(self.request) or ""
        return entering.back_to_login(self.request, form.errors["credential"][0], next_url)
