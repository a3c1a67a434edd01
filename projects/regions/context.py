from typing import Any

from django.db.models import Q
from django.http import HttpRequest

from projects.regions.actions import managed_regions


def navigation(request: HttpRequest) -> dict[str, Any]:
    user = getattr(request, "user", None)
    if not (user and user.is_authenticated):
        return {}
    return {
        "manages_regions": managed_regions(user).exists,
        "sees_projects": user.memberships.filter(Q(is_planner=True) | Q(is_fire_service=True)).exists,
    }
