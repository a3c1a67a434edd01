from base64 import b64encode

from django.contrib import messages
from django.http import Http404, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache

from projects.accounts.models import Request
from projects.common.downloads import download
from projects.common.errors import Refused
from projects.common.views import form_page, posted
from projects.dossiers.access import ProjectRequest, Role, project_view
from projects.reports import actions, document, draft_figures, files, forms, logos, printing, tracing
from projects.reports.chapters import blocks_of
from projects.reports.data import ReportData
from projects.reports.models import Edition, Format


@project_view()
def overview(request: ProjectRequest) -> HttpResponse:
    data = ReportData(request.project)
    versions = list(request.project.reports.defer("document", "data"))
    with_motivation = set(
        request.project.reports.filter(files__edition=Edition.MOTIVATION).values_list("number", flat=True)
    )
    offered_logo = actions.last_logo(request.user, data.project) if request.rights.edit and not data.logo else b""
    context = {
        "settings": data.settings,
        "missing": data.missing_for_planner(),
        "versions": [(version, version.number in with_motivation) for version in versions],
        "older_edition": Edition.FULL if data.settings.edition == Edition.MOTIVATION else data.settings.edition,
        "has_geometry": any(not designation.geometry.is_empty for designation in data.designations),
        "is_current": bool(versions) and versions[0].time >= request.project.changed,
        "logo": b64encode(data.logo).decode(),
        "offered_logo": b64encode(offered_logo).decode(),
    }
    return render(request, "reports/overview.html", context)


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


def _download(content: bytes, edition: str, file_format: str, title: str, version: str) -> HttpResponse:
    names = {
        Edition.MOTIVATION.value: _("Motivation"),
        Edition.SUMMARY.value: _("Summary"),
        Edition.ADVICE.value: _("Advice"),
    }
    name = _("tables") if file_format == Format.XLSX else names.get(edition, _("justification"))
    return download(content, Format(file_format).content_type, file_format, name, title, version)


def _edition(request: ProjectRequest, data: ReportData) -> str:
    """An edition that the address names, as in `?motivation`, goes before the settings."""
    return next((edition for edition in Edition.values if edition in request.GET), data.settings.edition)


@project_view()
def draft(request: ProjectRequest) -> HttpResponse:
    """Drawing takes most of the time, so the browser fetches the drawings afterwards."""
    project, data = request.project, ReportData(request.project)
    edition = _edition(request, data)
    query = f"?{edition}" if edition in request.GET else ""
    blocks = blocks_of(data, edition)
    shown = printing.shown(document.build(project, blocks, edition=edition, draw=document.not_drawn))
    keys = draft_figures.keep(data, edition, blocks)
    for key, drawing in zip(keys, (block for block in shown["blocks"] if block["type"] == "drawing"), strict=True):
        drawing["url"] = f"{project.url('draft_figure', keys.index(key) + 1)}?{edition}&of={key}"
    return render(request, "reports/print.html", {"document": shown, "pdf": project.url("draft_pdf") + query})


@project_view()
@never_cache
def draft_figure(request: ProjectRequest, number: int) -> HttpResponse:
    data = ReportData(request.project)
    if not (figure := draft_figures.find(data, _edition(request, data), number, request.GET.get("of", ""))):
        raise Http404
    return HttpResponse(document.drawing(figure)[0], "image/svg+xml")


@project_view()
def draft_file(request: ProjectRequest, file_format: str) -> HttpResponse:
    data = ReportData(request.project)
    edition = _edition(request, data)
    return _download(files.draft_file(data, edition, file_format), edition, file_format, data.project.name, _("draft"))


@project_view()
def version(request: ProjectRequest, number: int) -> HttpResponse:
    report = get_object_or_404(request.project.reports.defer("data"), number=number)
    try:
        shown = printing.shown(report.whole_document())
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
    return _download(file.whole_content(), edition, file_format, str(title), f"v{number}")


def trace(request: Request) -> HttpResponse:
    code = request.GET.get("code", "").strip()[:200]
    try:
        reports, problem = tracing.trace(request.user, code) if code else [], ""
    except Refused as refusal:
        reports, problem = [], str(refusal)
    return render(request, "reports/trace.html", {"code": code, "found": reports, "problem": problem})
