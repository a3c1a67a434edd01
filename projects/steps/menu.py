"""A project's menu: the five steps, and the pages with the working behind them."""

from typing import Any

from django.http import HttpRequest
from django.utils.translation import gettext_lazy as _

# Each has the name of its URL, and the first parts of the paths that belong to it.
STEPS = (
    (_("Plan"), "plan", ("plan", "map")),
    (_("Sources"), "sources", ("sources",)),
    (_("Answer"), "project_answer", ("answer", "caveats", "curves", "methods")),
    (_("Advice"), "advice", ("advice",)),
    (_("Justification"), "justification", ("justification", "threshold", "mkba", "report")),
)
PAGES = (
    (_("Tasks"), "project"),
    (_("Project"), "project_details"),
    (_("Map"), "map"),
    (_("Methods"), "studies"),
    (_("FN curves"), "curves"),
    (_("Threshold"), "threshold"),
    ("MKBA", "mkba"),
    (_("Report"), "report"),
    (_("History"), "project_history"),
)


def menu(request: HttpRequest) -> dict[str, Any]:
    if not (project := getattr(request, "project", None)):
        return {}
    step = request.path.removeprefix(project.get_absolute_url()).partition("/")[0]
    pages = [(name, project.url(url_name)) for name, url_name in PAGES]
    return {
        "step": step,
        "project_steps": [(name, project.url(url_name), step in paths) for name, url_name, paths in STEPS],
        "project_pages": [(name, url, url == request.path) for name, url in pages],
    }
