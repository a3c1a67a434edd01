from django.db import transaction
from django.utils.translation import gettext as _

from calculations.lpg import remedies
from projects.accounts.models import User
from projects.common.errors import Refused
from projects.dossiers import actions as dossiers
from projects.dossiers.models import Situation
from projects.studies.actions import save_study
from projects.studies.lpg import options, working
from projects.studies.method import StudyContext
from projects.studies.methods import METHODS


@transaction.atomic
def make_alternative(user: User, context: StudyContext, key: str) -> Situation:
    """From one of the options that would help the project situation."""
    method, source = METHODS["lpg"], context.source
    data = method.load(context)
    assert data
    worked = working.work(context, data, context.plan)
    offered = options.options_of(worked, remedies.find(worked.station, worked.periods, worked.result.persons))
    if not (option := next((each for each in offered if each.key == key), None)):
        raise Refused(_("The input has changed since this option was shown. Choose again."))
    made = Situation(
        project=source.project, name=option.name[:60], description=f"{source}: {option.change or option.name}."
    )
    dossiers.save_situation(user, made)
    extra = [option.extra_object | {"presence": [made.key]}] if option.extra_object else []
    changed = {"changes": data["changes"] | {made.key: option.station}, "objects": data["objects"] + extra}
    save_study(user, method, source, data | changed)
    return made
