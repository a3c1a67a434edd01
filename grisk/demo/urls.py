from django.conf import settings
from django.contrib import messages
from django.contrib.auth.decorators import login_not_required
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.urls import include, path
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from grisk.demo.roles import ROLES
from projects.accounts import entering
from projects.accounts.models import User
from projects.accounts.views import login


def _holds_only_the_demo() -> bool:
    """Every real installation has a superuser and the demo has none, so real data copied here stays closed too."""
    return settings.GRISK_DEMO and not User.objects.filter(is_superuser=True).exists()


@login_not_required
def demo_login(request: HttpRequest) -> HttpResponse:
    return login.login(request, demo_roles=ROLES if _holds_only_the_demo() else ())


@login_not_required
@require_POST
def enter(request: HttpRequest) -> HttpResponse:
    emails = [role.email for role in ROLES if role.key == request.POST.get("role")]
    if not (emails and _holds_only_the_demo()):
        raise Http404
    user = User.objects.with_access().filter(email__in=emails).first()
    if user is None:
        messages.error(request, _("This role was removed from the region. “grisk demo --reset” brings it back."))
        return redirect("login")
    return entering.finish(request, user, request.POST.get("next", ""))


urlpatterns = [
    path("login/", demo_login, name="login"),
    path("demo/enter/", enter, name="demo_enter"),
    path("", include("grisk.urls")),
]
