from django.conf import settings
from django.contrib.auth.decorators import login_not_required
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.urls import reverse
from django.utils.translation import gettext as _

from projects.accounts import limits
from projects.accounts.forms import AddressForm
from projects.common.views import form_page, posted
from projects.mail.access import offer_new_password
from projects.mail.models import Letter


@login_not_required
def forgotten_password(request: HttpRequest) -> HttpResponse:
    """The answer is the same, limits included, whether or not the address has an account."""
    title = _("Forgotten password")
    if not settings.GRISK_SENDS_MAIL:
        return render(request, "accounts/no_mail.html", {"title": title})

    def send(form: AddressForm) -> None:
        email = form.cleaned_data["email"].lower()
        limits.RESETS_FROM_ONE_PLACE.count(limits.ip_address(request))
        limits.RESETS_FOR_ONE_PERSON.count(email)
        offer_new_password(email)

    # A failed password link does not count, or this page would tell whether that address has an account.
    is_failing = Letter.objects.filter(stops_all=True).exclude(kind=Letter.Kind.PASSWORD).exists()
    failing = _("grisk cannot send mail at the moment. Ask your administrator, or try again later.")
    return form_page(
        request,
        AddressForm(posted(request)),
        send,
        title=title,
        intro=failing if is_failing else _("You get a mail with a link, with which you choose a new password."),
        submit=_("Send the link"),
        done=failing
        if is_failing
        else _(
            "If this address has an account, grisk mails it a link that works for an hour. If nothing arrives, ask "
            "your administrator."
        ),
        back=reverse("login"),
    )
