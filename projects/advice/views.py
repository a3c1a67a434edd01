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
from projects.advice.standing import Standing, all_signed, require_signed, standings
from projects.common.blocks import Block, Bullets, Facts, Heading, Notice
from projects.common.errors import Refused
from projects.common.facts import checksum, in_this_language
from projects.common.views import confirm_page, form_page, posted
from projects.dossiers import deleting
from projects.dossiers.access import ProjectRequest, Role, project_view
from projects.dossiers.models import Situation
from projects.regions.vocabulary import ScenarioType
from projects.surroundings import self_reliance


def _standing(request: ProjectRequest, source_id: int) -> Standing:
    for each in standings(request.project):
        if each.source.pk == source_id:
            return each
    raise Http404


def _entered(page: signing_page.Page) -> list[Block]:
    return [Heading(_("What the planner entered")), *signing_page.blocks(page)]


@project_view()
def overview(request: ProjectRequest) -> HttpResponse:
    found = standings(request.project)
    return render(request, "advice/overview.html", {"standings": found, "all_signed": all_signed(found)})


@project_view()
def detail(request: ProjectRequest, source_id: int) -> HttpResponse:
    standing = _standing(request, source_id)
    signed_page = standing.signature.page if standing.signature and standing.is_signed else None
    context = {
        "standing": standing,
        "signed": results.signed_advice(standing) if standing.is_signed else [],
        "scenarios": [(name, standing.scores_for(name)) for name in standing.scenario_types],
        "entered": _entered(signed_page or signing_page.take(standing)),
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
    project, standing = request.project, _standing(request, source_id)
    if not standing.review or scenario_type not in standing.scenario_types:
        raise Http404
    back = project.url("advice_source", source_id)
    if request.method != "POST" and standing.state != State.ASKED:
        return redirect(back)
    instance = standing.scores_for(scenario_type) or Scores(review=standing.review, scenario_type=scenario_type)
    unscored = [name for name in standing.scenario_types if name != scenario_type and not standing.scores_for(name)]
    return form_page(
        request,
        forms.ScoresForm(posted(request), instance=instance),
        lambda form: actions.save_scores(request.user, form.instance),
        title=_("Scores: %(scenario)s") % {"scenario": instance},
        intro=_("Choose the class that fits, from 0 (worst) to 1 (best), and say why. You sign in a later step."),
        submit=_("Save and continue"),
        back=back,
        then=project.url("scores", source_id, unscored[0]) if unscored else project.url("sign", source_id),
        blocks=self_reliance.suggestion(
            standing.source, standing.result.project_map.is_complete_around(standing.source)
        ),
        aside=[Heading(_("What the planner entered")), Facts(standing.source_facts() + standing.review.facts())],
    )


@project_view(Role.FIRE_SERVICE)
def sign(request: ProjectRequest, source_id: int) -> HttpResponse:
    standing = _standing(request, source_id)
    back = request.project.url("advice_source", source_id)
    if not standing.review or (
        request.method != "POST" and (standing.state != State.ASKED or standing.missing_to_sign())
    ):
        return redirect(back)
    token, to_sign = request.POST.get("token", ""), actions.to_sign(standing)
    earlier = {"advice": standing.signature.advice} if standing.signature else {}
    return form_page(
        request,
        forms.SignForm(posted(request), initial=earlier),
        lambda form: actions.sign(
            request.user, standing.source, token, form.cleaned_data["advice"], form.cleaned_data["outcome"]
        ),
        template="advice/sign.html",
        title=_("Check your answers and sign: %(source)s") % {"source": standing.source},
        submit=_("Sign the advice"),
        done=_("Your advice is signed."),
        back=back,
        standing=standing,
        token=checksum(to_sign),
        scenarios=[(ScenarioType(name), facts) for name, facts in in_this_language(to_sign["words"]).items()],
        unconfirmed=results.unconfirmed_classes(standing),
        entered=_entered(to_sign["page"]),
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
    standing = _standing(request, source_id)
    source = standing.source
    blocks: list[Block] = [Bullets(deleting.consequences(source))]
    if standing.state != State.DRAFT:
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
