"""How the searches around a plan stand, and which sources they offer."""

from dataclasses import dataclass
from enum import StrEnum

from django.utils.translation import gettext as _

from projects.common.charts import RED
from projects.common.descriptions import checksum
from projects.common.maps import Layer, wkb
from projects.common.quantities import METRES
from projects.dossiers.models import Project
from projects.jobs.actions import checked
from projects.jobs.models import Job
from projects.nearby import areas, record
from projects.nearby.fetching import BUILDINGS, BUILDINGS_AROUND, SOURCES
from projects.nearby.models import Search
from projects.regions.public_maps import BAG, REV, service_url
from projects.sources.types import SOURCE_TYPES
from projects.surroundings.registers.entries import Entry


class SearchState(StrEnum):
    OFF = "off"
    NOT_SEARCHED = "not_searched"  # There is no plan yet, or no search around the plan as it is now.
    BUSY = "busy"
    FAILED = "failed"
    DONE = "done"


@dataclass(frozen=True)
class Candidate:
    entry: Entry
    distance: int | None  # This is in metres from the plan, if the register gives a place.

    @property
    def key(self) -> str:
        return checksum(self.entry.register_id)[:12]

    @property
    def label(self) -> str:
        parts = [str(SOURCE_TYPES[self.entry.type].label) if self.entry.type else _("type unknown")]
        parts += [] if self.distance is None else [METRES.write(self.distance)]
        return f"{self.entry.name} ({', '.join(parts)})"


@dataclass(frozen=True)
class FoundSources:
    state: SearchState
    candidates: list[Candidate]  # The project does not have these yet. The nearest come first.
    search: Search | None = None
    job: Job | None = None
    buildings_job: Job | None = None  # It is only given while it is busy, or if it did not succeed.
    has_plan: bool = False

    @property
    def can_start(self) -> bool:
        lacks_buildings = self.buildings_job is not None and not self.buildings_job.is_open
        return self.has_plan and (lacks_buildings or self.state in (SearchState.FAILED, SearchState.NOT_SEARCHED))

    @property
    def radius(self) -> str:
        return METRES.write(self.search.radius or 0) if self.search else ""

    @property
    def layers(self) -> list[Layer]:
        placed = [candidate for candidate in self.candidates if candidate.entry.geometry is not None]
        shapes, labels = (
            wkb(candidate.entry.geometry for candidate in placed),
            [candidate.label for candidate in placed],
        )
        return [Layer(_("In the register"), shapes, RED, 0.15, width=3, labels=labels, on_top=True)] if placed else []


def _unfinished(project: Project, *kinds: str) -> Job | None:
    job = project.jobs.filter(kind__in=kinds).defer("result").first()
    return job if job and checked(job).state != Job.State.DONE else None


def found_sources(project: Project) -> FoundSources:
    buildings_job = _unfinished(project, BUILDINGS, BUILDINGS_AROUND) if service_url(BAG) else None
    if not service_url(REV):
        has_plan = buildings_job is not None and not areas.plan_hull(project).is_empty
        return FoundSources(SearchState.OFF, [], buildings_job=buildings_job, has_plan=has_plan)
    plan, search, job = areas.plan_hull(project), record.last_search(project), _unfinished(project, SOURCES)
    if job:
        state = SearchState.BUSY if job.is_open else SearchState.FAILED
    elif search and search.entries is not None and areas.holds_for(search, plan):
        state = SearchState.DONE
    else:
        state = SearchState.NOT_SEARCHED
    known = {source.register_id for source in project.sources.all()}
    entries = map(Entry.from_json, (search and search.entries) or [])
    candidates = [
        Candidate(entry, record.distance(entry, plan)) for entry in entries if entry.register_id[:200] not in known
    ]
    candidates.sort(key=lambda candidate: candidate.distance or 0)
    return FoundSources(state, candidates, search, job, buildings_job, not plan.is_empty)
