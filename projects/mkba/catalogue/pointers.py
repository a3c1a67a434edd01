"""The region's accepted costs, shown in the part of a form that asks for such costs. Nothing is filled in."""

from dataclasses import replace

from django.utils.translation import gettext as _

from projects.common.forms import BaseForm
from projects.mkba.catalogue import lists
from projects.regions.models import Region

SHOWN = 5


def point_at_costs(form: BaseForm, field: str, region: Region, key: str) -> None:
    found = list(lists.accepted_costs([region], key)[: SHOWN + 1]) if key and field in form.fields else []
    if not found:
        return
    lines = [_("Costs shared in your region, as a pointer. They are not corrected for inflation:")]
    lines += [f"• {x.amounts}. {x.get_basis_display()}: {' '.join(x.covers.split())}" for x in found[:SHOWN]]
    if len(found) > SHOWN:
        lines.append(_("Older ones are in the catalogue."))
    form.sections = [
        replace(each, intro="\n".join([str(each.intro), "", *lines]).strip()) if field in each.fields else each
        for each in form.sections
    ]
