"""Step 5: the choices, and then the draft that follows from them."""

from dataclasses import replace
from typing import Any

from django.contrib import messages
from django.db import transaction
from django.http import Http404, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _

from projects.advice import threshold_results
from projects.common import formats
from projects.common.blocks import Notice
from projects.common.errors import Refused
from projects.common.verdicts import Verdict
from projects.common.views import form_page, posted
from projects.dossiers.access import ProjectRequest, Role, lock, project_view
from projects.reports.data import ReportData
from projects.reports.designations import as_layers
from projects.reports.finalising import finalise, finalising_token, report_changed
from projects.room.gis_files import MEDIA_TYPES, gis_download
from projects.sources.results import why_ratios_differ
from projects.steps.justification_choices import ChoicesForm
from projects.steps.justification_text import DraftForm
from projects.steps.waiting import after_calculation


def _has_geometry(data: ReportData) -> bool:
    return any(not designation.geometry.is_empty for designation in data.designations)


def _verdict(data: ReportData) -> Verdict:
    """The caveats of a project's only source need not carry its name."""
    verdict = threshold_results.verdict(data.assessments)
    if len(data.assessments) != 1:
        return verdict
    return replace(verdict, caveats=data.assessments[0].sign_off.result.verdict().caveats)


def _objection(data: ReportData) -> list[Notice]:
    if not data.checklist.item("departure"):
        return []
    text = _("If you go ahead, say in the draft why you depart from that advice.")
    return [Notice(text, "warning", _("The fire service advises against the decision."))]


def _ratios(data: ReportData) -> str:
    """Give both ratios where the plan comes highest against a threshold, and say why they differ."""
    tests = [(scenario.plan, source.sign_off.source) for source in data.assessments for scenario in source.scenarios]
    if not tests:
        return ""
    test, source = max(tests, key=lambda pair: pair[0].result.max_ratio)
    if not test.result.max_ratio:
        return ""
    text = _(
        "Without measures, the group risk of “%(source)s” is %(orientation)s times the orientation value and "
        "%(threshold)s times the threshold."
    ) % {
        "source": source,
        "orientation": formats.ratio(test.curve.figures.max_ratio),
        "threshold": formats.ratio(test.result.max_ratio),
    }
    return f"{text} {why_ratios_differ()}"


def _waiting(request: ProjectRequest, data: ReportData) -> HttpResponse:
    typed = [text for name, text in request.POST.items() if text and name.endswith("_text")]
    context = {"sign_offs": data.sign_offs, "typed": typed}
    return render(request, "steps/justification_waiting.html", context, status=403 if request.POST else 200)


@project_view()
@after_calculation
def choices(request: ProjectRequest) -> HttpResponse:
    project, data = request.project, ReportData(request.project)
    if request.POST:
        request.rights.require(Role.PLANNER)
    if not data.weighing:
        return _waiting(request, data)

    def following(_saved: None) -> str:
        after = ReportData(project.for_reading())
        if after.weighing and after.weighing.is_made and not after.weighing.analysis:
            return project.url("mkba_settings")
        for text, url in after.to_choose() + after.missing_decisions():
            messages.info(request, text)
            return url
        return project.url("justification_draft")

    return form_page(
        request,
        ChoicesForm(posted(request), data, asks_situation="situation" in request.GET),
        lambda form: form.save(request.user),
        template="steps/justification.html",
        title=_("Justification"),
        back="",
        then=following,
        done="",
        blocks=[*_objection(data), _verdict(data)],
        ratios=_ratios(data),
        has_geometry=_has_geometry(data),
        has_versions=project.reports.exists(),
    )


def _draft_page(request: ProjectRequest, form: DraftForm, **page: Any) -> HttpResponse:
    data, project = form.report, form.report.project
    return form_page(
        request,
        form,
        template="steps/justification_draft.html",
        title=_("Draft of the justification"),
        back=project.url("justification"),
        token=finalising_token(project),
        obstacles=data.missing_facts() + (data.to_choose() + data.missing_decisions() if data.weighing else []),
        justification=data.justification,
        **page,
    )


@project_view()
@after_calculation
def _write(request: ProjectRequest) -> HttpResponse:
    project = request.project
    if request.POST:
        request.rights.require(Role.PLANNER)
    is_unchanged = request.POST.get("token") == finalising_token(project)
    return _draft_page(
        request,
        DraftForm(posted(request), ReportData(project), finalises=False),
        save=lambda form: form.save(request.user, were_read=is_unchanged),
        then=project.url("justification_draft"),
    )


@project_view(writes=False)
def _finalise(request: ProjectRequest) -> HttpResponse:
    """The lock is held only to save the words, and later to store the version."""
    user, project = request.user, request.project
    if request.POST:
        request.rights.require(Role.PLANNER)
    form = DraftForm(request.POST, ReportData(project.for_reading()), finalises=True)
    if form.is_valid():
        try:
            with transaction.atomic():
                lock(project.pk)
                if request.POST.get("token") != finalising_token(project.afresh()):
                    raise report_changed()
                form.save(user, were_read=True)
                token = finalising_token(project.afresh())  # Only what this form holds has changed since the check.
            finalise(user, project, token)
        except Refused as refusal:
            form = DraftForm(request.POST, ReportData(project.for_reading()), finalises=True)
            form.add_error(None, str(refusal))
        else:
            messages.success(request, _("The report is finalised."))
            return redirect(project.url("report"))
    return _draft_page(request, form, save=None)


def draft(request: ProjectRequest, project_id: int) -> HttpResponse:
    finalises = request.method == "POST" and "save" not in request.POST
    return (_finalise if finalises else _write)(request, project_id)


@project_view()
def designated_areas(request: ProjectRequest, extension: str) -> HttpResponse:
    if extension not in MEDIA_TYPES:
        raise Http404
    data = ReportData(request.project)
    if not _has_geometry(data):
        messages.info(request, _("No voorschriftengebied is designated."))
        return redirect(request.project.url("justification"))
    return gis_download(as_layers(data.designations), extension, "voorschriftengebied", request.project.name)


@project_view()
def to_draft(request: ProjectRequest, topic: str = "") -> HttpResponse:
    """The checklist, each answer, the reasoning and finalising each had a page of their own."""
    return redirect(request.project.url("justification_draft") + (f"#field-{topic}" if topic else ""))
