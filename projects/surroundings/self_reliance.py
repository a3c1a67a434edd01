"""The class of Z that the map suggests. The fire service decides."""

import shapely
from django.utils.translation import gettext as _

from projects.common.blocks import Block, Heading, Notice, Paragraph
from projects.dossiers.models import Situation
from projects.sources.models import Source
from projects.surroundings import results
from projects.surroundings.kinds import AreaKind
from projects.surroundings.population import People, overlapping
from projects.surroundings.screening import reach_into
from projects.surroundings.screening_results import named
from projects.surroundings.zones import around, zones_of

ROUTE_REACH = 200  # Mal Groepsrisico, bijlage 1


def suggestion(source: Source) -> list[Block]:
    project = source.project
    zones = {kind: zone.geometry for kind, zone in zones_of(source, source.areas.all()).items()}
    if (not zones and source.geometry is None) or not project.population.exists():
        return []
    outer = (
        around(source.geometry.wkb, ROUTE_REACH)
        if source.is_route and source.geometry
        else zones.get(AreaKind.INFLUENCE)
    )
    rings = [zones.get(AreaKind.PR_7), zones.get(AreaKind.PR_8), outer]
    inner = shapely.union_all([zones.get(kind) for kind in (AreaKind.PR_5, AreaKind.PR_6)])
    reach = shapely.union_all([inner, *rings])
    people = People.of(
        project.population.none() if reach.is_empty else project.population.filter(overlapping(reach.bounds))
    )
    people = people.where(people.exist_in(Situation(kind=Situation.Kind.PLAN)))
    people = people.where(reach_into(people.shapes, reach))
    weak = people.where(~people.self_reliant)
    classes = project.region.classes("z", source.kind)

    blocks: list[Block] = [Heading(_("Z according to the map"))]
    for index, ring in enumerate(rings):
        inside = weak.where(reach_into(weak.shapes, shapely.union_all([inner, ring])))
        if len(inside):
            text = _("Less self-reliant people stay in: %(objects)s.") % {"objects": named(inside)}
            blocks.append(Notice(text, "info", _("Suggested: %(class)s") % {"class": classes[index]}))
            if any(each is None for each in rings[:index]):
                blocks.append(Paragraph(_("A nearer contour is not known, so the class may be lower."), "small"))
            break
    else:
        if outer is None:
            blocks.append(Notice(_("The area of influence is not known, so the map suggests no class.")))
        else:
            text = _("The map holds no less self-reliant people there. It cannot tell whether people can be warned.")
            blocks.append(Notice(text, "info", _("Suggested: %(class)s") % {"class": classes[-1]}))
    caution = _("This is for the project situation, by the default classes, and only as good as the planner's map.")
    return [*blocks, *results.unknown_notice(int(people.is_unknown.sum())), Paragraph(caution, "small")]
