from typing import Any

from django.conf import settings
from django.http import HttpRequest


def site(request: HttpRequest) -> dict[str, Any]:
    # The third part of /projects/7/advice/… is the step that the page belongs to.
    parts = request.path.split("/")
    return {"is_demo": settings.GRISK_DEMO, "version": settings.GRISK_VERSION, "step": "".join(parts[3:4])}
