from typing import Any

from django.conf import settings
from django.core.exceptions import PermissionDenied
from django.shortcuts import get_object_or_404
from django.utils.translation import gettext as _
from drf_spectacular.utils import OpenApiParameter
from rest_framework.serializers import BooleanField, CharField, Serializer, SerializerMethodField

from grisk.api.fields import Boolean, Id, StrictSerializer, Text
from grisk.api.forms import validated
from grisk.api.pagination import page_of
from grisk.api.views import Data, View, operation
from projects.accounts import links
from projects.accounts.models import User
from projects.common.errors import Refused
from projects.mail import stuck
from projects.regions import actions, forms, joining, models

_SUCCESSOR = "The `user_id` of the planner who takes over the projects that only this member can edit."
Invited = models.Member | models.Invitation


def _mail_problem(invited: Invited) -> str:
    is_awaited = isinstance(invited, models.Invitation) or invited.user.is_new
    letter = stuck.invitation(invited.user, invited.region_id) if is_awaited and settings.GRISK_SENDS_MAIL else None
    return letter.advice if letter else ""


class _Roles(StrictSerializer):
    class Meta:
        model = models.Member
        columns = models.Member.ROLES


class Invitation(_Roles):
    id = Id(read_only=True)
    user_id = Id(read_only=True)
    name = Text("As it stands under a signature. An account that exists keeps its own.", source="user.name")
    email = Text(source="user.email")
    mail_problem = SerializerMethodField(help_text="Why the invitation's mail is stuck. Empty if it is not.")

    def get_mail_problem(self, invited: Invited) -> str:
        return _mail_problem(invited)


class Member(Invitation):
    is_new = Boolean("This member has not logged in yet.", source="user.is_new", read_only=True)


class MemberChange(_Roles):
    successor_id = Id(_SUCCESSOR, required=False)


class InvitationLink(Serializer):
    link = CharField(help_text="Give it to this person only. It works once, for seven days.")


class AddedMember(Serializer):
    link = CharField(allow_null=True, help_text="To pass on, if grisk sends no mail and you may see it.")
    member = Member(allow_null=True)
    invitation = Invitation(allow_null=True, help_text="In place of a member, if the owner of the account must accept.")
    had_account = BooleanField(help_text="Then check by the name that this is who you meant.")


class _Members(View):
    def check_access(self, writes: bool) -> None:
        region = get_object_or_404(actions.managed_regions(self.user), pk=self.kwargs["region_code"])
        self.region = actions.locked(region) if writes else region

    def member(self) -> models.Member:
        return get_object_or_404(self.region.members, pk=self.kwargs["member_id"])

    def invitation(self) -> models.Invitation:
        return get_object_or_404(self.region.invitations, pk=self.kwargs["invitation_id"])

    def link(self, invited: Invited) -> str | None:
        if isinstance(invited, models.Member):
            path = actions.link_to_pass_on(self.user, invited)
        else:
            path = joining.path(invited, by_mail=False)
        return links.absolute(self.request._request, path) if path else None

    def pass_on(self, invited: Invited) -> Data:
        if isinstance(invited, models.Member) and not invited.user.is_new:
            raise Refused(_("This member has accepted the invitation already."))
        if settings.GRISK_SENDS_MAIL and not _mail_problem(invited):
            raise Refused(_("The invitation goes by mail, so there is no link to pass on."))
        if not (link := self.link(invited)):
            raise PermissionDenied(_("Only someone who manages all of this person's regions may see the link."))
        return {"link": link}

    def successor(self, leaving: User, given: Any) -> Any:
        form = forms.SuccessorForm(None, forms.Succession(self.user, self.region, leaving))
        return validated(form, {"successor_id": given}, {"successor_id": "successor"}).cleaned_data.get("successor")


class MemberList(_Members):
    @operation("list_members", page_of(Member))
    def get(self) -> Any:
        """List the region's members."""
        return self.region.members.select_related("user")

    @operation("create_member", AddedMember, request=Invitation, status=201)
    def post(self, data: Data) -> Any:
        """Add a member, who gets an invitation by mail or through the link that you pass on."""
        added = actions.add_member(self.user, self.region, **validated(forms.NewMemberForm(), data).cleaned_data)
        member = added if isinstance(added, models.Member) else None
        return {
            "member": member,
            "invitation": None if member else added,
            "had_account": not (member and actions.may_pass_on_invitation(self.user, member)),
            "link": None if settings.GRISK_SENDS_MAIL else self.link(added),
        }


class MemberDetail(_Members):
    @operation("get_member", Member)
    def get(self) -> Any:
        """Read a member."""
        return self.member()

    @operation("change_member", Member, request=MemberChange)
    def patch(self, data: Data) -> Any:
        """Change a member's roles."""
        member, given = self.member(), {name: data.pop(name) for name in ["successor_id"] if name in data}
        stops_planning = member.is_planner and data.get("is_planner") is False
        successor = self.successor(member.user, given.pop("successor_id", None)) if stops_planning else None
        actions.save_member(self.user, validated(forms.RolesForm(instance=member), data | given).instance, successor)
        return member

    @operation("delete_member", query=[OpenApiParameter("successor_id", int, description=_SUCCESSOR)])
    def delete(self) -> None:
        """Remove a member. What they entered or signed stays."""
        member = self.member()
        successor = self.successor(member.user, self.request.query_params.get("successor_id"))
        actions.remove_member(self.user, member, successor)


class InviteMember(_Members):
    @operation("invite_member", Member)
    def post(self) -> Any:
        """Mail the invitation again to a member who has not logged in yet."""
        actions.invite_again(self.user, self.member())
        return self.member()


class MemberLink(_Members):
    @operation("pass_on_member_link", InvitationLink)
    def post(self) -> Any:
        """Get a new member's link, if grisk sends no mail or the invitation is stuck. The account notes this."""
        return self.pass_on(self.member())


class InvitationList(_Members):
    @operation("list_invitations", page_of(Invitation))
    def get(self) -> Any:
        """List those who have an account through another region, and have yet to accept this one."""
        return self.region.invitations.select_related("user")


class InvitationDetail(_Members):
    @operation("get_invitation", Invitation)
    def get(self) -> Any:
        """Read an invitation."""
        return self.invitation()

    @operation("delete_invitation")
    def delete(self) -> None:
        """Withdraw an invitation."""
        actions.withdraw_invitation(self.user, self.invitation())


class InviteAgain(_Members):
    @operation("invite_again", Invitation)
    def post(self) -> Any:
        """Mail an invitation again."""
        actions.invite_again(self.user, self.invitation())
        return self.invitation()


class LinkToJoin(_Members):
    @operation("pass_on_invitation_link", InvitationLink)
    def post(self) -> Any:
        """Get an invitation's link, if grisk sends no mail or the invitation is stuck."""
        return self.pass_on(self.invitation())
