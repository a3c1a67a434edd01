from django.http import HttpResponse
from django.shortcuts import get_object_or_404, render

from projects.accounts.models import Request
from projects.common.views import Stretch
from projects.monitoring import course, ranking
from projects.sources.models import Source


def overview(request: Request) -> HttpResponse:
    by = "ratio" if request.GET.get("by") == "ratio" else "indicator"
    source_type = request.GET.get("type") if request.GET.get("type") in Source.Type.values else ""
    ranked = ranking.ranked(request.user, by, source_type or "")
    while ranking.renew_unchecked(levels := Stretch(request, ranked, size=25)):
        pass
    context = {
        "by": by,
        "source_type": source_type,
        "types": Source.Type.choices,
        "levels": levels,
        "unranked": Stretch(request, ranking.unranked(request.user, source_type or ""), size=10, parameter="unranked"),
    }
    return render(request, "monitoring/overview.html", context)


def source_course(request: Request, source_id: int) -> HttpResponse:
    source = get_object_or_404(ranking.visible_sources(request.user).select_related("project"), pk=source_id)
    found = course.readings(request.user, source)
    context = {"source": source, "readings": found, "blocks": course.result(found), "metres": course.SAME_PLACE_M}
    return render(request, "monitoring/course.html", context)
