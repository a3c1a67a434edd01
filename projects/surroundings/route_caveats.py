"""What the basisnet's tables and a pipeline's estimate leave open."""

from collections.abc import Iterator

from django.utils.translation import gettext as _
from shapely.geometry.base import BaseGeometry

from projects.common.verdicts import Caveat
from projects.law.zones import zones_in_words
from projects.sources import basisnet, details
from projects.sources.models import FnCurve, Source
from projects.surroundings.zone import Zones


def estimated_zones(source: Source, zones: Zones, tested: tuple[str, ...]) -> Iterator[Caveat]:
    if kinds := [kind for kind, zone in zones.items() if zone.is_estimate and kind in tested]:
        text = _("The size of %(zones)s is estimated from the pipeline's diameter and pressure.")
        remedy, url = _("Enter the distance from the register"), source.project.url("source", source.pk)
        yield Caveat("estimated_zone", text % {"zones": zones_in_words(kinds)}, remedy, url)


def other_stretch(source: Source, plan: BaseGeometry) -> Iterator[Caveat]:
    """The ceilings of another stretch say nothing about the plan."""
    chosen, track = source.sections, source.geometry
    if not chosen or not chosen[0].chord or track is None or plan.is_empty:
        return
    if not any(section.is_near(plan, plan.distance(track) + basisnet.NEAR_M / 2) for section in chosen):
        text = _("The chosen segments of the basisnet do not lie by the plan, so other figures may hold there.")
        yield Caveat("other_stretch", text, _("Choose the line again"), source.project.url("source", source.pk))


def _limits_of_the_model(source: Source) -> Iterator[Caveat]:
    chosen = source.sections
    if any(section.model != chosen[0].model for section in chosen):
        text = _("The chosen parts of the basisnet differ. The model takes the heaviest, %(code)s, for all of them.")
        yield Caveat("heaviest", text % {"code": basisnet.heaviest(chosen).code})
    remarks = {remark for section in chosen for remark in section.remarks}
    if "raised_frequency" in remarks:
        text = _("This road has a raised frequency of accidents, which the model lacks. It gives too low a risk.")
        yield Caveat("raised_frequency", text)
    if "new_ceiling" in remarks and "amounts.GF3" not in details.own_figures(source.type, source.details):
        yield Caveat("old_amounts", _("The traffic is that of 2015, while this road's ceiling has changed since."))


def of_sections(source: Source) -> Iterator[Caveat]:
    if any("tunnel" in section.remarks for section in source.sections):
        text = _(
            "This section has a tunnel, which is calculated as an open road. Other rules hold above and beside a "
            "tunnel (articles 5.7 and 5.8 of the Bkl)."
        )
        yield Caveat("tunnel", text)
    origins = {entry.origin for entry in source.curves.all()} if source.sections else set()
    if source.is_indicative or (source.model_input and origins.isdisjoint(FnCurve.GIVEN)):
        yield from _limits_of_the_model(source)
