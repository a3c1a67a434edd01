from typing import Any

from django.contrib.auth import update_session_auth_hash, views
from django.http import HttpResponse
from django.urls import reverse
from django.utils.translation import gettext as _

from projects.accounts.forms import ChangePasswordForm, LoginForm
from projects.accounts.models import Request, User
from projects.common.views import form_page, posted


class LoginView(views.LoginView):
    form_class = LoginForm
    template_name = "accounts/login.html"

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        return super().get_context_data(needs_setup=not User.objects.exists(), **kwargs)


def change_password(request: Request) -> HttpResponse:
    return form_page(
        request,
        ChangePasswordForm(request.user, posted(request)),
        lambda form: update_session_auth_hash(request, form.save()),
        title=_("Change your password"),
        back=reverse("start"),
    )
