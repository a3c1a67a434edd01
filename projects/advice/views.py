from django.contrib import messages
from django.db import transaction
from django.http import Http404, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from projects.advice import actions, forms, results, signing_page, threshold_results
from projects.advice.assessment import assess_project
from projects.advice.gate import signed_only
from projects.advice.models import Review, Scores, State
from projects.advice.sign_off import SignOff, all_signed, require_signed, sign_offs
from projects.common.blocks import Block, Bullets, DefinitionList, Heading, Notice
from projects.common.descriptions import checksum, in_this_language
from projects.common.errors import Refused
from projects.common.views import confirm_page, form_page, posted
from projects.dossiers import deleting
from projects.dossiers.access import ProjectRequest, Role, project_view
from projects.dossiers.models import Situation
from projects.regions.vocabulary import ScenarioType
from projects.studies import accident_pictures
from projects.surroundings import self_reliance


def _sign_off_or_404(request: ProjectRequest, source_id: int) -> SignOff:
    for sign_off in sign_offs(request.project):
        if sign_off.source.pk == source_id:
            return sign_off
    raise Http404


def _planner_input(page: signing_page.Page) -> list[Block]:
    return [Heading(_("What the planner entered")), *signing_page.blocks(page)]


@project_view()
def overview(request: ProjectRequest) -> HttpResponse:
    current = sign_offs(request.project)
    return render(request, "advice/overview.html", {"sign_offs": current, "all_signed": all_signed(current)})


@project_view()
def detail(request: ProjectRequest, source_id: int) -> HttpResponse:
    sign_off = _sign_off_or_404(request, source_id)
    signed_page = sign_off.signature.page if sign_off.signature and sign_off.is_signed else None
    context = {
        "sign_off": sign_off,
        "signed": results.signed_advice(sign_off) if sign_off.is_signed else [],
        "scenarios": [(name, sign_off.scores_for(name)) for name in sign_off.scenario_types],
        "entered": _planner_input(signed_page or signing_page.take(sign_off)),
    }
    return render(request, "advice/detail.html", context)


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


@require_POST
@project_view(Role.PLANNER)
def ask(request: ProjectRequest, source_id: int) -> HttpResponse:
    source = get_object_or_404(request.project.sources, pk=source_id)
    try:
        with transaction.atomic():
            actions.ask(request.user, source)
        messages.success(request, _("Advice is asked. The request now stands on the fire service's start page."))
    except Refused as refusal:
        messages.error(request, str(refusal))
    return redirect(request.project.url("advice"))


@project_view(Role.FIRE_SERVICE)
def scores(request: ProjectRequest, source_id: int, scenario_type: str) -> HttpResponse:
    project, sign_off = request.project, _sign_off_or_404(request, source_id)
    if not sign_off.review or scenario_type not in sign_off.scenario_types:
        raise Http404
    back = project.url("advice_source", source_id)
    if request.method != "POST" and sign_off.state != State.ASKED:
        return redirect(back)
    source = sign_off.source
    instance = sign_off.scores_for(scenario_type) or Scores(review=sign_off.review, scenario_type=scenario_type)
    unscored = [name for name in sign_off.scenario_types if name != scenario_type and not sign_off.scores_for(name)]
    scene = accident_pictures.scene_of(sign_off.result, sign_off.result.decided)
    return form_page(
        request,
        forms.ScoresForm(posted(request), instance=instance),
        lambda form: actions.save_scores(request.user, form.instance),
        title=_("Scores: %(scenario)s") % {"scenario": instance},
        intro=_("Choose the class that fits, from 0 (worst) to 1 (best), and say why. You sign in a later step."),
        submit=_("Save and continue"),
        back=back,
        then=project.url("scores", source_id, unscored[0]) if unscored else project.url("sign", source_id),
        blocks=self_reliance.suggestion(source, sign_off.result.project_map.is_complete_around(source)),
        aside=[
            *accident_pictures.section(scene, scenarios=[scenario_type]),
            Heading(_("What the planner entered")),
            DefinitionList(sign_off.describe_source() + sign_off.review.describe()),
        ],
    )


@project_view(Role.FIRE_SERVICE)
def sign(request: ProjectRequest, source_id: int) -> HttpResponse:
    sign_off = _sign_off_or_404(request, source_id)
    back = request.project.url("advice_source", source_id)
    is_ready = sign_off.state == State.ASKED and not sign_off.missing_to_sign()
    if not sign_off.review or (request.method != "POST" and not is_ready):
        return redirect(back)
    token, to_sign = request.POST.get("token", ""), actions.to_sign(sign_off)
    earlier = {"advice": sign_off.signature.advice} if sign_off.signature else {}
    return form_page(
        request,
        forms.SignForm(posted(request), initial=earlier),
        lambda form: actions.sign(
            request.user, sign_off.source, token, form.cleaned_data["advice"], form.cleaned_data["outcome"]
        ),
        template="advice/sign.html",
        title=_("Check your answers and sign: %(source)s") % {"source": sign_off.source},
        submit=_("Sign the advice"),
        done=_("Your advice is signed."),
        back=back,
        sign_off=sign_off,
        token=checksum(to_sign),
        scenarios=[(ScenarioType(name), pairs) for name, pairs in in_this_language(to_sign["words"]).items()],
        unconfirmed=results.unconfirmed_classes(sign_off),
        entered=_planner_input(to_sign["page"]),
    )


@project_view(Role.FIRE_SERVICE)
def send_back(request: ProjectRequest, source_id: int) -> HttpResponse:
    source = get_object_or_404(request.project.sources, pk=source_id)
    return form_page(
        request,
        forms.SendBackForm(posted(request)),
        lambda form: actions.send_back(request.user, source, form.cleaned_data["reason"]),
        title=_("Send back: %(source)s") % {"source": source},
        intro=_("The planner sees your reason and can ask again. The scores that you entered are kept."),
        submit=_("Send back"),
        done=_("The request is sent back."),
        back=request.project.url("advice_source", source_id),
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
        back=request.project.url("advice_source", source_id),
    )


@project_view(Role.PLANNER)
def delete_source(request: ProjectRequest, source_id: int) -> HttpResponse:
    sign_off = _sign_off_or_404(request, source_id)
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
