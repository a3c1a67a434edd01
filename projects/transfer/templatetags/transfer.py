from django import template
from django.db.models import QuerySet

from projects.dossiers.models import Project
from projects.sources.models import Source

register = template.Library()


@register.filter
def with_unchecked_scores(project: Project) -> QuerySet[Source]:
    return project.sources.filter(review__unchecked_scores__isnull=False, review__signatures__isnull=True)
