from typing import Any

from django.http import HttpRequest

from projects.advice.models import Review, State


def signatures(request: HttpRequest) -> dict[str, Any]:
    """Let any page warn before a signature is voided, and tell when it has been."""
    if not (project := getattr(request, "project", None)):
        return {}
    reviews = Review.objects.filter(source__project=project)
    return {
        "has_valid_signature": lambda: reviews.filter(state=State.SIGNED).exists(),
        "has_void_signature": lambda: reviews.filter(state=State.VOIDED).exists(),
    }
