"""Step 4: ask the fire service about all sources at once, and see how far it has come."""

from django.contrib import messages
from django.db import transaction
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from projects.advice import actions, results
from projects.advice.forms import AskForm
from projects.advice.models import measure_names
from projects.advice.sign_off import SignOff, all_signed, sign_offs
from projects.common.errors import Refused
from projects.common.views import form_page, posted
from projects.dossiers.access import ProjectRequest, Role, project_view
from projects.measures.results import taken_words
from projects.steps.waiting import after_calculation


def _to_ask(request: ProjectRequest, current: list[SignOff]) -> list[SignOff]:
    """A source that was on the form stays on it, so that a refusal keeps what was typed for it."""
    return [
        sign_off
        for sign_off in (current if request.rights.edit else [])
        if (sign_off.can_be_asked and sign_off.result.has_basis) or f"note_{sign_off.source.pk}" in request.POST
    ]


@project_view()
@after_calculation
def advice(request: ProjectRequest) -> HttpResponse:
    project, current = request.project, sign_offs(request.project)
    if request.method == "POST":
        request.rights.require(Role.PLANNER)
    waiting = [sign_off for sign_off in current if sign_off.is_open_request]
    if request.rights.advise and len(waiting) == 1:
        return redirect(project.url("advise", waiting[0].source.pk))
    to_ask = _to_ask(request, current)
    taken = taken_words(project) if request.rights.edit else {}

    def ask_all(form: AskForm) -> None:
        for review in form.filled_reviews():
            actions.save_scenarios(request.user, review)
            actions.ask(request.user, review.source, taken)

    return form_page(
        request,
        AskForm(posted(request), to_ask),
        ask_all,
        template="advice/overview.html",
        title=_("Advice of the fire service"),
        done="",
        back=project.url("advice"),
        rows=[(row, results.advice_in_short(row, 3) if row.is_signed else [], row in to_ask) for row in current],
        waiting=waiting,
        all_signed=all_signed(current),
        taken=measure_names(taken),
    )


@require_POST
@project_view(Role.PLANNER)
def ask(request: ProjectRequest, source_id: int) -> HttpResponse:
    """Release 0.1.0 asked for one source at a time, at this address."""
    source = get_object_or_404(request.project.sources, pk=source_id)
    try:
        with transaction.atomic():
            actions.ask(request.user, source, taken_words(request.project))
    except Refused as refusal:
        messages.error(request, str(refusal))
    return redirect(request.project.url("advice"))
