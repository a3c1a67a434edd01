"""The stuck mail of a region, on its list of members and on the start page."""

from collections import defaultdict
from typing import Any

from django.conf import settings
from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect
from django.utils.translation import gettext as _

from projects.accounts.models import Request, User
from projects.mail import stuck
from projects.mail.models import Letter
from projects.regions import actions
from projects.regions.models import Region


def counts(user: User) -> list[tuple[Region, int]]:
    """Count the stuck mail in each region that the user manages. Mail of no region counts in the first only."""
    if not (settings.GRISK_SENDS_MAIL and stuck.letters().exists()):
        return []
    found: list[tuple[Region, int]] = []
    seen: set[int] = set()
    for region in actions.managed_regions(user):
        letters = set(stuck.in_region(region.code, user).values_list("pk", flat=True))
        if letters - seen:
            found.append((region, len(letters)))
        seen |= letters
    return found


def overview(user: User, region: Region) -> dict[str, Any]:
    letters = list(stuck.in_region(region.code, user)) if settings.GRISK_SENDS_MAIL else []
    if not letters:
        return {}
    members = dict(region.members.values_list("user__email", "pk"))
    by_cause = defaultdict(list)
    for letter in letters:
        member = members.get(letter.to) if letter.kind == Letter.Kind.INVITATION else None
        # A server's replies differ in their serial numbers, so a cause of all mail shows only the latest.
        by_cause[letter.cause, "" if letter.stops_all else letter.reply].append((letter, member))
    return {
        "groups": list(by_cause.values()),
        "has_waiting": not all(letter.is_given_up for letter in letters),
        "given_up": " ".join(str(letter.pk) for letter in letters if letter.is_given_up),
    }


def change(request: Request, region: Region) -> HttpResponse:
    letters = stuck.in_region(region.code, request.user)
    if request.POST["mail"] == "retry":
        stuck.try_now(letters)
        messages.info(request, _("grisk is trying again. Load this page again in a minute to see the outcome."))
    else:
        # Only what the page showed goes, so that nothing vanishes unseen.
        shown = request.POST.get("shown", "").split()
        for letter in letters.filter(is_given_up=True):
            if str(letter.pk) in shown:
                letter.delete()
    return redirect(request.path)
