from django.http import Http404, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.utils.translation import gettext as _

from projects.advice import actions, forms, results, signing_page, threshold_results
from projects.advice.assessment import assess_project
from projects.advice.gate import signed_only
from projects.advice.models import Review, State
from projects.advice.sign_off import SignOff, require_signed, sign_offs
from projects.common.blocks import Block, Bullets, Notice
from projects.common.views import confirm_page, form_page, posted
from projects.dossiers import deleting
from projects.dossiers.access import ProjectRequest, Role, project_view
from projects.dossiers.models import Situation


def sign_off_or_404(request: ProjectRequest, source_id: int) -> SignOff:
    for sign_off in sign_offs(request.project):
        if sign_off.source.pk == source_id:
            return sign_off
    raise Http404


@project_view()
def detail(request: ProjectRequest, source_id: int) -> HttpResponse:
    sign_off = sign_off_or_404(request, source_id)
    signed_page = sign_off.signature.page if sign_off.signature and sign_off.is_signed else None
    signed = [*results.signed_advice(sign_off), *results.unconfirmed_classes(sign_off)] if sign_off.is_signed else []
    shown = signing_page.layout(signed_page or signing_page.take(sign_off))
    return render(request, "advice/detail.html", {"sign_off": sign_off, "signed": signed, "shown": shown})


@project_view(Role.PLANNER)
def scenarios(request: ProjectRequest, source_id: int) -> HttpResponse:
    source = get_object_or_404(request.project.sources, pk=source_id)
    return form_page(
        request,
        forms.ScenariosForm(posted(request), instance=getattr(source, "review", None) or Review(source=source)),
        lambda form: actions.save_scenarios(request.user, form.instance),
        title=_("Scenarios: %(source)s") % {"source": source},
        intro=_("The fire service gives its scores for each scenario that you choose here."),
        back=request.project.url("advice"),
        voids=source,
    )


@project_view(Role.FIRE_SERVICE)
def send_back(request: ProjectRequest, source_id: int) -> HttpResponse:
    source = get_object_or_404(request.project.sources, pk=source_id)
    return form_page(
        request,
        forms.SendBackForm(posted(request)),
        lambda form: actions.send_back(request.user, source, form.cleaned_data["reason"]),
        title=_("Send back: %(source)s") % {"source": source},
        intro=_("The planner sees your reason and can ask again. The scores that you saved are kept."),
        submit=_("Send back"),
        done=_("The request is sent back."),
        back=request.project.url("advise", source_id),
        then=request.project.url("advice"),
    )


@project_view(Role.FIRE_SERVICE)
def revise(request: ProjectRequest, source_id: int) -> HttpResponse:
    source = get_object_or_404(request.project.sources, pk=source_id)
    return confirm_page(
        request,
        lambda: actions.revise(request.user, source),
        title=_("Revise the advice on %(source)s?") % {"source": source},
        intro=_("This withdraws the signature. The planner's next steps stay closed until the advice is signed again."),
        submit=_("Yes, withdraw the signature"),
        done=_("The signature is withdrawn."),
        then=request.project.url("advise", source_id),
        back=request.project.url("advice_source", source_id),
    )


@project_view(Role.PLANNER)
def delete_source(request: ProjectRequest, source_id: int) -> HttpResponse:
    sign_off = sign_off_or_404(request, source_id)
    source = sign_off.source
    blocks: list[Block] = [Bullets(deleting.consequences(source))]
    if sign_off.state != State.DRAFT:
        blocks.append(Notice(_("Advice was asked on this source, so the report goes on naming it, with that advice.")))
    return confirm_page(
        request,
        lambda: actions.delete_source(request.user, source),
        title=_("Delete “%(name)s”?") % {"name": source},
        intro=_("This cannot be undone."),
        blocks=blocks,
        back=request.project.url("sources"),
    )


@project_view()
@signed_only
def threshold(request: ProjectRequest) -> HttpResponse:
    blocks = threshold_results.threshold_result(assess_project(request.project))
    return render(request, "advice/threshold.html", {"blocks": blocks})


@project_view(Role.PLANNER)
@signed_only
def proposals(request: ProjectRequest, situation_id: int) -> HttpResponse:
    situation = get_object_or_404(request.project.situations, pk=situation_id, kind=Situation.Kind.ALTERNATIVE)
    return form_page(
        request,
        forms.ProposalsForm(posted(request), situation, require_signed(request.project)),
        lambda form: actions.save_proposals(request.user, situation, form.filled_proposals()),
        title=_("Proposed scores: %(situation)s") % {"situation": situation},
        intro=_(
            "Do the measures improve self-reliance or the emergency response? Choose the class that you expect. It is "
            "shown beside the signed score, marked as not signed, and leaves the signature valid."
        ),
        back=request.project.url("mkba"),
    )
