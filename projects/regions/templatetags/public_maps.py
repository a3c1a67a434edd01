from django import template

from projects.regions import public_maps

register = template.Library()
register.filter("must_choose_maps", public_maps.waits_for)


@register.simple_tag
def tiles_url() -> str:
    """Asking for this also lets the page's content security policy allow the tiles."""
    return public_maps.service_url(public_maps.TILES)
