from django import template

from projects.accounts.models import User
from projects.mkba.catalogue.lists import count_waiting
from projects.regions.actions import may_change_settings
from projects.regions.models import Region

register = template.Library()


@register.simple_tag
def proposals_waiting(user: User, region: Region) -> int | None:
    """Count the waiting proposals, or return None for somebody who does not keep the region's list."""
    return count_waiting(region=region) if may_change_settings(user, region) else None
