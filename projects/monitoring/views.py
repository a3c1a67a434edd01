from django.http import HttpResponse
from django.shortcuts import get_object_or_404, render

from projects.accounts.models import Request
from projects.common.views import UncountedPage
from projects.monitoring import ranking, timeline
from projects.sources.types import SOURCE_TYPES, type_choices


def overview(request: Request) -> HttpResponse:
    by = "ratio" if request.GET.get("by") == "ratio" else "indicator"
    source_type = request.GET.get("type", "") if request.GET.get("type") in SOURCE_TYPES else ""
    ranked = ranking.ranked(request.user, by, source_type)
    while ranking.renew_unchecked(levels := UncountedPage(request, ranked, size=25)):
        pass
    context = {
        "by": by,
        "source_type": source_type,
        "types": type_choices(),
        "levels": levels,
        "unranked": UncountedPage(request, ranking.unranked(request.user, source_type), size=10, parameter="unranked"),
    }
    return render(request, "monitoring/overview.html", context)


def source_timeline(request: Request, source_id: int) -> HttpResponse:
    source = get_object_or_404(ranking.visible_sources(request.user).select_related("project"), pk=source_id)
    levels = timeline.reported_levels(request.user, source)
    blocks = timeline.result(levels)
    context = {"source": source, "reported_levels": levels, "blocks": blocks, "metres": timeline.SAME_PLACE_M}
    return render(request, "monitoring/timeline.html", context)
