from django.db import transaction
from django.utils.translation import gettext as _

from calculations.lpg import remedies
from projects.accounts.models import User
from projects.common.errors import Refused
from projects.dossiers import actions as dossiers
from projects.dossiers.models import Situation
from projects.studies.actions import save_study
from projects.studies.lpg import options
from projects.studies.lpg.calculation import calculate
from projects.studies.lpg.method import METHOD
from projects.studies.method import StudyContext


@transaction.atomic
def make_alternative(user: User, context: StudyContext, key: str) -> Situation:
    """Make it from one of the options that would help the project situation."""
    source, data = context.source, METHOD.load(context)
    assert data
    plan = calculate(context, data, context.plan)
    offered = options.options_of(plan, remedies.find(plan.station, plan.periods, plan.result.persons))
    if not (option := next((option for option in offered if option.key == key), None)):
        raise Refused(_("The input has changed since this option was shown. Choose again."))
    description = f"{source}: {option.change or option.name}."
    alternative = Situation(project=source.project, name=option.name[:60], description=description)
    dossiers.save_situation(user, alternative)
    extra = [option.extra_object.replace(presence=[alternative.key])] if option.extra_object else []
    changes = data.changes | {alternative.key: option.station}
    save_study(user, METHOD, source, data.replace(changes=changes, objects=data.objects + extra))
    return alternative
