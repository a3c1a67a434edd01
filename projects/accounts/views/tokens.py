from django.http import HttpResponse
from django.shortcuts import get_object_or_404, render
from django.urls import reverse
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache

from projects.accounts.forms import TokenForm
from projects.accounts.models import Request, Token
from projects.accounts.tokens import issue
from projects.common.errors import Refused
from projects.common.views import confirm_page, posted


@never_cache
def tokens(request: Request) -> HttpResponse:
    """A new token stands in the answer to the form itself: a redirect would have to store it."""
    form, secret = TokenForm(posted(request), instance=Token(user=request.user)), ""
    if form.is_valid():
        try:
            secret, form = issue(form.instance), TokenForm()
        except Refused as refusal:
            form.add_error(None, str(refusal))
    context = {"form": form, "secret": secret, "tokens": request.user.tokens.all()}
    return render(request, "accounts/tokens.html", context)


def revoke_token(request: Request, token_id: int) -> HttpResponse:
    token = get_object_or_404(request.user.tokens, pk=token_id)
    return confirm_page(
        request,
        token.delete,
        title=_("Revoke “%(name)s”?") % {"name": token},
        intro=_("A program that uses this token loses its access at once. This cannot be undone."),
        submit=_("Yes, revoke"),
        done=_("The token is revoked."),
        back=reverse("tokens"),
    )
