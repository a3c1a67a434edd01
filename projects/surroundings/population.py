from collections.abc import Collection
from dataclasses import dataclass, fields
from typing import Any

import numpy as np
import shapely
from django.db.models import Q, QuerySet
from django.utils.functional import cached_property
from numpy.typing import NDArray
from shapely.geometry.base import BaseGeometry

from calculations.geometry import Floats, Shapes
from projects.common.maps import Bounds
from projects.dossiers.models import Project, Situation
from projects.dossiers.presence import exists_in
from projects.surroundings import unnamed
from projects.surroundings.models import PopulationObject, persons_in_words

IS_NEW = ~Q(presence__contains="baseline")
ESTIMATE_PREFIX = "estimate-"  # It starts the batch of an area that was given a density, and is no building.
IS_ESTIMATE = Q(batch__startswith=ESTIMATE_PREFIX)
# These reference values are offered for an estimate.
DENSITIES = ("density_rural", "density_quiet", "density_busy", "density_high")
COPY_BATCH = "with-measures"  # These are the plan's objects as its measures change them.


def overlapping(bounds: Bounds) -> Q:
    x0, y0, x1, y1 = bounds
    return Q(x1__gte=x0, x0__lte=x1, y1__gte=y0, y0__lte=y1)


@dataclass(frozen=True)
class People:
    """Each array has one entry for each object. Unknown persons are NaN."""

    pk: NDArray[np.int64]
    name: NDArray[np.object_]
    use: NDArray[np.object_]
    vulnerability: NDArray[np.object_]
    self_reliant: NDArray[np.bool_]
    presence: NDArray[np.object_]
    batch: NDArray[np.object_]
    shape: NDArray[np.object_]  # Each is in WKB.
    day: Floats
    night: Floats
    exception: NDArray[np.object_]

    @classmethod
    def of(cls, objects: QuerySet[PopulationObject]) -> "People":
        names = [field.name for field in fields(cls)]
        table = np.array(list(objects.values_list(*names)), dtype=object).reshape(-1, len(names))
        types = {"pk": np.int64, "self_reliant": bool, "day": float, "night": float}
        people = cls(*(table[:, index].astype(types.get(name, object)) for index, name in enumerate(names)))
        return people.where(np.argsort(people.pk))

    def __len__(self) -> int:
        return len(self.pk)

    def where(self, chosen: Any) -> "People":
        people = People(*(getattr(self, field.name)[chosen] for field in fields(self)))
        if "shapes" in vars(self):
            vars(people)["shapes"] = self.shapes[chosen]
        return people

    @cached_property
    def shapes(self) -> Shapes:
        return shapely.from_wkb(self.shape)

    @cached_property
    def _tree(self) -> shapely.STRtree:
        return shapely.STRtree(self.shapes)

    def meeting(self, area: BaseGeometry, by_bounds: bool = False) -> NDArray[np.bool_]:
        """Mark the objects that meet the area. `by_bounds` compares as `overlapping` does."""
        meets = np.zeros(len(self), dtype=bool)
        meets[self._tree.query(area, None if by_bounds else "intersects")] = True
        return meets

    @property
    def is_unknown(self) -> NDArray[np.bool_]:
        return np.isnan(self.day)

    @property
    def is_estimate(self) -> NDArray[np.bool_]:
        return np.array([batch.startswith(ESTIMATE_PREFIX) for batch in self.batch], dtype=bool)

    @property
    def persons(self) -> Floats:
        """Give the persons by day and at night as (objects, 2), with 0 where they are unknown."""
        return np.nan_to_num(np.column_stack([self.day, self.night]))

    def exist_in(self, situation: Situation) -> NDArray[np.bool_]:
        answers = {presence: exists_in(presence.split(), situation) for presence in set(self.presence)}
        return np.array([answers[presence] for presence in self.presence], dtype=bool)

    @property
    def is_new(self) -> NDArray[np.bool_]:
        return ~self.exist_in(Situation(kind=Situation.Kind.BASELINE))

    @property
    def is_copy(self) -> NDArray[np.bool_]:
        return np.array([batch == COPY_BATCH for batch in self.batch], dtype=bool)

    def title(self, index: int) -> str:
        return self.name[index] or unnamed.title(self.use[index])

    def persons_in_words(self, index: int) -> str:
        return persons_in_words(None if np.isnan(self.day[index]) else self.day[index], self.night[index])


def everyone(project: Project) -> People:
    return project.read_once("everyone", lambda project: People.of(project.population.all()))


def people_in(project: Project, bounds: Bounds) -> People:
    """A page with a map for each source reads `everyone` first, and then needs no query for each map."""
    if not project.has_read("everyone"):
        return People.of(project.population.filter(overlapping(bounds)))
    people = everyone(project)
    return people.where(people.meeting(shapely.box(*bounds), by_bounds=True))


def people_by_key(project: Project, keys: Collection[int]) -> People:
    if not project.has_read("everyone"):
        return People.of(project.population.filter(pk__in=keys))
    people = everyone(project)
    return people.where(np.isin(people.pk, list(keys)))
