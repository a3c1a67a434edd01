"""A project's task list: what is done, what is next, and who is waited for."""

from dataclasses import dataclass, replace

from django.db import models
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from projects.advice import threshold_results
from projects.advice.models import State
from projects.advice.results import new_advice_needed
from projects.advice.sign_off import SignOff
from projects.common import formats
from projects.reports.data import ReportData


class Status(models.TextChoices):
    DONE = "done", gettext_lazy("Done")
    NEXT = "next", gettext_lazy("Next step")
    TO_DO = "to_do", gettext_lazy("To do")
    WAITING = "waiting", gettext_lazy("Waiting for the fire service")
    CLOSED = "closed", gettext_lazy("Cannot start yet")


@dataclass(frozen=True)
class Task:
    name: str
    url: str
    status: Status
    detail: str


def _status(done: object, can_start: object = True) -> Status:
    if not can_start:
        return Status.CLOSED
    return Status.DONE if done else Status.TO_DO


def _names(sign_offs: list[SignOff]) -> str:
    return "; ".join(sign_off.source.name for sign_off in sign_offs)


def _input_tasks(data: ReportData) -> list[Task]:
    project, url, sign_offs = data.project, data.project.url, data.sign_offs
    without_curves = [sign_off for sign_off in sign_offs if sign_off.result.is_blocked()]
    caveats = without_curves[0].result.input_caveats(data.decided) if without_curves else []
    gaps = [caveat for caveat in caveats if caveat.is_blocking]
    return [
        Task(
            _("Describe the project"),
            url("project_details"),
            Status.DONE,
            f"{project.get_decision_display()} · {project.municipality} · {project.get_regime_display()}",
        ),
        Task(
            _("Add the risk sources"),
            url("sources"),
            _status(sign_offs),
            _names(sign_offs) or _("The businesses, routes and pipelines near the plan."),
        ),
        Task(
            _("Find the group risk"),
            next((gap.statement_url for gap in gaps if gap.statement_url), url("curves")),
            _status(not without_curves, sign_offs),
            _("Still needed for: %(sources)s.") % {"sources": _names(without_curves)}
            if without_curves
            else _("For each source: FN curves without and with the plan, typed or calculated."),
        ),
    ]


def _advice_tasks(data: ReportData) -> list[Task]:
    url, sign_offs = data.project.url("advice"), data.sign_offs
    waiting = [sign_off for sign_off in sign_offs if sign_off.state == State.ASKED and not sign_off.missing_to_ask()]
    unsettled = [sign_off for sign_off in sign_offs if sign_off.needs_new_advice or not sign_off.is_signed]
    to_ask = [sign_off for sign_off in unsettled if sign_off not in waiting]
    if waiting:
        shown = {"region": data.project.region, "sources": _names(waiting)}
        signing = Status.WAITING, _("The fire service of %(region)s has yet to sign for: %(sources)s.") % shown
    elif data.assessments:
        signatures = [(sign_off.status, sign_off.signature) for sign_off in sign_offs if sign_off.signature]
        signed = [f"{status} ({signature.name}, {formats.date(signature.time)})" for status, signature in signatures]
        signing = Status.DONE, "; ".join(dict.fromkeys(signed))
    else:
        signing = Status.CLOSED, _("The fire service scores self-reliance and emergency response.")
    return [
        Task(
            _("Ask the fire service for advice"),
            url,
            _status(not to_ask, any(sign_off.result.has_basis for sign_off in sign_offs)),
            "; ".join(
                new_advice_needed(sign_off) if sign_off.needs_new_advice else f"{sign_off.source}: {sign_off.status}"
                for sign_off in to_ask
                if sign_off.state != State.DRAFT
            )
            or _("Choose the governing scenarios and send the request."),
        ),
        Task(_("The fire service signs"), url, *signing),
    ]


def _closing_tasks(data: ReportData, final_version: int | None) -> list[Task]:
    url, weighing = data.project.url, data.weighing
    closed = _("Opens when every source is signed.")
    missing = weighing.missing() if weighing else []
    return [
        Task(
            _("Read the threshold result"),
            url("threshold"),
            _status(weighing and weighing.decision and not weighing.advice_changed, weighing),
            threshold_results.finding(data.assessments).title if weighing else closed,
        ),
        Task(
            _("Weigh costs and benefits (MKBA)"),
            url("mkba"),
            _status(not missing, weighing),
            (missing[0] if missing else f"{weighing.decision}.") if weighing else closed,
        ),
        Task(
            _("Answer what the law asks"),
            url("checklist"),
            _status(not data.checklist.open, data.sign_offs and (data.checklist.to_answer or not data.checklist.open)),
            _("Items still open: %(count)s.") % {"count": len(data.checklist.open)}
            if data.checklist.open
            else "; ".join(article.title for article, _sources in data.checklist.articles)
            or _("There are no risk sources yet."),
        ),
        Task(
            _("Write your reasoning and conclusion"),
            url("report"),
            _status(data.justification.is_complete),
            _("Why the group risk is justified, in your own words."),
        ),
        Task(
            _("Finalise the report"),
            url("report"),
            Status.DONE if final_version else _status(False, not (data.missing() or data.to_read_again())),
            _("Final, version %(number)s") % {"number": final_version}
            if final_version
            else _("A frozen PDF to attach to the decision."),
        ),
    ]


def task_list(data: ReportData) -> list[Task]:
    current = data.project.reports.filter(time__gte=data.project.changed).values_list("number", flat=True).first()
    tasks = [*_input_tasks(data), *_advice_tasks(data), *_closing_tasks(data, current)]
    first_open = next((task for task in tasks if task.status in (Status.TO_DO, Status.WAITING)), None)
    if first_open and first_open.status == Status.TO_DO and not current:
        tasks[tasks.index(first_open)] = replace(first_open, status=Status.NEXT)
    return tasks
