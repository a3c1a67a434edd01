from django.contrib.auth import login
from django.contrib.auth.decorators import login_not_required
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.urls import include, path
from django.utils.http import url_has_allowed_host_and_scheme
from django.views.decorators.http import require_POST

from grisk.demo.roles import ROLES
from projects.accounts.models import User
from projects.accounts.views import LoginView


@login_not_required
@require_POST
def enter(request: HttpRequest) -> HttpResponse:
    emails = [role.email for role in ROLES if role.key == request.POST.get("role")]
    login(request, get_object_or_404(User, email__in=emails))
    wanted = request.POST.get("next", "")
    return redirect(wanted if wanted.startswith("/") and url_has_allowed_host_and_scheme(wanted, None) else "start")


urlpatterns = [
    path("login/", LoginView.as_view(extra_context={"demo_roles": ROLES}), name="login"),
    path("demo/enter/", enter, name="demo_enter"),
    path("", include("grisk.urls")),
]
