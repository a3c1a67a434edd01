"""Adding and removing second factors. Recovery codes stand in the answer itself, since they are not stored."""

import base64
from collections.abc import Callable
from typing import Any

from allauth.account.internal.flows.reauthentication import did_recently_reauthenticate
from allauth.mfa.adapter import get_adapter
from allauth.mfa.totp.internal.flows import activate_totp
from allauth.mfa.webauthn.internal import auth as webauthn
from allauth.mfa.webauthn.internal.flows import add_authenticator, rename_authenticator
from django.contrib import messages
from django.contrib.auth import update_session_auth_hash
from django.db import transaction
from django.db.models import QuerySet
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils.http import urlencode
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache
from django.views.decorators.debug import sensitive_post_parameters

from projects.accounts import entering, factor_forms, factors, passkeys
from projects.accounts.models import Request
from projects.common.views import form_page, posted


def _show_codes(request: Request, next_url: str) -> HttpResponse:
    codes = factors.renew_recovery_codes(request.user)
    return render(request, "accounts/recovery_codes.html", {"codes": codes, "then": next_url})


def _after_proof(request: Request, act: Callable[[], HttpResponse], **page: Any) -> HttpResponse:
    """Act once the user has shown their second factor, or their password if they have no such factor."""
    user, data = request.user, posted(request)
    by_passkey = "credential" in request.POST
    form_class = factor_forms.ConfirmingCodeForm if factors.is_on(user) else factor_forms.ConfirmingPasswordForm
    form = form_class(user=user, data=None if by_passkey else data)
    passkey_form = factor_forms.ConfirmingPasskeyForm(user=user, data=data if by_passkey else None)
    if (answer := passkey_form if by_passkey else form).is_valid():
        answer.save()
        return act()
    if factors.of(user, factors.PASSKEY).exists():
        page["passkey_options"] = webauthn.begin_authentication(user)
    page |= {"form": form, "webauthn_form": passkey_form, "back": reverse("second_factor")}
    return render(request, "accounts/proof.html", page)


@never_cache
@sensitive_post_parameters()
def confirm(request: Request) -> HttpResponse:
    then = entering.local(request.GET.get("next", "")) or reverse("second_factor")
    title, intro = _("Confirm that it is you"), _("grisk asks this before you add an app or a passkey.")
    return _after_proof(request, lambda: redirect(then), title=title, intro=intro, submit=_("Confirm"))


def _confirm_first(request: Request) -> HttpResponse:
    return redirect(f"{reverse('second_factor_confirm')}?{urlencode({'next': request.get_full_path()})}")


def _added(request: Request, message: str) -> HttpResponse:
    """End the sessions that began without the new factor. The first factor comes with recovery codes."""
    user = request.user
    user.end_sessions()
    update_session_auth_hash(request, user)
    if not factors.of(user, factors.RECOVERY).exists():
        return _show_codes(request, entering.landing(user, request.GET.get("next", "")))
    messages.success(request, message)
    return redirect("second_factor")


@never_cache
def add_app(request: Request) -> HttpResponse:
    user, is_on = request.user, factors.is_on(request.user)
    if factors.of(user, factors.APP).exists():
        return redirect("second_factor")
    if is_on and not did_recently_reauthenticate(request):
        return _confirm_first(request)
    form = factor_forms.FirstCodeForm(user=user, data=posted(request))
    if form.is_valid():
        with transaction.atomic():
            if factors.of(user.locked(), factors.APP).exists():  # The form was sent twice.
                return redirect("second_factor")
            factors.use_up_until(activate_totp(request, form)[0], form.cleaned_data["code"])
            if not is_on:
                request.session[passkeys.UNPROVEN] = True
            return _added(request, _("The app is connected."))
    # The image is a data URL, so that the key is in no address that could be logged.
    image = get_adapter().build_totp_svg(get_adapter().build_totp_url(user, form.secret))
    context = {
        "form": form,
        "key": factors.in_fours(form.secret, " "),
        "qr_code": "data:image/svg+xml;base64," + base64.b64encode(image.encode()).decode(),
        "is_on": is_on,
        "is_missing": factors.is_missing(user),
    }
    return render(request, "accounts/second_factor_setup.html", context)


