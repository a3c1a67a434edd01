"""Searching projects. Each keeps its words in one column, so that a search through thousands joins nothing."""

import unicodedata
from typing import Any

from django.db.models import QuerySet, Value
from django.db.models.functions import StrIndex
from django.db.models.lookups import GreaterThan

from projects.dossiers.models import Project

MAX_WORDS = 8
FEW = 200


def _folded(text: str) -> str:
    """Drop case, accents and control characters."""
    letters = unicodedata.normalize("NFKD", " ".join(text.split()).casefold())
    return "".join(letter for letter in letters if unicodedata.category(letter) not in ("Mn", "Cc", "Cs"))


def update_search_text(project: Project) -> None:
    stored = Project.objects.filter(pk=project.pk)
    rows = stored.values_list("name", "case_number", "municipality__name", "sources__name", "sources__address")
    stored.update(search_text=_folded(" ".join(dict.fromkeys(text for row in rows for text in row if text))))


def matching(projects: QuerySet[Project], query: str) -> QuerySet[Project]:
    """Each word must stand in the name, the case number, the municipality or a source."""
    words: list[Any] = [
        GreaterThan(StrIndex("search_text", Value(word)), 0) for word in _folded(query).split()[:MAX_WORDS]
    ]
    if not words:
        return projects
    # Rare words are found fastest in the table's own order, and common ones in that of the list, which soon has a page.
    ids = list(Project.objects.filter(*words).values_list("pk", flat=True)[: FEW + 1])
    return projects.filter(pk__in=ids) if len(ids) <= FEW else projects.filter(*words)
