from collections.abc import Sequence
from typing import Any

from django.db.models import Case, Count, Min, Sum, When
from django.utils import dateformat
from django.utils.translation import gettext as _

from projects.common import formats
from projects.common.blocks import Block, Bullets, Heading, Notice, Paragraph, Row, Table
from projects.common.references import Reference
from projects.dossiers import presence
from projects.dossiers.models import Project, Situation
from projects.surroundings import downloads, summary, uses
from projects.surroundings.models import PopulationObject, persons_in_words
from projects.surroundings.population import DENSITIES

MAX_LISTED = 60


def unknown_notice(count: int) -> list[Block]:
    title = _("Objects whose persons are unknown: %(count)s.") % {"count": formats.exact(count)}
    text = _("They count as empty until they are completed under Population, so the risk may be higher than shown.")
    return [Notice(text, "warning", title)] if count else []


def totals(project: Project, situations: Sequence[Situation] = ()) -> list[Block]:
    stored = summary.summary_of(project)
    if not stored.get("population"):
        return []
    rows = [
        Row([str(situation), *map(formats.fixed, summary.totals(stored, situation))])
        for situation in situations or project.situations.all()
    ]
    head = [_("Situation"), _("Objects"), _("By day"), _("At night")]
    caveats = (downloads.caveat(project, download) for download in downloads.still_open(project))
    incomplete = [Notice(caveat.text, "warning") for caveat in caveats if caveat.is_gap]
    return [Table(_("Persons on the map"), head, rows), *unknown_notice(summary.unknown_count(stored)), *incomplete]


def origins(project: Project) -> list[dict[str, Any]]:
    groups = project.population.values("batch", "origin", "origin_date")
    counted = groups.annotate(count=Count("pk"), day=Sum("day"), night=Sum("night"), first=Min("pk")).order_by("first")
    listed = [dict(group) for group in counted[:MAX_LISTED]]
    for group in listed:
        group["name"] = group["origin"] or _("Entered by the planner")
        group["date"] = dateformat.format(group["origin_date"], "j F Y")
    return listed


def figures_used(project: Project) -> list[Reference]:
    counted, region = project.population.filter(is_given=False), project.region
    figures = summary.key_figures(region)
    groups = counted.annotate(is_small=Case(When(summary.IS_SMALL, True), default=False)).values("use", "is_small")
    by_use = groups.annotate(**{f"with_{name}": Count(name) for name in uses.AMOUNTS}).order_by()
    amounts = ((group, name) for group in by_use for name in uses.AMOUNTS if group[f"with_{name}"])
    keys = {
        key for group, name in amounts for key in uses.figures_behind(group["use"], name, figures, group["is_small"])
    }
    densities = set(counted.exclude(density=None).values_list("density", flat=True).distinct()) if by_use else ()
    keys |= {key for key in DENSITIES if region.reference(key).value in densities}
    return [region.reference(key) for key in figures if key in keys]


def object_notice(item: PopulationObject) -> Notice:
    shown = {"day": formats.persons(item.day or 0), "night": formats.persons(item.night or 0)}
    amounts = [] if item.is_given else [name for name, value in item.amounts().items() if value is not None]
    of_region, is_small = summary.key_figures(item.project.region), uses.is_small_dwelling(item.use, item.amounts())
    keys = dict.fromkeys(key for name in amounts for key in uses.figures_behind(item.use, name, of_region, is_small))
    reliance = _("self-reliant") if item.self_reliant else _("less self-reliant")
    figures = [str(item.project.region.reference(key)) for key in keys]
    lines = [f"{item.get_vulnerability_display()}; {reliance}.", *figures]
    return Notice("\n".join(lines), "info", _("Persons: %(day)s by day, %(night)s at night.") % shown)


def account(project: Project) -> list[Block]:
    if not (blocks := totals(project)):
        return []
    rows = [
        Row([origin["name"], origin["date"], *(formats.fixed(origin[name] or 0) for name in ("count", "day", "night"))])
        for origin in origins(project)
    ]
    head = [_("Origin"), _("Date"), _("Objects"), _("By day"), _("At night")]
    blocks = [Heading(_("Population"), 2), *blocks, Table(_("Where the figures come from"), head, rows)]
    situations = list(project.situations.all())
    changed = project.population.exclude(presence="baseline plan", batch__gt="").defer("shape").order_by("batch", "pk")
    if listed := list(changed[: MAX_LISTED + 1]):
        rows = []
        for item in listed[:MAX_LISTED]:
            persons = persons_in_words(item.day, item.night)
            exists = presence.in_words(item.presence.split(), situations)
            rows.append(Row([str(item), item.get_use_display(), item.get_vulnerability_display(), persons, exists]))
        head = [_("Object"), _("Use"), _("Vulnerability"), _("Persons by day and at night"), _("Exists in")]
        blocks.append(
            Table(_("Objects that were drawn, or that the plan adds or demolishes"), head, rows, numeric=False)
        )
        if len(listed) > MAX_LISTED:
            blocks.append(Paragraph(_("Only the first %(count)s are listed.") % {"count": MAX_LISTED}, "small"))
    if used := figures_used(project):
        blocks += [Heading(_("Key figures used"), 3), Bullets([str(figure) for figure in used])]
    return blocks
