from django.conf import settings
from django.contrib import messages
from django.contrib.auth.decorators import login_not_required
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache
from django.views.decorators.debug import sensitive_post_parameters

from projects.accounts import entering, links
from projects.accounts.forms import ChangePasswordForm, SetPasswordForm
from projects.accounts.models import Request
from projects.common.blocks import Heading
from projects.common.errors import Refused
from projects.common.views import form_page, posted
from projects.mail import stuck
from projects.regions import actions, forms, joining, public_maps, setup
from projects.regions.models import Invitation, Member, Region
from projects.regions.public_maps_form import what_is_sent
from projects.regions.views import stuck_mail
from projects.regions.views.access import region_view


def _tell_of_invitation(request: Request, invited: Member | Invitation) -> None:
    if stuck.invitation(invited.user, invited.region.code):
        messages.warning(request, _("The invitation has not been sent, because mail is failing."))
    else:
        messages.success(request, _("grisk will mail the invitation. If that fails, the list of members says so."))


def _invite_again(request: Request, invited: Member | Invitation) -> HttpResponse:
    try:
        actions.invite_again(request.user, invited)
        _tell_of_invitation(request, invited)
    except Refused as refusal:
        messages.error(request, str(refusal))
    return redirect(request.path)


def _change_invitation(request: Request, region: Region) -> HttpResponse:
    invitation = next((row for row in region.invitations.all() if str(row.pk) == request.POST["invitation"]), None)
    if invitation is None:
        messages.error(request, _("This invitation was accepted or withdrawn meanwhile."))
        return redirect(request.path)
    if "invite" in request.POST:
        return _invite_again(request, invitation)
    actions.withdraw_invitation(request.user, invitation)
    messages.success(request, _("Invitation withdrawn."))
    return redirect(request.path)


def _link_to_join(request: Request, invitation: Invitation) -> str:
    if settings.GRISK_SENDS_MAIL and not stuck.invitation(invitation.user, invitation.region.code):
        return ""
    return links.absolute(request, joining.path(invitation, by_mail=False))


@region_view()
def members(request: Request, region: Region) -> HttpResponse:
    if "invitation" in request.POST:
        return _change_invitation(request, region)
    if "mail" in request.POST:
        return stuck_mail.change(request, region)
    return form_page(
        request,
        forms.SuccessorForm(posted(request), forms.Succession(request.user, region)),
        lambda form: actions.hand_over(request.user, region, form.cleaned_data.get("successor")),
        template="regions/members.html",
        title=_("Members"),
        back=request.path,
        region=region,
        members=region.members.select_related("user"),
        invitations=[(row, _link_to_join(request, row)) for row in region.invitations.select_related("user")],
        by_mail=settings.GRISK_SENDS_MAIL,
        mail=stuck_mail.overview(request.user, region),
    )


@region_view()
def add_member(request: Request, region: Region) -> HttpResponse:
    by_mail, back = settings.GRISK_SENDS_MAIL, reverse("members", args=[region.code])

    def save(form: forms.NewMemberForm) -> Member | Invitation:
        added = actions.add_member(request.user, region, **form.cleaned_data)
        if isinstance(added, Invitation) or not actions.may_pass_on_invitation(request.user, added):
            note = _("%(email)s already had an account, in the name of %(name)s. Check that this is who you meant.")
            messages.info(request, note % {"email": added.user.email, "name": added.user.name})
        if by_mail and added.user != request.user:
            _tell_of_invitation(request, added)
        return added

    return form_page(
        request,
        forms.NewMemberForm(posted(request)),
        save,
        title=_("Add a member"),
        intro=_("The new member gets an invitation by mail.")
        if by_mail
        else _("You then get a link to pass on, with which the new member chooses a password."),
        done="" if by_mail else None,
        back=back,
        then=lambda added: reverse("member", args=[region.code, added.pk]) if isinstance(added, Member) else back,
        region=region,
    )


def _after_change(request: Request, region: Region) -> str:
    still_manages = actions.managed_regions(request.user).contains(region)
    return reverse("members", args=[region.code]) if still_manages else reverse("start")


