import json
from base64 import b64encode
from typing import Any

from django import template

from projects.common import formats
from projects.common.blocks import Notice
from projects.common.charts import Chart, screen
from projects.common.maps.screen import map_json
from projects.common.verdicts import Verdict

register = template.Library()
register.filter("date_time", formats.date_time)
register.filter("map_json", map_json)
register.filter("ratio", formats.ratio)
register.filter("whole", formats.fixed)


@register.filter
def plotly_json(chart: Chart) -> str:
    return json.dumps(screen.figure(chart), separators=(",", ":"))


@register.filter
def svg_url(svg: str) -> str:
    return "data:image/svg+xml;base64," + b64encode(svg.encode()).decode()


@register.simple_tag(takes_context=True)
def page_link(context: template.RequestContext, parameter: str, number: int) -> str:
    query = context.request.GET.copy()
    query[parameter] = str(number)
    return "?" + query.urlencode()


@register.filter
def as_verdict(notice: Notice | dict[str, Any]) -> Verdict:
    """A report's blocks come as plain data."""
    if isinstance(notice, dict):
        notice = Notice(notice["text"], notice["tone"], notice.get("title", ""))
    return Verdict.from_notice(notice)
