from django.contrib import messages
from django.http import HttpResponse, QueryDict
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache

from projects.accounts import entering, unsent
from projects.accounts.models import Request


@never_cache
def unsent_form(request: Request, form_id: int) -> HttpResponse:
    """Show what was typed, with a button that sends it to where it was going. A POST here discards it."""
    form = unsent.of(request.user).filter(pk=form_id).first()
    if form is None:
        return render(request, "accounts/unsent_gone.html", status=404)
    if request.method == "POST":
        form.delete()
        messages.info(request, _("The form is discarded."))
        return redirect(entering.landing(request.user))
    fields = [(name, value) for name, values in QueryDict(form.fields).lists() for value in values]
    # A single word is as likely the code of a choice, which means nothing without its form.
    texts = [value for name, value in fields if name not in unsent.BOOKKEEPING and len(value.split()) > 1]
    context = {"kept": form, "title": form.title, "fields": fields, "texts": texts, "resent": unsent.RESENT_FIELD}
    return render(request, "accounts/unsent.html", context)
