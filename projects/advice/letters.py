"""The mail about a sign-off. It holds a link and nothing of the project, since mail travels unprotected."""

from django.utils.translation import gettext_lazy as _

from projects.accounts.models import User
from projects.advice.models import State
from projects.advice.sign_off import SignOff
from projects.dossiers.access import colleagues, rights_of
from projects.dossiers.models import Participant, Project
from projects.mail import outbox

SUBJECTS_AND_TEXTS = {
    State.ASKED: (_("Advice asked"), _("A planner asks for the fire service's advice. Log in to read the request:")),
    State.SIGNED: (_("Advice signed"), _("The fire service has signed its advice. Log in to read it and go on:")),
    State.SENT_BACK: (_("Request sent back"), _("The fire service has sent your request back. Log in to read why:")),
    State.VOIDED: (_("Signature voided"), _("A signature of the fire service no longer holds. Log in to see why:")),
}


def _advisers(project: Project) -> list[User]:
    members = project.region.members.filter(is_fire_service=True).select_related("user")
    return [member.user for member in members if rights_of(member.user, project).advise]


def notify(sign_off: SignOff, state: State) -> None:
    project = sign_off.source.project
    planners = colleagues(project).filter(participations__project=project, participations__right=Participant.Right.EDIT)
    recipients = _advisers(project) if state == State.ASKED else list(planners)
    if state == State.VOIDED and sign_off.signature:
        recipients += [user for user in _advisers(project) if user.pk == sign_off.signature.user_id]
    outbox.write(recipients, *SUBJECTS_AND_TEXTS[state], project.url("advice"), project.region.code)
