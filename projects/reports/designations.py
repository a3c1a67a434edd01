"""The voorschriftengebieden of a plan: what article 5.14 of the Bkl leaves to choose, and what is chosen."""

from dataclasses import dataclass

import shapely
from django.utils.functional import cached_property
from django.utils.translation import gettext as _
from shapely.geometry.base import BaseGeometry

from projects.law.zones import AreaKind
from projects.reports import stock_phrases
from projects.reports.models import DesignationChoice, Extent
from projects.room.gis_files import Features
from projects.sources.models import Source

SLIVER_M2 = 1  # A part smaller than this comes from rounding, and leaves nothing to choose.


@dataclass(frozen=True)
class ChosenDesignation:
    kind: AreaKind
    area: BaseGeometry  # The plan lies in the fire or explosion area here.
    mandatory_area: BaseGeometry  # A very vulnerable building is permitted here.
    is_national: bool
    sources: list[Source]
    stored: DesignationChoice | None

    @property
    def name(self) -> str:
        return "brandvoorschriftengebied" if self.kind == AreaKind.FIRE else "explosievoorschriftengebied"

    @property
    def zone_name(self) -> str:
        return "brandaandachtsgebied" if self.kind == AreaKind.FIRE else "explosieaandachtsgebied"

    @property
    def is_mandatory(self) -> bool:
        return not self.mandatory_area.is_empty

    @cached_property
    def options(self) -> list[Extent]:
        """List what the law allows."""
        if self.is_national or (self.is_mandatory and self.area.difference(self.mandatory_area).area < SLIVER_M2):
            return [Extent.WHOLE]
        can_measure = bool(self.sources) and all(source.geometry is not None for source in self.sources)
        smaller = [Extent.SMALLER] if can_measure else []
        return [Extent.WHOLE, *smaller, Extent.MANDATORY if self.is_mandatory else Extent.WAIVED]

    @property
    def is_open_to_choice(self) -> bool:
        return len(self.options) > 1

    def within(self, metres: float) -> BaseGeometry:
        """Give the part within so many metres of the sources. It always holds the part that is mandatory."""
        near = shapely.union_all([source.geometry for source in self.sources]).buffer(metres, quad_segs=64)
        return self.area.intersection(near).union(self.mandatory_area)

    def objection_to(self, choice: DesignationChoice) -> str:
        """Say why the choice cannot hold, if it cannot."""
        if self.is_national:
            return _("This brandvoorschriftengebied holds by national rule, so there is nothing to choose.")
        if choice.extent not in self.options:
            if choice.extent == Extent.MANDATORY and not self.is_mandatory:
                return _("The plan permits no very vulnerable building in this area, so no part of it is mandatory.")
            if choice.extent == Extent.SMALLER and self.is_open_to_choice:
                return _("A smaller area is measured from the source, which is not on the map.")
            text = _(
                "The plan permits a very vulnerable building in this area, so the %(name)s must be designated there "
                "(article 5.14 of the Bkl)."
            )
            return text % {"name": self.name}
        if choice.extent == Extent.SMALLER and self.within(choice.distance or 0).area < SLIVER_M2:
            return _("No part of the plan lies within that distance of the source.")
        return ""

    @cached_property
    def choice(self) -> Extent | None:
        """It is None while the planner has not chosen, and again once the facts rule out what they chose."""
        if not self.is_open_to_choice:
            return Extent.WHOLE
        return Extent(self.stored.extent) if self.stored and not self.objection_to(self.stored) else None

    @property
    def has_lapsed(self) -> bool:
        return bool(self.stored) and self.choice is None

    @property
    def reason(self) -> str:
        is_reduced = self.choice not in (None, Extent.WHOLE)
        return stock_phrases.translated(self.stored.reason) if self.stored and is_reduced else ""

    @property
    def distance(self) -> float | None:
        return self.stored.distance if self.stored and self.choice == Extent.SMALLER else None

    @cached_property
    def geometry(self) -> BaseGeometry:
        """Give what is designated. Without a choice, that is what the law makes mandatory."""
        if self.choice == Extent.WHOLE:
            return self.area
        return self.mandatory_area if self.distance is None else self.within(self.distance)


def as_layers(designations: list[ChosenDesignation]) -> Features:
    layers: Features = {"brandvoorschriftengebied": [], "explosievoorschriftengebied": []}
    for area in designations:
        if not area.geometry.is_empty:
            extent = "national" if area.is_national else str(area.choice or "mandatory")
            sources = "; ".join(source.name for source in area.sources)
            layers[area.name].append((area.geometry, {"extent": extent, "sources": sources}))
    return layers
