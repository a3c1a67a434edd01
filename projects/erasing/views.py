from typing import Any

from django.http import HttpResponse
from django.shortcuts import get_object_or_404, render
from django.urls import reverse
from django.utils.translation import gettext as _

from projects.accounts.models import Request, User
from projects.common.blocks import Block, Bullets, Heading, Notice
from projects.common.forms import ActionForm
from projects.common.views import form_page, posted
from projects.erasing import actions, data
from projects.regions.forms import Succession
from projects.regions.models import Region
from projects.regions.views.access import region_view


class EraseForm(ActionForm):
    """This asks for a successor in each region that needs one, and has a notice for each that has no candidate."""

    def __init__(self, sent: Any, user: User, person: User) -> None:
        super().__init__(sent)
        self.notices: list[Block] = []
        for region in actions.regions_of(person):
            succession = Succession(user, region, person)
            if field := succession.fields().get("successor"):
                field.label = _("Successor in %(region)s") % {"region": region}
                self.fields[region.code] = field
            elif succession.text:
                self.notices.append(Notice(succession.text, "warning", region.name))


def _people(region: Region) -> Any:
    return actions.people_of(Region.objects.filter(pk=region.pk))


@region_view()
def accounts(request: Request, region: Region) -> HttpResponse:
    context = {
        "region": region,
        "people": _people(region),
        "erasable": set(actions.erasable_by(request.user).values_list("pk", flat=True)),
        "members": set(region.members.values_list("user", flat=True)),
    }
    return render(request, "erasing/accounts.html", context)


@region_view()
def erase(request: Request, region: Region, user_id: int) -> HttpResponse:
    person = get_object_or_404(_people(region).filter(pk__in=actions.erasable_by(request.user)), pk=user_id)
    form = EraseForm(posted(request), request.user, person)
    return form_page(
        request,
        form,
        lambda form: actions.erase_as_administrator(request.user, person, form.cleaned_data),
        title=_("Erase the account of %(name)s?") % {"name": person.name},
        intro=_("This erases the account %(email)s. It cannot be undone.") % {"email": person.email},
        blocks=[
            Heading(_("What is erased")),
            Bullets([str(line) for line in data.WHAT_GOES]),
            Heading(_("What is kept")),
            Bullets([str(line) for line in data.WHAT_STAYS]),
            *form.notices,
        ],
        submit=_("Yes, erase the account"),
        danger=True,
        done=_("The account is erased."),
        back=reverse("member_accounts", args=[region.code]),
        region=region,
    )
