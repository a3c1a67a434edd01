from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _

from projects.advice.gate import signed_only
from projects.common.downloads import download
from projects.common.views import form_page, posted
from projects.dossiers.access import ProjectRequest, Role, project_view
from projects.reports import actions, document, forms, pdf
from projects.reports.case import Case
from projects.reports.chapters import blocks_of, summary


@project_view()
def overview(request: ProjectRequest) -> HttpResponse:
    case = Case(request.project)
    versions = list(request.project.reports.select_related("user").defer("document", "data"))
    context = {
        "justification": case.justification,
        "missing": case.missing(),
        "versions": versions,
        "is_current": bool(versions) and versions[0].time >= request.project.changed,
    }
    return render(request, "reports/overview.html", context)


@project_view(Role.PLANNER)
def text(request: ProjectRequest) -> HttpResponse:
    case = Case(request.project)
    aside = summary.summary(case)
    return form_page(
        request,
        forms.JustificationForm(posted(request), instance=case.justification),
        lambda form: actions.save_justification(request.user, form.instance),
        title=_("Reasoning and conclusion"),
        intro=_("grisk gives the figures; the judgement is yours. You can save and go on later."),
        back=request.project.url("report"),
        aside=aside[1:],
    )


def _draft(request: ProjectRequest) -> document.Document:
    return document.build(request.project, blocks_of(Case(request.project)))


def _download(content: bytes, title: str, version: str) -> HttpResponse:
    return download(content, "application/pdf", "pdf", _("justification"), title, version)


@project_view()
def draft(request: ProjectRequest) -> HttpResponse:
    return render(request, "reports/print.html", {"document": _draft(request), "pdf": request.project.url("draft_pdf")})


@project_view()
def draft_pdf(request: ProjectRequest) -> HttpResponse:
    return _download(pdf.render(_draft(request)), request.project.name, _("draft"))


@project_view()
def version(request: ProjectRequest, number: int) -> HttpResponse:
    report = get_object_or_404(request.project.reports, number=number)
    context = {"document": report.document, "pdf": request.project.url("version_pdf", number)}
    return render(request, "reports/print.html", context)


@project_view()
def version_pdf(request: ProjectRequest, number: int) -> HttpResponse:
    report = get_object_or_404(request.project.reports, number=number)
    return _download(bytes(report.files.get().content), report.document["title"], f"v{number}")


@project_view(Role.PLANNER)
@signed_only
def finalise(request: ProjectRequest) -> HttpResponse:
    case, back = Case(request.project), request.project.url("report")
    if request.method != "POST" and case.missing():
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
        token=actions.finalising_token(blocks_of(case)),
        aside=summary.summary(case)[1:],
    )
