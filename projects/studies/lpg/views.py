from django.contrib import messages
from django.http import Http404, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from projects.common.errors import Refused
from projects.common.views import form_page, posted
from projects.dossiers.access import ProjectRequest, Role, project_view
from projects.dossiers.models import Situation
from projects.studies.actions import save_study
from projects.studies.lpg.actions import make_alternative
from projects.studies.lpg.form import StationForm
from projects.studies.views import method_and_context


@project_view(Role.PLANNER)
def station(request: ProjectRequest, source_id: int, situation_id: int) -> HttpResponse:
    method, context = method_and_context(request, source_id, "lpg")
    situation = get_object_or_404(request.project.situations.exclude(kind=Situation.Kind.BASELINE), pk=situation_id)
    if not (data := method.load(context)):
        raise Http404
    return form_page(
        request,
        StationForm(posted(request), context, data, method.describe(context, data), situation=situation),
        lambda form: save_study(request.user, method, context.source, form.cleaned_input),
        title=_("The station in: %(situation)s") % {"situation": situation},
        intro=_("Change only what is different in this situation. The rest goes on following the main input."),
        voids=None if situation.is_alternative else context.source,
        back=f"{request.project.url('study', source_id, 'lpg')}?situation={situation.key}",
    )


@require_POST
@project_view(Role.PLANNER)
def alternative(request: ProjectRequest, source_id: int) -> HttpResponse:
    method, context = method_and_context(request, source_id, "lpg")
    if not method.has_input(context.source):
        raise Http404
    back = request.project.url("study", source_id, "lpg")
    try:
        situation = make_alternative(request.user, context, request.POST.get("offer", ""))
    except Refused as refusal:
        messages.error(request, str(refusal))
        return redirect(back)
    messages.success(request, _("“%(name)s” is now an alternative. Its costs go in the MKBA.") % {"name": situation})
    return redirect(f"{back}?situation={situation.key}")