@never_cache
def add_passkey(request: Request) -> HttpResponse:
    user = request.user
    if not passkeys.are_possible(request):
        return redirect("second_factor")
    # A passkey can stand in for the password, so an unattended screen must not be enough to add one.
    if (factors.is_on(user) or user.has_usable_password()) and not did_recently_reauthenticate(request):
        return _confirm_first(request)
    form = factor_forms.NewPasskeyForm(user=user, data=posted(request))
    if form.is_valid():
        with transaction.atomic():
            passkey = add_authenticator(request, form.cleaned_data["name"], form.cleaned_data["credential"])[0]
            passkeys.tie_to_password(request, passkey)
            if user.has_usable_password() and not passkeys.is_enough(passkey):
                messages.info(request, passkeys.USE_WITH_PASSWORD)
            return _added(request, _("The passkey is added."))
    options = webauthn.begin_registration(user, passwordless=False)
    # A device that can keep the passkey should, so that it works without an address being typed.
    options["publicKey"]["authenticatorSelection"]["residentKey"] = "preferred"
    return render(request, "accounts/passkey_add.html", {"form": form, "passkey_options": options})


@never_cache
def second_factor(request: Request) -> HttpResponse:
    user = request.user
    if not factors.is_on(user):
        return add_app(request)
    context = {
        "has_app": factors.of(user, factors.APP).exists(),
        "app_is_unreadable": factors.has_unreadable_app(user),
        "passkeys": factors.of(user, factors.PASSKEY),
        "codes_left": factors.recovery_codes_left(user),
        "is_required": factors.is_required(user),
    }
    return render(request, "accounts/second_factor.html", context)


@never_cache
@sensitive_post_parameters()
def recovery_codes(request: Request) -> HttpResponse:
    back = reverse("second_factor")
    if not factors.is_on(request.user):
        return redirect(back)
    title, intro = _("Make new recovery codes"), _("Your old recovery codes then stop working.")
    return _after_proof(request, lambda: _show_codes(request, back), title=title, intro=intro, submit=title)


def _remove(request: Request, chosen: QuerySet, done: str, **page: Any) -> HttpResponse:
    def act() -> HttpResponse:
        factors.remove(request.user, chosen)
        update_session_auth_hash(request, request.user)
        messages.success(request, done)
        return redirect("second_factor")

    if factors.of(request.user, factors.APP, factors.PASSKEY).count() == 1:
        page["intro"] = _("This switches two-step verification off, and your recovery codes stop working.")
    return _after_proof(request, act, danger=True, **page)


@never_cache
@sensitive_post_parameters()
def remove_app(request: Request) -> HttpResponse:
    if not (app := factors.of(request.user, factors.APP)).exists():
        return redirect("second_factor")
    return _remove(
        request, app, _("The app is disconnected."), title=_("Disconnect the app?"), submit=_("Yes, disconnect")
    )


@never_cache
@sensitive_post_parameters()
def remove_passkey(request: Request, passkey_id: int) -> HttpResponse:
    chosen = factors.of(request.user, factors.PASSKEY).filter(pk=passkey_id)
    title = _("Remove the passkey “%(name)s”?") % {"name": get_object_or_404(chosen)}
    return _remove(request, chosen, _("The passkey is removed."), title=title, submit=_("Yes, remove"))


def rename_passkey(request: Request, passkey_id: int) -> HttpResponse:
    passkey = get_object_or_404(factors.of(request.user, factors.PASSKEY), pk=passkey_id)
    return form_page(
        request,
        factor_forms.PasskeyNameForm(posted(request), initial={"name": str(passkey)}),
        lambda form: rename_authenticator(request, passkey, form.cleaned_data["name"]),
        title=_("Rename the passkey"),
        back=reverse("second_factor"),
    )
