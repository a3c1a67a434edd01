"""The one alternative that holds the measures that are taken. It is brought into step after every change.

The plan's objects stay as they are. The alternative leaves them out, and has changed copies in their place.
"""

from copy import copy
from itertools import count

from django.utils.translation import gettext as _

from projects.dossiers.actions import MAX_ALTERNATIVES
from projects.dossiers.models import Project, Situation
from projects.measures import changes, mkba_start
from projects.measures.changes import Amounts
from projects.measures.models import MeasuresAlternative
from projects.mkba.models import Decision
from projects.studies.lpg.inputs import LpgInput
from projects.studies.lpg.method import METHOD as LPG_STEPS
from projects.studies.models import Study
from projects.surroundings import summary
from projects.surroundings.models import PopulationObject
from projects.surroundings.population import COPY_BATCH, IS_NEW, People
from projects.surroundings.uses import AMOUNTS


def _make(project: Project) -> Situation | None:
    names = [situation.name.casefold() for situation in Situation.objects.filter(project=project)]
    if len(names) >= MAX_ALTERNATIVES + 2:
        return None
    candidates = (_("With measures") + (f" {number}" if number > 1 else "") for number in count(1))
    name = next(name for name in candidates if name.casefold() not in names)
    situation = Situation.objects.create(project=project, name=name)
    MeasuresAlternative.objects.create(project_id=project.pk, situation=situation)
    return situation


def _copies(project: Project, situation: Situation, changed: People, share: float) -> list[PopulationObject]:
    originals, figures = project.population.in_bulk(changed.pk.tolist()), summary.key_figures(project.region)
    copies = []
    for index, pk in enumerate(changed.pk.tolist()):
        item = copy(originals[pk])
        item.pk, item.shape, item.presence = None, changed.shape[index], situation.key
        item.batch, item.register_id, item.origin = COPY_BATCH, "", str(situation)
        for name, amount in item.amounts().items():
            setattr(item, name, None if amount is None else amount * share)
        if item.day is not None:
            item.is_given, item.day, item.night = True, float(changed.day[index]), float(changed.night[index])
        item.complete(figures)
        copies.append(item)
    return copies


def _identity(item: PopulationObject) -> tuple[object, ...]:
    return item.fingerprint, item.name, item.presence, *(getattr(item, name) for name in AMOUNTS)


def _set_objects(project: Project, key: str, copies: list[PopulationObject]) -> None:
    stored = project.population.filter(batch=COPY_BATCH).order_by("pk")
    has_changed = list(map(_identity, stored)) != list(map(_identity, copies))
    if has_changed:
        stored.delete()
        PopulationObject.objects.bulk_create(copies)
    presences = project.population.filter(presence__contains="plan").values_list("presence", flat=True)
    for presence in list(presences.distinct()):
        is_replaced = bool(copies) and "baseline" not in presence
        if (key in presence.split()) != is_replaced:
            keys = [other for other in presence.split() if other != key] + ([key] if is_replaced else [])
            project.population.filter(presence=presence).update(presence=" ".join(keys))
            has_changed = True
    if has_changed:
        summary.renew(project)


def _set_stations(stations: dict[int, LpgInput], key: str, amounts: Amounts) -> None:
    for pk, data in stations.items():
        if (changed := changes.station_with(amounts, data, key)) != data:
            Study.objects.filter(pk=pk).update(data=changed.to_json(stored_only=True))


def keep_in_step(project: Project) -> None:
    taken = list(project.plan_measures.filter(is_taken=True))
    situation = Situation.objects.filter(holds_measures__project=project).first()
    if not taken and not situation:
        return
    amounts = {row.key: row.amount for row in taken if row.amount is not None}
    people = changes.planned(People.of(project.population.filter(IS_NEW)))
    changed = changes.people_with(amounts, people, changes.nearest_source(project.sources.all(), people))
    studies = Study.objects.filter(source__project=project, method=LPG_STEPS.key)
    stations = {study.pk: LpgInput.model_validate(study.data) for study in studies}
    changes_people = changes.differ(people, changed)
    changes_station = any(changes.station_with(amounts, data, "") != data for data in stations.values())
    # An MKBA needs an alternative to hold the costs, also of measures that leave the curve as it is.
    is_weighed = bool(taken) and Decision.objects.filter(project=project, choice=Decision.Choice.MAKE).exists()
    is_wanted = changes_people or changes_station or is_weighed
    if not (situation := situation or (_make(project) if is_wanted else None)):
        return
    copies = _copies(project, situation, changed, amounts.get(changes.DENSITY, 100) / 100) if changes_people else []
    _set_objects(project, situation.key, copies)
    _set_stations(stations, situation.key, amounts)
    if is_weighed:
        mkba_start.fill(project, situation, taken)
    elif not is_wanted:
        situation.delete()
