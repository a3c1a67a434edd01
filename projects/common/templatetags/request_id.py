from django import template

from projects.common.tracing import current_id

register = template.Library()


@register.simple_tag
def request_id() -> str:
    """This is a tag, because Django gives its error page no context."""
    return current_id.get()
