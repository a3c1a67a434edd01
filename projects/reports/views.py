from base64 import b64encode
from itertools import dropwhile

from django.contrib import messages
from django.http import Http404, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache

from projects.accounts.models import Request
from projects.advice.gate import signed_only
from projects.common.blocks import Figure, MapFigure
from projects.common.downloads import download
from projects.common.errors import Refused
from projects.common.views import form_page, posted
from projects.dossiers.access import ProjectRequest, Role, project_view
from projects.law.topics import TOPICS
from projects.reports import actions, document, files, forms, logos, printing, tracing
from projects.reports.chapters import blocks_of, law, summary
from projects.reports.checklist.prose.draft import Draft
from projects.reports.checklist.items import Item
from projects.reports.data import ReportData
from projects.reports.models import Edition, Format


@project_view()
def overview(request: ProjectRequest) -> HttpResponse:
    data = ReportData(request.project)
    versions = list(request.project.reports.defer("document", "data"))
    offered_logo = actions.last_logo(request.user, data.project) if request.rights.edit and not data.logo else b""
    context = {
        "justification": data.justification,
        "checklist": data.checklist,
        "settings": data.settings,
        "missing": data.missing() + data.to_read_again(),
        "versions": versions,
        "is_current": bool(versions) and versions[0].time >= request.project.changed,
        "logo": b64encode(data.logo).decode(),
        "offered_logo": b64encode(offered_logo).decode(),
    }
    return render(request, "reports/overview.html", context)


@project_view()
def checklist(request: ProjectRequest) -> HttpResponse:
    checklist = ReportData(request.project).checklist
    blocks = [block for article in checklist.articles for block in law.article_blocks(checklist, article, 3)]
    return render(request, "reports/checklist.html", {"checklist": checklist, "blocks": blocks})


@project_view(Role.PLANNER)
def answer(request: ProjectRequest, topic: str) -> HttpResponse:
    project, data = request.project, ReportData(request.project)
    if topic not in TOPICS:
        raise Http404
    if not (item := data.checklist.item(topic)):
        if request.method != "POST":
            messages.info(request, _("The checklist of this project does not ask that now."))
            return redirect(project.url("checklist"))
        # The project changed while the planner wrote. Their words are kept, for if it is asked again.
        item = Item(topic, [], Draft(), getattr(data.answers.get(topic), "text", ""), is_short_cut=False)

    def following(_saved: None) -> str:
        after = ReportData(project).checklist
        later = dropwhile(lambda other: other.topic != topic, after.items)
        topics = [other.topic for other in later if other in after.to_answer and other.topic != topic]
        return project.url("answer", topics[0]) if topics else project.url("checklist")

    return form_page(
        request,
        forms.AnswerForm(posted(request), item),
        lambda form: actions.save_answers(request.user, project, {topic: form.cleaned_data["text"]}),
        template="reports/answer.html",
        title=item.title,
        submit=_("Save and go on"),
        back=project.url("checklist"),
        then=following,
        item=item,
        step_url=project.url(item.draft.step) if item.draft.step and not item.draft.suffices else "",
        advice=[
            (sign_off.source.name, f"{sign_off.status}. {sign_off.signature.advice}")
            for sign_off in data.sign_offs
            if sign_off.is_signed and sign_off.signature and sign_off.signature.advice
        ],
    )


@project_view(Role.PLANNER)
def settings(request: ProjectRequest) -> HttpResponse:
    return form_page(
        request,
        forms.SettingsForm(posted(request), ReportData(request.project).settings),
        lambda form: actions.save_settings(request.user, request.project, form.cleaned_data["edition"], form.left_out),
        title=_("Chapters of the report"),
        back=request.project.url("report"),
    )


@project_view(Role.PLANNER)
def logo(request: ProjectRequest) -> HttpResponse:
    user, project, back = request.user, request.project, request.project.url("report")
    if "remove" in request.POST:
        actions.save_logo(user, project, None)
        return redirect(back)
    if "take" in request.POST and (last := actions.last_logo(user, project)):
        actions.save_logo(user, project, last)
        return redirect(back)
    return form_page(
        request,
        forms.LogoForm(posted(request), request.FILES or None),
        lambda form: actions.save_logo(user, project, form.cleaned_data["file"].read(logos.MAX_BYTES + 1)),
        title=_("The municipality's logo"),
        intro=_("The logo stands on the first page of the report. A finalised version keeps the logo that it had."),
        back=back,
    )


