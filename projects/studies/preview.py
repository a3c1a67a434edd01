"""The result of a form as it stands, saved or not."""

from django.http import QueryDict
from django.utils.translation import gettext as _

from projects.common.blocks import Block, Bullets, Notice
from projects.studies.bound import BoundStudy
from projects.studies.inputs import StudyInput
from projects.studies.method import Method, StudyContext

MAX_PROBLEMS = 5


def preview_of(method: Method, context: StudyContext, start: StudyInput, posted: QueryDict | None) -> list[Block]:
    if posted is None:
        if not method.is_complete(context, start):
            return [Notice(_("The result appears here as you type."))]
        return BoundStudy(method, context, start).preview()
    data = posted.copy()
    data.pop("add_row", None)
    if removed := data.pop("remove_row", [""])[0]:
        name, _dash, key = removed.partition("-")
        data[f"{name}-keys"] = " ".join(kept for kept in data.get(f"{name}-keys", "").split() if kept != key)
    form = method.form(data, context, start, [])
    form.guarded = False
    if form.is_valid():
        return BoundStudy(method, context, form.cleaned_input).preview()
    problems = [*map(str, form.non_field_errors()), *(text for _name, text in form.problems())]
    return [Notice(_("The result appears here as you type.")), Bullets(problems[:MAX_PROBLEMS])]
