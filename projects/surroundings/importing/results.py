"""The blocks that show a file beside the project, before it is stored."""

from dataclasses import replace

import shapely
from django.utils.translation import gettext as _
from shapely.geometry.base import BaseGeometry

from projects.common import formats
from projects.common.blocks import Block, MapFigure, Notice, Row, Table
from projects.common.files.dialogue import incomplete_in_words
from projects.common.files.results import Incomplete
from projects.common.maps import Layer, bounds_around
from projects.dossiers.models import Project
from projects.sources.placing import plan_outline
from projects.surroundings.importing.overview import Drawing, Overview
from projects.surroundings.layers import base_map

FAR_M = 2000
_PINK = "#c2417f"


def _way_to_the_project(project: Project, drawing: Drawing) -> BaseGeometry | None:
    """Give the shortest line from the file to the plan or a source. There is none while neither is on the map."""
    placed = [plan_outline(project), *(source.geometry for source in project.sources.all())]
    known = shapely.GeometryCollection([shape for shape in placed if shape is not None])
    return None if known.is_empty else shapely.shortest_line(shapely.from_wkb(drawing["outline"]), known)


def far_notice(project: Project, drawing: Drawing) -> list[Block]:
    if (way := _way_to_the_project(project, drawing)) is None or way.length <= FAR_M:
        return []
    title = _("This file lies %(distance)s km from the project's plan and sources.")
    text = _("Check that it is the right file, and that its coordinates are read rightly.")
    return [Notice(text, "warning", title % {"distance": formats.number(way.length / 1000)})]


def incomplete_notice(incomplete: Incomplete | None) -> list[Block]:
    text = _("Download all of it if you can. If you store this part, the results get a caveat.")
    return [Notice(text, "warning", incomplete_in_words(incomplete))] if incomplete else []


def findings(project: Project, overview: Overview, incomplete: Incomplete | None) -> list[Block]:
    blocks: list[Block] = [
        Notice(overview["text"], "warning" if overview["has_unknown"] else "info", overview["title"])
    ]
    blocks += incomplete_notice(incomplete)
    if overview["doubts"]:
        advice = _("These are grisk's own rough checks. Look at the columns and their units; if they are right, go on.")
        blocks.append(Notice("\n".join([*overview["doubts"], advice]), "warning", _("These numbers look unlikely.")))
    return blocks + far_notice(project, overview["drawing"])


def on_the_map(project: Project, drawing: Drawing) -> MapFigure:
    view, shapes = base_map(project, ""), list(map(bytes.fromhex, drawing["shapes"]))
    layer = Layer(_("This file"), shapes, _PINK, 0.35, width=1.5, labels=drawing["labels"], on_top=True)
    in_view = [shapely.from_wkb(drawing["outline"]), plan_outline(project), _way_to_the_project(project, drawing)]
    credit = ""
    if len(shapes) < drawing["count"]:
        credit = _("The map shows %(count)s of the %(all)s shapes, from all through the file.")
        credit %= {"count": formats.fixed(len(shapes)), "all": formats.fixed(drawing["count"])}
    alt = _("A map of the file's shapes, with the project's plan and sources")
    layers = [*view.layers, layer]
    return MapFigure(replace(view, alt=alt, bounds=bounds_around(in_view), layers=layers, credit=credit, search_url=""))


def details(project: Project, overview: Overview) -> list[Block]:
    (head, *first), (totals_head, *totals) = overview["first"], overview["totals"]
    return [
        on_the_map(project, overview["drawing"]),
        Table(_("What was understood of the first rows"), head, list(map(Row, first)), numeric=False),
        Table(_("Totals of the whole file"), totals_head, list(map(Row, totals))),
    ]