@project_view(Role.PLANNER)
def text(request: ProjectRequest) -> HttpResponse:
    data = ReportData(request.project)
    aside = summary.summary(data)
    return form_page(
        request,
        forms.JustificationForm(posted(request), instance=data.justification),
        lambda form: actions.save_justification(request.user, form.instance),
        title=_("Reasoning and conclusion"),
        intro=_("grisk gives the figures; the judgement is yours. You can save and go on later."),
        back=request.project.url("report"),
        aside=aside[1:],
    )


def _download(content: bytes, edition: str, file_format: str, title: str, version: str) -> HttpResponse:
    names = {Edition.SUMMARY.value: _("Summary"), Edition.ADVICE.value: _("Advice")}
    name = _("tables") if file_format == Format.XLSX else names.get(edition, _("justification"))
    return download(content, Format(file_format).content_type, file_format, name, title, version)


def _edition(request: ProjectRequest, data: ReportData) -> str:
    """Whoever is about to finalise reads the full report, whatever the settings."""
    return Edition.FULL if "full" in request.GET else data.settings.edition


@project_view()
def draft(request: ProjectRequest) -> HttpResponse:
    """Drawing takes most of the time, so the browser fetches the drawings afterwards."""
    project, data = request.project, ReportData(request.project)
    edition, query = _edition(request, data), "?full" if "full" in request.GET else ""
    shown = printing.shown(document.build(project, blocks_of(data, edition), edition=edition, draw=document.not_drawn))
    for number, drawing in enumerate((block for block in shown["blocks"] if block["type"] == "drawing"), 1):
        drawing["url"] = project.url("draft_figure", number) + query
    return render(request, "reports/print.html", {"document": shown, "pdf": project.url("draft_pdf") + query})


@project_view()
@never_cache
def draft_figure(request: ProjectRequest, number: int) -> HttpResponse:
    data = ReportData(request.project)
    figures = [block for block in blocks_of(data, _edition(request, data)) if isinstance(block, Figure | MapFigure)]
    if not 1 <= number <= len(figures):
        raise Http404
    return HttpResponse(document.drawing(figures[number - 1])[0], "image/svg+xml")


@project_view()
def draft_file(request: ProjectRequest, file_format: str) -> HttpResponse:
    data = ReportData(request.project)
    edition = _edition(request, data)
    return _download(files.draft_file(data, edition, file_format), edition, file_format, data.project.name, _("draft"))


@project_view()
def version(request: ProjectRequest, number: int) -> HttpResponse:
    report = get_object_or_404(request.project.reports.defer("data"), number=number)
    try:
        shown = printing.shown(report.document)
    except printing.Unreadable:
        messages.warning(request, _("This version cannot be shown as a page. You can still download its files."))
        return redirect(request.project.url("version_files", number))
    context = {"document": shown, "report": report, "pdf": request.project.url("version_pdf", number)}
    return render(request, "reports/print.html", context)


@project_view()
def version_files(request: ProjectRequest, number: int) -> HttpResponse:
    report = get_object_or_404(tracing.listed(request.project.reports.all()), number=number)
    return render(request, "reports/files.html", {"report": report})


@project_view()
def version_file(request: ProjectRequest, number: int, edition: str = "full", file_format: str = "pdf") -> HttpResponse:
    report = get_object_or_404(request.project.reports.defer("data"), number=number)
    file = get_object_or_404(report.files, edition=edition, format=file_format)
    title = report.document.get("title", "") if isinstance(report.document, dict) else ""
    return _download(bytes(file.content), edition, file_format, str(title), f"v{number}")


def trace(request: Request) -> HttpResponse:
    code = request.GET.get("code", "").strip()[:200]
    try:
        reports, problem = tracing.trace(request.user, code) if code else [], ""
    except Refused as refusal:
        reports, problem = [], str(refusal)
    return render(request, "reports/trace.html", {"code": code, "found": reports, "problem": problem})


@project_view(Role.PLANNER)
@signed_only
def finalise(request: ProjectRequest) -> HttpResponse:
    data, back = ReportData(request.project), request.project.url("report")
    if request.method != "POST" and (data.missing() or data.to_read_again()):
        return redirect(back)
    return form_page(
        request,
        forms.FinaliseForm(posted(request)),
        lambda form: actions.finalise(request.user, request.project, request.POST.get("token", "")),
        template="reports/finalise.html",
        title=_("Finalise the report"),
        submit=_("Finalise"),
        done=_("The report is finalised."),
        back=back,
        token=actions.finalising_token(request.project),
        aside=summary.summary(data)[1:],
    )
