from django.conf import settings
from django.contrib import messages
from django.contrib.auth.decorators import login_not_required
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _

from projects.accounts import entering, links
from projects.accounts.models import Request
from projects.common.errors import Refused
from projects.common.views import confirm_page, form_page, posted
from projects.regions import actions, forms, setup
from projects.regions.models import Member, Region
from projects.regions.views.access import region_view


@region_view()
def members(request: Request, region: Region) -> HttpResponse:
    return render(request, "regions/members.html", {"region": region, "members": region.members.select_related("user")})


@region_view()
def add_member(request: Request, region: Region) -> HttpResponse:
    by_mail = settings.GRISK_SENDS_MAIL

    def save(form: forms.NewMemberForm) -> Member:
        member = actions.add_member(request.user, region, **form.cleaned_data)
        if not actions.may_pass_on_invitation(request.user, member):
            note = _("%(email)s already had an account, in the name of %(name)s. Check that this is who you meant.")
            messages.info(request, note % {"email": member.user.email, "name": member.user.name})
        return member

    return form_page(
        request,
        forms.NewMemberForm(posted(request)),
        save,
        title=_("Add a member"),
        intro=_("The new member gets an invitation by mail.")
        if by_mail
        else _("You then get a link to pass on, with which the new member chooses a password."),
        done=_("The invitation is on its way.") if by_mail else None,
        back=reverse("members", args=[region.code]),
        then=lambda member: reverse("member", args=[region.code, member.pk]),
        region=region,
    )


def _after_change(request: Request, region: Region) -> str:
    still_manages = actions.managed_regions(request.user).contains(region)
    return reverse("members", args=[region.code]) if still_manages else reverse("start")


def _invite_again(request: Request, member: Member) -> HttpResponse:
    try:
        actions.invite_again(request.user, member)
    except Refused as refusal:
        messages.error(request, str(refusal))
    else:
        messages.success(request, _("The invitation is on its way."))
    return redirect(request.path)


@region_view()
def member(request: Request, region: Region, member_id: int) -> HttpResponse:
    member = get_object_or_404(region.members, pk=member_id)
    if "invite" in request.POST:
        return _invite_again(request, member)
    by_mail = settings.GRISK_SENDS_MAIL
    by_hand = not by_mail and actions.may_pass_on_invitation(request.user, member)
    return form_page(
        request,
        forms.MemberForm(posted(request), instance=member),
        lambda form: actions.save_member(request.user, form.instance),
        template="regions/member.html",
        title=str(member),
        back=reverse("members", args=[region.code]),
        then=lambda saved: _after_change(request, region),
        region=region,
        invitation=links.absolute(request, links.INVITATION.path(member.user)) if by_hand else "",
        may_invite_again=by_mail and member.user.is_new,
        delete_url=reverse("member_remove", args=[region.code, member.pk]),
        delete_label=_("Remove from the region"),
    )


@region_view()
def remove_member(request: Request, region: Region, member_id: int) -> HttpResponse:
    member = get_object_or_404(region.members, pk=member_id)
    return confirm_page(
        request,
        lambda: actions.remove_member(request.user, member),
        title=_("Remove %(name)s from the region?") % {"name": member.user.name},
        intro=_("They lose access to the region's projects at once. What they entered or signed stays."),
        submit=_("Yes, remove"),
        done=_("Removed."),
        back=reverse("members", args=[region.code]),
        then=lambda removed: _after_change(request, region),
        region=region,
    )


@login_not_required
def first_administrator(request: HttpRequest, token: str) -> HttpResponse:
    if not setup.is_open(token):
        raise Http404

    def save(form: forms.SetupForm) -> Region:
        given = {name: value for name, value in form.cleaned_data.items() if name != "password_again"}
        entering.finish(request, setup.create_first_administrator(**given))
        return given["region"]

    return form_page(
        request,
        forms.SetupForm(posted(request)),
        save,
        title=_("Welcome to grisk"),
        intro=_(
            "Make the first administrator. You will manage your own region, and can appoint the administrators of "
            "other regions."
        ),
        submit=_("Make the administrator"),
        done=_("You are the administrator. Now add the planners and the fire service's advisers."),
        back="",
        then=lambda region: reverse("members", args=[region.code]),
    )
