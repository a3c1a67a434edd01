"""The advice that a region's fire service starts from, for each type of source."""

from dataclasses import asdict
from typing import Any

from django.core.exceptions import PermissionDenied
from django.db.models import QuerySet
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, render
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext as _

from projects.accounts.models import Request, User
from projects.advice.actions import Advised
from projects.advice.models import StandardAdvice
from projects.common.blocks import DefinitionList
from projects.common.views import confirm_page
from projects.dossiers.access import Role, Scope, rights_of
from projects.sources.models import Source


def standard_for(source: Source) -> StandardAdvice | None:
    return source.project.region.standard_advice.filter(source_type=source.type).first()


def keep(user: User, source: Source, scores: dict[str, dict[str, Any]], advised: Advised) -> None:
    """The outcome is never kept, since each plan needs a judgement of its own."""
    rights_of(user, source.project).require(Role.FIRE_SERVICE)
    values = {"scores": scores, "name": user.name, "time": timezone.now(), **asdict(advised)}
    StandardAdvice.objects.update_or_create(values, region=source.project.region, source_type=source.type)


def _of_own_regions(user: User) -> QuerySet[StandardAdvice]:
    if not (regions := Scope(user).advises_in):
        raise PermissionDenied(_("Only the fire service can see its standard advice."))
    return StandardAdvice.objects.filter(region__in=regions).select_related("region")


def listing(request: Request) -> HttpResponse:
    return render(request, "advice/standard.html", {"standards": _of_own_regions(request.user)})


def remove(request: Request, standard_id: int) -> HttpResponse:
    standard = get_object_or_404(_of_own_regions(request.user), pk=standard_id)
    return confirm_page(
        request,
        standard.delete,
        title=_("Remove the standard advice for “%(name)s”?") % {"name": standard},
        intro=_("Advice that is already signed does not change."),
        blocks=[DefinitionList(standard.describe())],
        back=reverse("standard_advice"),
    )
