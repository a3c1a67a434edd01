"""A source's group risk through time, as the finalised reports hold it."""

from dataclasses import dataclass
from typing import Any

from django.db.models import Q, QuerySet
from django.utils import dateformat, timezone
from django.utils.translation import gettext as _

from projects.accounts.models import User
from projects.common import formats
from projects.common.blocks import Block, Figure, Notice
from projects.common.charts import BLUE, GREEN, RED, Axis, Chart, Series, linear_axis
from projects.common.descriptions import in_this_language
from projects.common.verdicts import Caveat, Verdict
from projects.monitoring.ranking import visible_sources
from projects.reports.models import Report
from projects.sources.models import Source

SAME_PLACE_M = 25
MOST_TICKS = 4


@dataclass(frozen=True)
class ReportedLevel:
    report: Report
    indicator: float
    ratio: float
    baseline: dict[str, float] | None
    caveats: list[str]


def same_sources(user: User, source: Source) -> QuerySet[Source]:
    """Find the source in other projects too. A route is not found there, as each project has its own kilometre."""
    same = Q(pk=source.pk)
    if source.register_id and not source.is_route:
        same |= Q(register_id=source.register_id)
    if centre := source.centre:
        x, y = ((value - SAME_PLACE_M, value + SAME_PLACE_M) for value in (centre.x, centre.y))
        same |= Q(x__range=x, y__range=y)
    elif source.address and not source.is_route:
        same |= Q(address__iexact=source.address, project__municipality=source.project.municipality_id)
    neighbours = Q(project=source.project_id) & ~Q(pk=source.pk)
    return visible_sources(user).filter(same, ~neighbours, type=source.type, orientation=source.orientation)


def _caveats(source: dict[str, Any]) -> list[str]:
    if "caveats" not in source:
        return [_("This report is from grisk 0.1.0, which did not check what was missing.")]
    return in_this_language(source["caveats"])


def reported_levels(user: User, source: Source) -> list[ReportedLevel]:
    projects = dict(same_sources(user, source).values_list("pk", "project"))
    reports = Report.objects.filter(project__in=projects.values()).select_related("project")
    return [
        ReportedLevel(report, caveats=_caveats(row), baseline=row["levels"].get("baseline"), **row["levels"]["chosen"])
        for report in reports.only("number", "time", "data", "user", "project").order_by("time", "pk")
        for row in report.data["sources"]
        if projects.get(row["id"]) == report.project_id and "chosen" in row["levels"]
    ]


def _sentence(levels: list[ReportedLevel]) -> str:
    first, last = levels[0], levels[-1]
    before, after = formats.ratio_pair(first.indicator, last.indicator)
    if len(levels) == 1:
        text = _("The only finalised report, of %(date)s, gives an indicator of %(after)s.")
    elif not formats.differ(first.indicator, last.indicator):
        text = _("The indicator is %(after)s, as it was on %(date)s.")
    elif last.indicator > first.indicator:
        text = _("Since %(date)s the indicator has risen from %(before)s to %(after)s.")
    else:
        text = _("Since %(date)s the indicator has fallen from %(before)s to %(after)s.")
    return text % {"date": formats.date(first.report.time), "before": before, "after": after}


def _chart(levels: list[ReportedLevel]) -> Chart:
    """The reports stand at equal distances, since versions can lie minutes or years apart."""
    dates = [dateformat.format(timezone.localtime(level.report.time), "d-m-Y") for level in levels]
    ticks = list(enumerate(dates, 1))[:: -(-len(dates) // MOST_TICKS)]
    x = Axis(_("Finalised reports, in order of time"), 0.5, len(levels) + 0.5, ticks)
    highest = max(1, *(max(level.ratio, level.indicator) for level in levels))
    y = linear_axis(_("Times the orientation value"), 0, 1.1 * highest)
    series = [Series(_("Orientation value"), [(x.low, 1), (x.high, 1)], RED, "dot", 1.5)]
    for name, values, colour in (
        (_("Indicator"), [level.indicator for level in levels], BLUE),
        (_("Largest ratio"), [level.ratio for level in levels], GREEN),
    ):
        points = list(enumerate(values, 1))
        tips = [f"{date}: {formats.ratio(value)}" for date, value in zip(dates, values, strict=True)]
        series.append(Series(name, points, colour, "solid" if colour == BLUE else "dash"))
        series.append(Series("", points, colour, draw="marker", tips=tips))
    return Chart(_("The group risk through time"), _sentence(levels), x, y, series)


def result(levels: list[ReportedLevel]) -> list[Block]:
    if not levels:
        return []
    note = _("The figures are those of the situation that each report chooses.")
    caveats = [Caveat("reported", text) for text in levels[-1].caveats]
    return [Verdict.beside(Notice(note, "info", _sentence(levels)), caveats), Figure(_chart(levels))]
