"""The result of a form as it stands, saved or not."""

from django.http import QueryDict
from django.utils.translation import gettext as _

from projects.common.blocks import Block, Bullets, Notice
from projects.common.rows import Document
from projects.studies.applied import Applied
from projects.studies.method import Method, Setting

MAX_PROBLEMS = 5


def preview_of(method: Method, setting: Setting, start: Document, posted: QueryDict | None) -> list[Block]:
    if posted is None:
        if not method.is_complete(setting, start):
            return [Notice(_("The result appears here as you type."))]
        return Applied(method, setting, start).preview()
    answers = posted.copy()
    removed = answers.pop("remove_row", [""])[0]
    answers.pop("add_row", None)
    if removed:
        name, _dash, key = removed.partition("-")
        answers[f"{name}-keys"] = " ".join(x for x in answers.get(f"{name}-keys", "").split() if x != key)
    form = method.form(answers, setting, start, [])
    form.guarded = False
    if form.is_valid():
        return Applied(method, setting, form.document).preview()
    problems = [*map(str, form.non_field_errors()), *(text for _name, text in form.problems())]
    return [Notice(_("The result appears here as you type.")), Bullets(problems[:MAX_PROBLEMS])]
