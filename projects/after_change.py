"""What follows every change of a project's content, in this order and inside the change's own transaction."""

from projects.accounts.models import User
from projects.advice.actions import record_lapses
from projects.dossiers.models import Project
from projects.measures.alternative import keep_in_step
from projects.monitoring.ranking import update_levels
from projects.nearby.actions import follow_plan
from projects.sources.computed import update_curves
from projects.sources.searching import update_search_text
from projects.studies.actions import follow_sources, update_measurements
from projects.studies.spatial.runs import start_if_needed
from projects.surroundings.summary import recount_persons
from projects.transfer.actions import remake_room_map


def run(project: Project, user: User) -> None:
    update_search_text(project)
    recount_persons(project)  # The region's key figures may have changed.
    follow_sources(project)  # A source with a model is calculated without a form.
    keep_in_step(project)  # The alternative with measures follows the plan and the ticks.
    update_measurements(project)  # The methods measure those persons on the map.
    update_curves(project)  # The computed curves follow from those measurements.
    start_if_needed(project, user)  # A calculation on the map that is out of date starts as a job.
    renewed = project.for_reading()  # Only now is all up to date that a signature covers.
    record_lapses(renewed, user)
    update_levels(renewed)
    remake_room_map(project, user)
    follow_plan(project, user)
