"""The people within 150 m of the fill point, from the map."""

import numpy as np
from django.utils.translation import gettext as _

from calculations.geometry import zone_shares
from calculations.lpg.tables import ZONES
from projects.studies.lpg.inputs import Measurements, Object, ObjectOnMap, Period
from projects.studies.method import StudyContext
from projects.surroundings.population import People, overlapping
from projects.surroundings.uses import Use

MAX_NAMED = 30  # More objects than this are summed by use and zone.
_FACTORS: dict[str, str] = {
    Use.DWELLING: "residence_dwellings",
    **dict.fromkeys((Use.OFFICE, Use.SHOP, Use.INDUSTRY), "residence_offices"),
}


def measure(context: StudyContext) -> Measurements | None:
    if (centre := context.source.centre) is None:
        return None
    people = People.of(context.source.project.population.filter(overlapping(centre.buffer(ZONES[-1][1]).bounds)))
    return Measurements(objects=objects_near(context, people))


def objects_near(context: StudyContext, people: People) -> list[ObjectOnMap]:
    assert context.source.centre
    shares = zone_shares(people.shapes, context.source.centre, [far for _near, far in ZONES])
    people, shares = people.where(shares.any(axis=1)), shares[shares.any(axis=1)]

    def row(index: int, name: str, persons: np.ndarray, zones: np.ndarray) -> ObjectOnMap:
        key = _FACTORS.get(people.use[index])
        return ObjectOnMap(
            name=name,
            use=people.use[index],
            persons=np.round(persons, 6).tolist(),
            zones=(np.floor(zones * 1e9 + 1e-3) / 1e7).tolist(),  # They are rounded down, so that they never pass 100.
            factor=context.region.reference(key).value if key else None,
            presence=people.presence[index].split(),
        )

    persons = people.persons
    # The measures' copies do not count here, since summing in another way would change the curves that are signed.
    if (~people.is_copy).sum() <= MAX_NAMED:
        rows = [row(index, people.name[index], persons[index], shares[index]) for index in range(len(people))]
    else:
        groups: dict[tuple[str, str], list[int]] = {}
        for index, key in enumerate(zip(people.presence, people.use, strict=True)):
            groups.setdefault(key, []).append(index)
        sums = [
            (group[0], zone, shares[group, zone] @ persons[group]) for group in groups.values() for zone in range(3)
        ]
        rows = [row(index, "", total, np.eye(3)[zone]) for index, zone, total in sums if total.any()]
    return rows


def objects_from(measured: Measurements, periods: list[Period]) -> list[Object]:
    """Give the objects their persons in the study's own periods, each of which counts as day or as night."""
    return [
        row.replace(
            name=row.name or _("%(use)s (map)") % {"use": Use(row.use).label},
            persons=[row.persons[period.counts_as == "night"] for period in periods],
        )
        for row in measured.objects
    ]
