from typing import Any

from django.contrib import messages
from django.contrib.auth import update_session_auth_hash, views
from django.db import transaction
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _

from projects.accounts import entering, links, providers
from projects.accounts.forms import ChangePasswordForm, SetPasswordForm
from projects.accounts.models import Request
from projects.common.views import form_page, posted


class Invitation(views.PasswordResetConfirmView):
    form_class = SetPasswordForm
    template_name = "accounts/invitation.html"
    token_generator = links.INVITATION

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        provider = providers.for_address(self.user.email) if self.user else None
        return super().get_context_data(providers=[provider] if provider else [], **kwargs)

    def form_valid(self, form: Any) -> HttpResponse:
        with transaction.atomic():
            # Another region may have added the address since the link was checked.
            stored = form.user.locked()
            if stored.get_session_auth_hash() != form.user.get_session_auth_hash():
                return redirect(self.request.path)
            form.user = stored
            form.save()
        return entering.begin(self.request, stored)


class Reset(views.PasswordResetConfirmView):
    form_class = SetPasswordForm
    template_name = "accounts/invitation.html"
    token_generator = links.RESET
    extra_context = {"is_reset": True}

    def form_valid(self, form: Any) -> HttpResponse:
        """This logs nobody in, so a lock-out and the second factor hold as before."""
        form.save()
        messages.success(self.request, _("Your password is changed. Log in with the new one."))
        return redirect("login")


def change_password(request: Request) -> HttpResponse:
    title = _("Change your password")
    if not request.user.has_usable_password():
        return render(request, "accounts/no_password.html", {"title": title})
    return form_page(
        request,
        ChangePasswordForm(request, request.user, posted(request)),
        lambda form: update_session_auth_hash(request, form.save()),
        title=title,
        back=reverse("start"),
    )
