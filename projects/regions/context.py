from typing import Any

from django.http import HttpRequest

from projects.regions.models import Member


def memberships_of(request: Any) -> list[Member]:
    """Read the user's memberships, once for each request."""
    if not hasattr(request, "memberships"):
        request.memberships = list(Member.objects.filter(user=request.user).order_by())
    return request.memberships


def navigation(request: HttpRequest) -> dict[str, Any]:
    user = getattr(request, "user", None)
    if not (user and user.is_authenticated):
        return {}
    return {
        "manages_regions": lambda: user.is_superuser or any(role.is_administrator for role in memberships_of(request)),
        "sees_projects": lambda: any(role.is_planner or role.is_fire_service for role in memberships_of(request)),
    }
