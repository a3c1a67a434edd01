from functools import wraps
from typing import Any

from django.http import HttpResponse
from django.shortcuts import render

from projects.advice.sign_off import NotSigned, require_signed
from projects.dossiers.access import ProjectRequest, View

_HIDDEN_FIELDS = ("csrfmiddlewaretoken", "seen")


def signed_only(view: View) -> View:
    """Until every source is signed, show why this page is closed, with any text that could not be saved."""

    @wraps(view)
    def wrapped(request: ProjectRequest, **kwargs: Any) -> HttpResponse:
        try:
            require_signed(request.project)
            return view(request, **kwargs)
        except NotSigned as closed:
            typed = [text for name, text in request.POST.items() if text and name not in _HIDDEN_FIELDS]
            context = {"message": str(closed), "sign_offs": closed.sign_offs, "typed": typed}
            return render(request, "advice/closed.html", context, status=403)

    return wrapped
