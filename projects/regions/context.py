from typing import Any

from django.http import HttpRequest

from projects.regions.actions import managed_regions


def navigation(request: HttpRequest) -> dict[str, Any]:
    user = getattr(request, "user", None)
    return {"manages_regions": managed_regions(user).exists if user and user.is_authenticated else False}
