"""Keeping a form that is sent after its session has ended.

By then nothing else says who wrote it, so each form carries a signed mark of its author. The mark only decides whose
form is kept. Saving it takes that person's login and a fresh CSRF token.
"""

from datetime import timedelta

from django.core import signing
from django.db.models import QuerySet
from django.http import HttpRequest
from django.utils import timezone

from projects.accounts.models import UnsentForm, User

MARK_FIELD, RESENT_FIELD = "form_author", "form_resent"
MARK_LASTS, KEPT_FOR = timedelta(days=30), timedelta(days=1)
MOST_PER_USER = 20
BOOKKEEPING = ("seen", "token")  # These fields are sent again, but the user did not type them.


def mark(user: User, title: str) -> str:
    return signing.dumps([user.pk, title], salt=MARK_FIELD)


def keep(request: HttpRequest) -> UnsentForm | None:
    """Store the posted form for its author, unless it holds a password or is a mere button."""
    if request.headers.get("Sec-Fetch-Site", "same-origin") != "same-origin" or "HX-Request" in request.headers:
        return None  # It is another site's form, or a preview.
    try:
        pk, title = signing.loads(request.POST.get(MARK_FIELD, ""), salt=MARK_FIELD, max_age=MARK_LASTS)
    except signing.BadSignature:
        return None
    if not (author := User.objects.with_access().filter(pk=pk).first()):
        return None
    fields = request.POST.copy()
    for name in ("csrfmiddlewaretoken", MARK_FIELD, RESENT_FIELD):
        fields.pop(name, None)
    if any("password" in name for name in fields) or not set(fields) - set(BOOKKEEPING):
        return None
    drop(author.pk, request.POST.get(RESENT_FIELD, ""))
    content = {"path": request.get_full_path(), "fields": fields.urlencode()}
    form = of(author).filter(**content).first() or author.unsent_forms.create(
        title=title, had_files=bool(request.FILES), **content
    )
    UnsentForm.objects.filter(pk__in=[old.pk for old in of(author).only("pk")[MOST_PER_USER:]]).delete()
    return form


def drop(user_id: int | None, form_id: str) -> None:
    if form_id.isdecimal() and len(form_id) < 18:
        UnsentForm.objects.filter(user=user_id, pk=int(form_id)).delete()


def of(user: User) -> QuerySet[UnsentForm]:
    UnsentForm.objects.filter(kept__lt=timezone.now() - KEPT_FOR).delete()
    return UnsentForm.objects.filter(user=user)
