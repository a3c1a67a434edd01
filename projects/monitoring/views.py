from django.http import HttpResponse
from django.shortcuts import get_object_or_404, render

from calculations.checks import TOLERANCE
from projects.accounts.models import Request
from projects.common.views import page_of
from projects.monitoring import course, ranking
from projects.sources.models import Source


def overview(request: Request) -> HttpResponse:
    by = "ratio" if request.GET.get("by") == "ratio" else "indicator"
    sources = ranking.visible_sources(request.user)
    if (source_type := request.GET.get("type", "")) in Source.Type.values:
        sources = sources.filter(type=source_type)
    levels = ranking.ranked(sources, by)
    context = {
        "by": by,
        "source_type": source_type,
        "types": Source.Type.choices,
        "levels": page_of(request, levels, size=25),
        "exceeding": levels.filter(ratio__gt=1 + TOLERANCE).count(),
        "unranked": sources.filter(level=None).count(),
    }
    return render(request, "monitoring/overview.html", context)


def source_course(request: Request, source_id: int) -> HttpResponse:
    source = get_object_or_404(ranking.visible_sources(request.user).select_related("project"), pk=source_id)
    found = course.readings(request.user, source)
    context = {"source": source, "readings": found, "blocks": course.result(found), "metres": course.SAME_PLACE_M}
    return render(request, "monitoring/course.html", context)
