import re
from collections.abc import Callable
from typing import Any, TypeVar

from django.contrib import messages
from django.core.paginator import Page, Paginator
from django.db import transaction
from django.http import HttpRequest, HttpResponse, QueryDict
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _

from projects.common.errors import Refused
from projects.common.forms import ActionForm, BaseForm

F = TypeVar("F", bound=BaseForm)


def posted(request: HttpRequest) -> QueryDict | None:
    return request.POST if request.method == "POST" else None


def form_page(
    request: HttpRequest,
    form: F,
    save: Callable[[F], object],
    *,
    title: str,
    back: str,
    then: str | Callable[[Any], str] = "",
    done: str | None = None,
    template: str | list[str] = "form_page.html",
    **context: Any,
) -> HttpResponse:
    """Save a valid form and go to `then` (or else `back`). Otherwise show it, with what was typed."""
    if form.is_valid():
        try:
            with transaction.atomic():
                result = save(form)
        except Refused as refusal:
            form.add_error(None, str(refusal))
        else:
            if done != "":
                messages.success(request, done or _("Saved."))
            for note in form.ambiguity_notes():
                messages.info(request, note)
            return redirect(then(result) if callable(then) else then or back)
    return render(request, template, {"form": form, "title": title, "back": back, **context})


def confirm_page(request: HttpRequest, act: Callable[[], object], **page: Any) -> HttpResponse:
    """Ask first, for what cannot be undone."""
    page.setdefault("submit", _("Yes, delete"))
    page.setdefault("done", _("Deleted."))
    return form_page(request, ActionForm(posted(request)), lambda form: act(), danger=True, **page)


def page_of(request: HttpRequest, items: Any, size: int = 20, parameter: str = "page") -> Page:
    return Paginator(items, size).get_page(request.GET.get(parameter))


class UncountedPage(list):
    """This page of a list that is too long to count only knows whether more follows."""

    def __init__(self, request: HttpRequest, items: Any, size: int = 20, parameter: str = "page") -> None:
        asked = request.GET.get(parameter, "")
        self.number = int(asked) if re.fullmatch(r"[1-9][0-9]{0,5}", asked) else 1
        if not (rows := list(items[(self.number - 1) * size : self.number * size + 1])) and self.number > 1:
            self.number, rows = 1, list(items[: size + 1])
        super().__init__(rows[:size])
        self.start_index = (self.number - 1) * size + 1
        self.has_previous, self.has_next = self.number > 1, len(rows) > size
        self.previous_page_number, self.next_page_number = self.number - 1, self.number + 1
        self.has_other_pages = self.has_previous or self.has_next
