"""A built-in that replaces Django's `csrf_token`, so that no form can lack the mark of its author."""

from django import template
from django.template.defaulttags import CsrfTokenNode
from django.utils.html import format_html

from projects.accounts import unsent

register = template.Library()


@register.simple_tag(takes_context=True)
def csrf_token(context: template.Context) -> str:
    token = CsrfTokenNode().render(context)
    user = getattr(context.get("request"), "user", None)
    if not (user and user.is_authenticated):
        return token
    mark = unsent.mark(user, str(context.get("title") or ""))
    return format_html('{}<input type="hidden" name="{}" value="{}">', token, unsent.MARK_FIELD, mark)
