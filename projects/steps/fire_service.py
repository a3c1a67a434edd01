"""The page on which the fire service scores, advises and signs."""

from django.http import HttpResponse
from django.shortcuts import redirect
from django.utils.translation import gettext as _

from projects.advice import actions, signing_page
from projects.advice.advice_form import AdviceForm
from projects.advice.models import MeasureWords
from projects.advice.sign_off import SignOff, sign_offs
from projects.advice.standard import keep, standard_for
from projects.advice.views import sign_off_or_404
from projects.common.descriptions import in_each_language
from projects.common.views import form_page, posted
from projects.dossiers.access import ProjectRequest, Role, project_view
from projects.measures.results import offered
from projects.regions.vocabulary import LESS_SELF_RELIANT_USES, SELF_RELIANT_USES


def measures_to_advise(sign_off: SignOff) -> MeasureWords:
    """Give the catalogue's measures for the source, the best first. One that the plan takes has the plan's words."""
    entries = offered(sign_off.source.project, sign_off.source)
    words = {entry.key: in_each_language(entry.name.__str__) for entry in entries}
    return words | (sign_off.review.measures if sign_off.review else {})


def _next_page(request: ProjectRequest) -> str:
    waiting = [sign_off.source.pk for sign_off in sign_offs(request.project) if sign_off.is_open_request]
    return request.project.url("advise", waiting[0]) if waiting else request.project.url("advice")


@project_view(Role.FIRE_SERVICE)
def advise(request: ProjectRequest, source_id: int) -> HttpResponse:
    sign_off = sign_off_or_404(request, source_id)
    if not sign_off.review or (request.method != "POST" and not sign_off.is_open_request):
        return redirect(request.project.url("advice_source", source_id))
    source, measures, signed = sign_off.source, measures_to_advise(sign_off), actions.to_sign(sign_off)
    standard = standard_for(source)
    is_from_standard = standard is not None and "standard" in request.GET
    form = AdviceForm(posted(request), sign_off, measures, standard if is_from_standard else None)

    def save(form: AdviceForm) -> None:
        scores, advised = form.scores(), form.advised()
        outcome = None if form.is_draft else form.cleaned_data["outcome"]
        actions.advise(request.user, source, request.POST.get("token", ""), measures, scores, advised, outcome)
        if form.cleaned_data["keep"]:
            keep(request.user, source, scores, advised)

    signed_text = _("Your advice on %(source)s is signed.") % {"source": source}
    return form_page(
        request,
        form,
        save,
        template="advice/advise.html",
        title=_("Advice on %(source)s") % {"source": signed["page"]["source"]["name"]},
        done=_("Your scores and your advice are saved. Nothing is signed yet.") if form.is_draft else signed_text,
        back=request.path,
        then=lambda _saved: request.path if form.is_draft else _next_page(request),
        sign_off=sign_off,
        token=actions.page_token(sign_off, signed, measures),
        shown=signing_page.layout(signed["page"]),
        standard=standard,
        is_from_standard=is_from_standard,
        less_self_reliant="; ".join(map(str, LESS_SELF_RELIANT_USES)),
        self_reliant=SELF_RELIANT_USES,
    )


@project_view(Role.FIRE_SERVICE)
def moved(request: ProjectRequest, source_id: int, scenario_type: str = "") -> HttpResponse:
    """Release 0.1.0 had a page for each scenario's scores, and one for signing."""
    return redirect(request.project.url("advise", sign_off_or_404(request, source_id).source.pk))
