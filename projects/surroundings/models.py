import hashlib
from typing import Any

import shapely
from django.db import models
from django.utils import timezone
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _
from shapely.geometry.base import BaseGeometry

from projects.common import formats, quantities
from projects.common.descriptions import LabelledPairs, describe_fields
from projects.common.quantities import PERSONS, QuantityField
from projects.dossiers import presence
from projects.dossiers.models import Project
from projects.law.exceptions import Ground
from projects.law.zones import AreaKind
from projects.sources.models import Source
from projects.surroundings import unnamed, uses
from projects.surroundings.uses import AMOUNTS, Use, Vulnerability


class Surroundings(models.Model):
    """This holds what other pages need to know of a project's map, so that they never have to read all of it."""

    project = models.OneToOneField(Project, models.CASCADE, related_name="surroundings")
    revision = models.PositiveIntegerField(default=0)  # It rises with every change of an object or an area.
    figures = models.JSONField(default=dict)  # The persons were counted with these key figures.
    summary = models.JSONField(default=dict)

    def __str__(self) -> str:
        return str(self.project)


class GeometryModel(models.Model):
    shape = models.BinaryField()  # It is WKB, in RD.

    class Meta:
        abstract = True

    @property
    def geometry(self) -> BaseGeometry:
        return shapely.from_wkb(bytes(self.shape))

    def place_in_words(self) -> tuple[str, str]:
        shape = self.geometry
        size = f"{quantities.AREA.write(round(shape.area))}; " if shape.area else ""
        digest = hashlib.sha256(self.shape).hexdigest()[:8]
        return gettext("Place"), f"{size}{shape.centroid.x:.0f} {shape.centroid.y:.0f} (#{digest})"


class Area(GeometryModel):
    project = models.ForeignKey(Project, models.CASCADE, related_name="areas")
    kind = models.CharField(_("kind of area"), max_length=10, choices=AreaKind)
    source = models.ForeignKey(
        Source, models.CASCADE, null=True, blank=True, related_name="areas", verbose_name=_("risk source")
    )
    name = models.CharField(_("name"), max_length=120, blank=True)
    origin = models.CharField(_("where it comes from"), max_length=200, blank=True)
    batch = models.CharField(max_length=16, blank=True, default="", db_default="")  # This names its import.

    class Meta:
        ordering = ["pk"]

    def __str__(self) -> str:
        return ": ".join(filter(None, [self.get_kind_display(), self.name or str(self.source or "")]))

    def describe(self) -> LabelledPairs:
        return [*describe_fields(self, "kind", "source", "name", "origin"), self.place_in_words()]


class Coverage(GeometryModel):
    """All the existing population of this area is on the map. It goes with the import that showed this."""

    project = models.ForeignKey(Project, models.CASCADE, related_name="coverage")
    batch = models.CharField(max_length=16)

    class Meta:
        ordering = ["pk"]

    def __str__(self) -> str:
        return self.batch


class IncompleteDownload(models.Model):
    """An imported file said that it holds only a part of what was asked for."""

    class Subject(models.TextChoices):
        POPULATION = "population"
        SHAPES = "shapes"
        SOURCES = "sources"

    project = models.ForeignKey(Project, models.CASCADE, related_name="downloads")
    subject = models.CharField(max_length=10, choices=Subject)
    origin = models.CharField(max_length=200)
    held = models.PositiveBigIntegerField()
    total = models.PositiveBigIntegerField(null=True, blank=True)
    batch = models.CharField(max_length=16)  # The objects and areas that it brought have this batch.
    sources = models.ManyToManyField(Source, blank=True, related_name="+")  # It brought or placed these.
    completed_by = models.CharField(max_length=16, blank=True)  # This batch brought the rest.

    class Meta:
        ordering = ["pk"]

    def __str__(self) -> str:
        return self.origin

    @property
    def is_rest(self) -> bool:
        """A whole file with the rest of the shapes or sources is noted with a total of 0, to notice its removal."""
        return self.total == 0