@region_view()
def member(request: Request, region: Region, member_id: int) -> HttpResponse:
    member = get_object_or_404(region.members, pk=member_id)
    if "invite" in request.POST:
        return _invite_again(request, member)
    by_mail, is_new = settings.GRISK_SENDS_MAIL, member.user.is_new
    letter = stuck.invitation(member.user, region.code) if is_new and by_mail else None
    # Seeing the link leaves a mark on the account, so with mail it takes a click.
    asks_link = "pass_on" in request.POST
    link = actions.link_to_pass_on(request.user, member) if is_new and (not by_mail or (letter and asks_link)) else ""
    return form_page(
        request,
        forms.MemberForm(None if asks_link else posted(request), request.user, member),
        lambda form: actions.save_member(request.user, form.instance, form.cleaned_data.get("successor")),
        template="regions/member.html",
        title=str(member),
        back=reverse("members", args=[region.code]),
        then=lambda saved: _after_change(request, region),
        region=region,
        invitation=link and links.absolute(request, link),
        is_new=is_new,
        by_mail=by_mail,
        letter=letter,
        may_pass_on=letter and actions.may_pass_on_invitation(request.user, member),
        delete_url=reverse("member_remove", args=[region.code, member.pk]),
        delete_label=_("Remove from the region"),
    )


@region_view()
def remove_member(request: Request, region: Region, member_id: int) -> HttpResponse:
    member = get_object_or_404(region.members, pk=member_id)
    form = forms.SuccessorForm(posted(request), forms.Succession(request.user, region, member.user))
    intro = _("They lose access to the region's projects at once. What they entered or signed stays.")
    return form_page(
        request,
        form,
        lambda form: actions.remove_member(request.user, member, form.cleaned_data.get("successor")),
        title=_("Remove %(name)s from the region?") % {"name": member.user.name},
        intro=intro if form.fields else f"{intro} {form.succession.text}".strip(),
        submit=_("Yes, remove"),
        danger=True,
        done=_("Removed."),
        back=reverse("members", args=[region.code]),
        then=lambda removed: _after_change(request, region),
        region=region,
    )


@login_not_required
@never_cache
@sensitive_post_parameters()
def join(request: HttpRequest, token: str) -> HttpResponse:
    """This logs nobody in, so a lock-out and the second factor hold as before."""
    link = joining.read(token)
    if link is None:
        return render(request, "accounts/invitation.html")
    person, data = link.invitation.user, posted(request)
    return form_page(
        request,
        SetPasswordForm(person, data) if link.by_mail else ChangePasswordForm(request, person, data),
        lambda form: joining.accept(link, form.cleaned_data["new_password1"]),
        template="regions/member_join.html",
        title=_("Join the safety region %(region)s") % {"region": link.invitation.region},
        submit=_("Accept the invitation"),
        done=_("You are now a member of this region. Log in with your new password."),
        back="",
        then=reverse("login"),
        link=link,
    )


@login_not_required
def first_administrator(request: HttpRequest, token: str) -> HttpResponse:
    if not setup.is_open(token):
        raise Http404

    def save(form: forms.SetupForm) -> Region:
        data = {name: value for name, value in form.cleaned_data.items() if name != "password_again"}
        uses_maps = data.pop("public_maps", None)
        user = setup.create_first_administrator(**data)
        if uses_maps is not None:
            public_maps.choose(user, uses_maps)
        entering.finish(request, user)
        return data["region"]

    return form_page(
        request,
        forms.SetupForm(posted(request)),
        save,
        title=_("Welcome to grisk"),
        intro=_(
            "Make the first administrator. You will manage your own region, and can appoint the administrators of "
            "other regions."
        ),
        aside=[] if public_maps.is_set_by_operator() else [Heading(_("Public maps")), *what_is_sent()],
        submit=_("Make the administrator"),
        done=_("You are the administrator. Now add the planners and the fire service's advisers."),
        back="",
        then=lambda region: reverse("members", args=[region.code]),
    )
