from typing import Any

from django.http import HttpRequest

from projects.advice.models import Review, State


def void_signatures(request: HttpRequest) -> dict[str, Any]:
    """So that whoever voids a signature, from any page, is told at once."""
    project = getattr(request, "project", None)
    return {
        "has_void_signature": lambda: (
            project and Review.objects.filter(source__project=project, state=State.VOIDED).exists()
        )
    }