def _amount(label: Any, quantity: quantities.Quantity = PERSONS) -> Any:
    return QuantityField(label, quantity, null=True, blank=True)


class PopulationObject(GeometryModel):
    project = models.ForeignKey(Project, models.CASCADE, related_name="population")
    name = models.CharField(_("name"), max_length=120, blank=True)
    use = models.CharField(_("use"), max_length=10, choices=Use)
    vulnerability = models.CharField(_("vulnerability"), max_length=10, choices=Vulnerability)
    self_reliant = models.BooleanField(_("its people are self-reliant"))
    presence = models.CharField(max_length=200)  # It holds situation keys, with spaces between them.
    exception = models.CharField(
        _("exception in the Bkl"), max_length=20, choices=Ground, blank=True, default="", db_default=""
    )

    dwellings = _amount(_("number of dwellings"), quantities.NUMBER.between(0, 1e5))
    residents = _amount(_("number of residents"))
    floor_area = _amount(_("floor area"), quantities.AREA.between(0, 1e7))
    pupils = _amount(_("number of pupils"))
    density = _amount(_("density, in persons"), quantities.PER_HECTARE)
    is_given = models.BooleanField(default=False)  # If set, the persons do not follow from the amounts.
    day = _amount(_("persons by day"))  # It is null while unknown.
    night = _amount(_("persons at night"))

    origin = models.CharField(_("where the figures come from"), max_length=200, blank=True)
    origin_date = models.DateField(_("date of the figures"), default=timezone.localdate)
    batch = models.CharField(max_length=16, blank=True)  # This names the import that brought it.
    register_id = models.CharField(max_length=40, blank=True)

    # These follow from the above, for the database to filter and sum on.
    area_m2 = models.FloatField()
    x0, y0, x1, y1 = models.FloatField(), models.FloatField(), models.FloatField(), models.FloatField()
    fingerprint = models.BigIntegerField()

    def __str__(self) -> str:
        return self.name or unnamed.title(self.use)

    def amounts(self) -> dict[str, float | None]:
        return {name: getattr(self, name) for name in AMOUNTS}

    def complete(self, figures: uses.Figures) -> None:
        shape = self.geometry
        self.area_m2, (self.x0, self.y0, self.x1, self.y1) = shape.area, shape.bounds
        if not self.is_given:
            self.day, self.night = uses.count(self.use, self.amounts(), shape.area, figures) or (None, None)
        self.fingerprint = fingerprint(vars(self))

    def describe(self) -> LabelledPairs:
        return [
            *describe_fields(self, "name", "use", "vulnerability", "self_reliant", "exception", *AMOUNTS),
            (gettext("Persons by day and at night"), persons_in_words(self.day, self.night, self.is_given)),
            (gettext("Exists in"), presence.in_words(self.presence.split(), list(self.project.situations.all()))),
            self.place_in_words(),
            *describe_fields(self, "origin", "origin_date"),
        ]


def persons_in_words(day: float | None, night: float | None, is_given: bool = False) -> str:
    if day is None or night is None:
        return gettext("unknown")
    return " / ".join(formats.number(count, 4) if is_given else formats.persons(count) for count in (day, night))


def what_counts(values: dict[str, Any]) -> bytes:
    """Write all that counts in a sum or a signature, but for the shape."""
    names = ("day", "night") if values["is_given"] else AMOUNTS
    figures = [None if values[name] is None else float(values[name]) for name in names]
    stated = [str(values["exception"])] if values.get("exception") else []  # Older fingerprints must stay the same.
    text = repr([str(values["use"]), str(values["vulnerability"]), values["self_reliant"], *figures, *stated])
    return text.encode()


def fingerprint(values: dict[str, Any], counts: bytes = b"") -> int:
    """The total over a project's objects fits in 63 bits. Objects that are alike can share their `what_counts`."""
    return int.from_bytes(
        hashlib.blake2b((counts or what_counts(values)) + bytes(values["shape"]), digest_size=5).digest()
    )
