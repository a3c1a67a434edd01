from django.core.exceptions import PermissionDenied
from django.http import HttpResponse
from django.utils.translation import gettext as _

from projects.accounts.models import Request
from projects.common.views import form_page, page_of, posted
from projects.regions import actions, public_maps
from projects.regions.models import PublicMapsChoice
from projects.regions.public_maps_form import PublicMapsForm, what_is_sent


def setting(request: Request) -> HttpResponse:
    """Every administrator can read what is sent, also one who cannot change it."""
    if not actions.managed_regions(request.user).exists():
        raise PermissionDenied
    answer = {True: "yes", False: "no", None: None}[public_maps.choice()]
    return form_page(
        request,
        PublicMapsForm(posted(request), initial={"public_maps": answer}),
        lambda form: public_maps.choose(request.user, form.cleaned_data["public_maps"]),
        template="regions/public_maps.html",
        title=_("Public maps"),
        back=request.path,
        blocks=what_is_sent(),
        is_on=public_maps.public_maps_on(),
        is_set_by_operator=public_maps.is_set_by_operator(),
        may_choose=public_maps.may_choose(request.user),
        entries=page_of(request, PublicMapsChoice.objects.select_related("user")),
    )
