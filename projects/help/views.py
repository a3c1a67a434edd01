from itertools import groupby
from typing import Any

from django.contrib.auth.decorators import login_not_required
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils.translation import get_language
from django.utils.translation import gettext as _

from projects.common.views import page_of
from projects.help import search as searching
from projects.help.book import book


def _page(request: HttpRequest, name: str, title: str, **context: Any) -> HttpResponse:
    context |= {"title": title, "step": name, "book": book(get_language()), "max_length": searching.MAX_LENGTH}
    return render(request, f"help/{name}.html", context)


@login_not_required
def contents(request: HttpRequest) -> HttpResponse:
    return _page(request, "contents", _("Help"))


@login_not_required
def topic(request: HttpRequest, topic: str) -> HttpResponse:
    topics = [None, *book(get_language()).topics, None]
    for previous, shown, following in zip(topics, topics[1:], topics[2:], strict=False):
        if shown and shown.place.topic == topic:
            return _page(request, "topic", shown.title, topic=shown, previous=previous, following=following)
    raise Http404


@login_not_required
def whole(request: HttpRequest) -> HttpResponse:
    return _page(request, "whole", _("All help on one page"))


@login_not_required
def terms(request: HttpRequest) -> HttpResponse:
    by_letter = groupby(book(get_language()).terms, lambda term: searching.fold(term.name)[0])
    return _page(request, "terms", _("Index of terms"), letters=[(key, list(group)) for key, group in by_letter])


@login_not_required
def search(request: HttpRequest) -> HttpResponse:
    query, language = request.GET.get("q", "").strip()[: searching.MAX_LENGTH], get_language()
    hits = searching.search(query, language)
    alone = [] if hits else [word for word in searching.words_of(query, language) if searching.search(word, language)]
    return _page(request, "search", _("Search the help"), query=query, hits=page_of(request, hits), found_alone=alone)
