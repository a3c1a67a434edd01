"""Switching the second factor on and off. Recovery codes stand in the answer itself, since they are not stored."""

from django.contrib.auth import update_session_auth_hash
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache

from projects.accounts import entering, totp
from projects.accounts.forms import CodeForm, FirstCodeForm
from projects.accounts.models import Request, SecondFactor
from projects.common.errors import Refused
from projects.common.views import form_page, posted


def _show_codes(request: Request, codes: list[str], next_url: str) -> HttpResponse:
    return render(request, "accounts/recovery_codes.html", {"codes": codes, "then": next_url})


def _set_up(request: Request) -> HttpResponse:
    user, form = request.user, FirstCodeForm(posted(request))
    key = request.session.setdefault("totp_key", totp.new_key())
    if form.is_valid():
        try:
            codes = totp.switch_on(user, key, form.cleaned_data["code"])
        except Refused as refusal:
            form.add_error("code", str(refusal))
        else:
            del request.session["totp_key"]
            update_session_auth_hash(request, user)
            return _show_codes(request, codes, entering.landing(user, request.GET.get("next", "")))
    context = {
        "form": form,
        "key": totp.in_fours(key, " "),
        "qr_code": totp.qr_code(user, key),
        "is_required": totp.is_required(user),
    }
    return render(request, "accounts/second_factor_setup.html", context)


@never_cache
def second_factor(request: Request) -> HttpResponse:
    factor = SecondFactor.objects.filter(user=request.user).first()
    if factor is None:
        return _set_up(request)
    context = {"codes_left": len(factor.recovery_digests), "is_required": totp.is_required(request.user)}
    return render(request, "accounts/second_factor.html", context)


@never_cache
def recovery_codes(request: Request) -> HttpResponse:
    back = reverse("second_factor")
    if not totp.is_on(request.user):
        return redirect(back)
    form = CodeForm(request.user, posted(request))
    if form.is_valid():
        return _show_codes(request, totp.renew_recovery_codes(request.user), back)
    title, intro = _("Make new recovery codes"), _("Your old recovery codes then stop working.")
    context = {"form": form, "title": title, "intro": intro, "submit": title, "back": back}
    return render(request, "form_page.html", context)


def switch_off(request: Request) -> HttpResponse:
    back = reverse("second_factor")
    if not totp.is_on(request.user):
        return redirect(back)

    def save(form: CodeForm) -> None:
        totp.switch_off(request.user)
        update_session_auth_hash(request, request.user)

    return form_page(
        request,
        CodeForm(request.user, posted(request)),
        save,
        title=_("Disconnect the app?"),
        intro=_("Its codes and your recovery codes stop working. You can then connect another app or phone."),
        submit=_("Yes, disconnect"),
        done=_("The app is disconnected."),
        danger=True,
        back=back,
    )
