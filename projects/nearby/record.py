"""What was looked for and found, in the words of a report."""

from typing import Any

from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy, ngettext
from shapely.geometry.base import BaseGeometry

from projects.common import formats
from projects.common.descriptions import LabelledPairs
from projects.common.quantities import METRES
from projects.dossiers.models import Project
from projects.nearby import areas
from projects.nearby.models import Search
from projects.surroundings.registers.entries import Entry

SEARCHED = gettext_lazy("Register searched")
MOST_NAMED = 5


def distance(entry: Entry, plan: BaseGeometry) -> int | None:
    """An entry that has only zones has no known place."""
    return None if plan.is_empty or entry.geometry is None else round(entry.distance_to(plan))


def last_search(project: Project) -> Search | None:
    return project.searches.filter(register=Search.Register.REV).last()


def describe(project: Project) -> LabelledPairs:
    if not (search := last_search(project)):
        return []
    return [
        (_("Searched on"), formats.date(search.time)),
        (_("Distance around the plan"), METRES.write(search.radius or 0)),
        (_("Risk sources found"), formats.exact(len(search.sources))),
    ]


def _named(sources: list[dict[str, Any]]) -> str:
    """The nearest come first. One without a place may be the nearest of all."""
    names = [
        source["name"] + ("" if source["distance"] is None else f" ({METRES.write(source['distance'])})")
        for source in sorted(sources, key=lambda source: source["distance"] or 0)
    ]
    if (more := len(names) - MOST_NAMED) > 0:
        names[MOST_NAMED:] = [ngettext("%(count)s other", "%(count)s others", more) % {"count": more}]
    if len(names) == 1:
        return names[0]
    return _("%(some)s and %(last)s") % {"some": ", ".join(names[:-1]), "last": names[-1]}


def _outcome(project: Project, sources: list[dict[str, Any]]) -> list[str]:
    if not sources:
        return [_("The register showed no risk source there.")]
    known = {source.register_id for source in project.sources.all()}
    taken = [source for source in sources if source["register_id"] in known]
    left = [source for source in sources if source["register_id"] not in known]
    text = ngettext("The search found %(count)s risk source.", "The search found %(count)s risk sources.", len(sources))
    sentences = [text % {"count": formats.exact(len(sources))}]
    if taken:
        text = ngettext("%(names)s was taken from the register.", "%(names)s were taken from the register.", len(taken))
        sentences.append(text % {"names": _named(taken)})
    if left:
        text = ngettext(
            "%(names)s was not taken from the register.", "%(names)s were not taken from the register.", len(left)
        )
        sentences.append(text % {"names": _named(left)})
    return sentences


def search_sentences(project: Project) -> list[str]:
    """Say which sources were looked for, found and left out, or that no register was searched."""
    if not (search := last_search(project)):
        return [_("No search of the Register Externe Veiligheid is on record, so there may be other risk sources.")]
    shown = {"date": formats.date(search.time), "radius": METRES.write(search.radius or 0)}
    if areas.holds_for(search, areas.plan_hull(project)):
        opening = _("On %(date)s, the Register Externe Veiligheid was searched up to %(radius)s around the plan.")
    else:
        opening = _(
            "On %(date)s, the Register Externe Veiligheid was searched up to %(radius)s around another outline than "
            "that of the present plan."
        )
    return [opening % shown, *_outcome(project, search.sources), _("The register may be incomplete.")]
