from typing import Any

from django import template
from django.forms import BoundField

from projects.help import places

register = template.Library()


@register.inclusion_tag("help/screen_link.html", takes_context=True)
def screen_help(context: template.Context) -> dict[str, Any]:
    match = getattr(context.get("request"), "resolver_match", None)
    return {"place": places.of_screen(match.url_name, match.kwargs) if match else None}


@register.filter
def help_place(field: BoundField) -> object:
    return places.of_field(field)


@register.filter
def full_label(field: BoundField) -> str:
    """Return the label with its row, where a form repeats the label."""
    return field.form.label_of(field.name)  # type: ignore[attr-defined]
