"""A project's task list: which of the five steps are done, what is next, and who is waited for."""

from dataclasses import dataclass, replace

from django.db import models
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from projects.advice.models import State
from projects.advice.results import new_advice_needed
from projects.common import formats
from projects.common.wording import source_names
from projects.reports.data import ReportData
from projects.steps.menu import STEPS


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


Progress = tuple[Status, str]


def _plan(data: ReportData) -> Progress:
    """A planner who has the curves of a risk analysis can go on without a map."""
    project = data.project
    details = f"{project.get_decision_display()} · {project.municipality} · {project.get_regime_display()}"
    if data.screening and data.screening.has_plan:
        return Status.DONE, details
    has_curves = data.results and all(result.has_basis for result in data.results)
    return Status.DONE if has_curves else Status.TO_DO, _("The plan is not on the map.")


def _sources(data: ReportData) -> Progress:
    if not data.results:
        return Status.TO_DO, _("The businesses, routes and pipelines near the plan.")
    return Status.DONE, "; ".join(result.source.name for result in data.results)


def _answer(data: ReportData) -> Progress:
    if blocked := [result.source.name for result in data.results if result.is_blocked()]:
        return Status.TO_DO, _("There is no verdict yet for %(sources)s.") % {"sources": source_names(blocked)}
    detail = _("May this be built here, how high is the risk, and what would help?")
    return Status.DONE if data.results else Status.CLOSED, detail


def _advice(data: ReportData) -> Progress:
    sign_offs = data.sign_offs
    waiting = [sign_off for sign_off in sign_offs if sign_off.is_open_request]
    unsettled = [sign_off for sign_off in sign_offs if sign_off.needs_new_advice or not sign_off.is_signed]
    to_ask = [sign_off for sign_off in unsettled if sign_off not in waiting]
    if to_ask or not sign_offs:
        states = [
            new_advice_needed(sign_off) if sign_off.needs_new_advice else f"{sign_off.source}: {sign_off.status}"
            for sign_off in to_ask
            if sign_off.state != State.DRAFT
        ]
        status = Status.TO_DO if any(sign_off.result.has_basis for sign_off in sign_offs) else Status.CLOSED
        return status, "; ".join(states) or _("The fire service scores self-reliance and emergency response.")
    if waiting:
        shown = {"region": data.project.region, "sources": source_names(row.source for row in waiting)}
        return Status.WAITING, _("The fire service of %(region)s has yet to sign for %(sources)s.") % shown
    signatures = [(sign_off.status, sign_off.signature) for sign_off in sign_offs if sign_off.signature]
    signed = [f"{status} ({signature.name}, {formats.date(signature.time)})" for status, signature in signatures]
    return Status.DONE, "; ".join(dict.fromkeys(signed))


def _justification(data: ReportData, final_version: int | None) -> Progress:
    if final_version:
        return Status.DONE, _("Final, version %(number)s") % {"number": final_version}
    if missing := data.missing_facts():
        return Status.CLOSED, missing[0][0] if data.weighing else _("Opens when every source is signed.")
    return Status.TO_DO, _("Make your choices, read the draft and finalise it.")


def task_list(data: ReportData) -> list[Task]:
    project = data.project
    current = project.reports.filter(time__gte=project.changed).values_list("number", flat=True).first()
    progress = (_plan(data), _sources(data), _answer(data), _advice(data), _justification(data, current))
    tasks = [
        Task(str(name), project.url("report" if current and url_name == "justification" else url_name), *state)
        for (name, url_name, _paths), state in zip(STEPS, progress, strict=True)
    ]
    first_open = next((task for task in tasks if task.status in (Status.TO_DO, Status.WAITING)), None)
    if first_open and first_open.status == Status.TO_DO and not current:
        tasks[tasks.index(first_open)] = replace(first_open, status=Status.NEXT)
    return tasks
