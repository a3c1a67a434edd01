"""What the decision makes possible."""

from collections import Counter

from django.utils.text import capfirst
from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from projects.common import formats
from projects.common.blocks import Block, Paragraph
from projects.common.charts import shorten
from projects.dossiers.models import Project
from projects.measures.results import alternative_of
from projects.reports.chapters.motivation.wording import MAX_LETTERS, MAX_NAMED, paragraph
from projects.reports.checklist.prose.draft import in_quotes
from projects.reports.data import ReportData
from projects.surroundings import unnamed
from projects.surroundings.population import IS_NEW, People
from projects.surroundings.screening_results import listed
from projects.surroundings.uses import Vulnerability


def _decision(project: Project) -> list[str]:
    belongs_to: dict[str, str] = {
        Project.Decision.OMGEVINGSPLAN: _(
            "This motivation belongs to the omgevingsplan for “%(project)s”, in the municipality of %(municipality)s."
        ),
        Project.Decision.BOPA: _(
            "This motivation belongs to the permit that departs from the omgevingsplan (BOPA) for “%(project)s”, in "
            "the municipality of %(municipality)s."
        ),
        Project.Decision.PERMIT: _(
            "This motivation belongs to the permit for “%(project)s”, in the municipality of %(municipality)s."
        ),
        Project.Decision.PLAN: _(
            "This motivation belongs to the spatial plan “%(project)s”, in the municipality of %(municipality)s."
        ),
        Project.Decision.PROJECT_DECISION: _(
            "This motivation belongs to the project decision for “%(project)s”, in the municipality of "
            "%(municipality)s."
        ),
    }
    is_old_law = project.regime == Project.Regime.OLD_LAW
    return [
        belongs_to[project.decision] % {"project": project, "municipality": project.municipality.name},
        _("Its case number is %(number)s.") % {"number": project.case_number} if project.case_number else "",
        _("The law from before the Omgevingswet applies.")
        if is_old_law
        else _("The Omgevingswet applies, with its Besluit kwaliteit leefomgeving (Bkl)."),
    ]


def _titles(people: People) -> list[str]:
    """Objects without a name are counted by their use."""
    nameless = Counter(use for use, name in zip(people.use, people.name, strict=True) if not name)
    titles = dict.fromkeys(f"“{shorten(name, MAX_LETTERS)}”" for name in people.name if name)
    return [*titles, *(unnamed.counted(use, count) for use, count in nameless.items())]


def _persons(people: People) -> str:
    if people.is_unknown.any():
        return _("It is not known for all of it how many people will be there.")
    day, night = map(formats.fixed, people.persons.sum(axis=0).tolist())
    if night == "0":
        return _("That brings about %(day)s people by day, and nobody at night.") % {"day": day}
    return _("That brings about %(day)s people by day and %(night)s at night.") % {"day": day, "night": night}


def _additions(data: ReportData) -> list[str]:
    new = data.project_map.new_objects
    if not len(new := new.where(new.exist_in(data.decided))):
        return []
    dwellings = dict(data.project.population.filter(IS_NEW, dwellings__gt=0).values_list("pk", "dwellings"))
    count = round(sum(dwellings.get(pk) or 0 for pk in new.pk.tolist()))
    objects = _titles(new.where([pk not in dwellings for pk in new.pk.tolist()]))
    if count:
        objects.insert(
            0, ngettext("%(count)s dwelling", "%(count)s dwellings", count) % {"count": formats.fixed(count)}
        )
    sentences = [_("The decision makes room for %(objects)s.") % {"objects": listed(objects, MAX_NAMED)}, _persons(new)]
    very = new.where(new.vulnerability == Vulnerability.VERY)
    if len(very) and data.project.regime == Project.Regime.OMGEVINGSWET:
        text = ngettext(
            "%(objects)s counts as a very vulnerable building.",
            "%(objects)s count as very vulnerable buildings.",
            len(very),
        )
        sentences.append(capfirst(text % {"objects": listed(_titles(very), MAX_NAMED)}))
    return sentences


def _chosen(data: ReportData) -> list[str]:
    if data.is_abandoned:
        return [_("The municipality chooses not to go ahead. What follows describes the plan that was considered.")]
    if not data.decided.is_alternative:
        return []
    text = _("The municipality chooses the alternative “%(name)s”, and this motivation is about that alternative.")
    sentences = [text % {"name": data.decided}, data.decided.description]
    changes = [measure for measure in data.measures if measure.is_taken and measure.amount is not None]
    if changes and data.decided == alternative_of(data.project):
        sentences.append(_("It differs from the original plan by %(measures)s.") % {"measures": in_quotes(changes)})
    return sentences


def plan(data: ReportData) -> list[Block]:
    description = [Paragraph(data.project.description)] if data.project.description else []
    return [*paragraph(*_decision(data.project)), *description, *paragraph(*_additions(data), *_chosen(data))]
