"""The region's accepted costs, shown in the part of a form that asks for such costs. Nothing is filled in."""

from dataclasses import replace

from django.utils.translation import gettext as _

from projects.common.forms import BaseForm
from projects.mkba.catalogue import lists
from projects.regions.models import Region

SHOWN = 5


def point_at_costs(form: BaseForm, field: str, region: Region, key: str) -> None:
    costs = list(lists.accepted_costs([region], key)[: SHOWN + 1]) if key and field in form.fields else []
    if not costs:
        return
    lines = [_("Costs shared in your region, as a pointer. They are not corrected for inflation:")]
    for cost in costs[:SHOWN]:
        lines.append(f"• {cost.amounts}. {cost.get_basis_display()}: {' '.join(cost.covers.split())}")
    if len(costs) > SHOWN:
        lines.append(_("Older ones are in the catalogue."))
    form.sections = [
        replace(part, intro="\n".join([str(part.intro), "", *lines]).strip()) if field in part.fields else part
        for part in form.sections
    ]
