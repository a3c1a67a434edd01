"""For each scenario, a sentence and a map of what one accident at the worst place would do."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import shapely
from django.utils.text import get_text_list
from django.utils.translation import gettext as _
from django.utils.translation import ngettext
from pydantic import BaseModel, ConfigDict

from projects.common import formats
from projects.common.blocks import Block, Heading, MapFigure, Paragraph
from projects.common.charts import AMBER, BLUE, GREY, INK, RED
from projects.common.maps import Layer, Map, bounds_around
from projects.common.maps.paper import frame
from projects.common.quantities import METRES
from projects.dossiers.models import Situation
from projects.studies.accident import Accident, Ring, sector_of
from projects.studies.bound import BoundStudy
from projects.studies.source_results import SourceResult
from projects.surroundings.population import people_in

MAX_BUILDINGS = 2000  # A signature stores them, so only the nearest are drawn.
_COLOURS = {"all": RED, "some": AMBER, "plain": GREY}


class Scene(BaseModel):
    """All that the pictures are drawn from. Shapes are WKB in hexadecimal."""

    model_config = ConfigDict(frozen=True, defer_build=True)

    accidents: list[Accident] = []
    is_complete: bool = True  # If not, a gap in the input may hide people.
    source: list[str] = []
    existing: list[str] = []
    new: list[str] = []


def _area(accident: Accident, ring: Ring) -> Any:
    return sector_of(shapely.Point(accident.place), ring.radius_m, *accident.sector)


def _empty_map(accident: Accident) -> Map:
    return Map("", "", bounds_around([_area(accident, accident.rings[-1])], 0.1), [])


def scene_of_study(study: BoundStudy, situation: Situation) -> Scene:
    accidents, source = study.accidents(situation), study.context.source
    is_complete = not (accidents and study.is_blocked(situation))
    if not (placed := [accident for accident in accidents if accident.place]):
        return Scene(accidents=accidents, is_complete=is_complete)
    bounds = bounds_around([shapely.box(*frame(_empty_map(accident))) for accident in placed], 0)
    people = people_in(source.project, bounds)
    people = people.where(people.exist_in(situation) & ~people.is_estimate)
    distances = shapely.distance(people.shapes, shapely.MultiPoint([accident.place for accident in placed]))
    people = people.where(np.argsort(np.where(people.is_new, 0, distances), kind="stable")[:MAX_BUILDINGS])
    shapes = shapely.to_wkb(shapely.simplify(people.shapes, 1), hex=True)
    return Scene(
        accidents=accidents,
        is_complete=is_complete,
        source=[] if source.geometry is None else [source.geometry.wkb_hex],
        existing=shapes[~people.is_new].tolist(),
        new=shapes[people.is_new].tolist(),
    )


def _study_of(result: SourceResult, situation: Situation) -> BoundStudy | None:
    """The method that counts gives the accidents. Beside the curves of a QRA, any method may."""
    studies = [*result.studies_behind(situation), *result.studies]
    return next((study for study in studies if study.accidents(situation)), None)


def accidents_of(result: SourceResult, situation: Situation) -> list[Accident]:
    return study.accidents(situation) if (study := _study_of(result, situation)) else []


def scene_of(result: SourceResult, situation: Situation) -> Scene:
    return scene_of_study(study, situation) if (study := _study_of(result, situation)) else Scene()


def _metres(ring: Ring) -> str:
    return METRES.write(round(ring.radius_m))


def _ring_in_words(ring: Ring, persons_inside: float, is_counted: bool) -> str:
    count = round(ring.persons - persons_inside)
    if not is_counted:
        of_all, of_some = _("Within %(distance)s everyone dies."), _("Up to %(distance)s some of the people die.")
    elif not count:
        of_all = _("Within %(distance)s everyone would die, but nobody stays there.")
        of_some = _("Up to %(distance)s some people would die, but nobody stays in that ring.")
    else:
        of_all = ngettext(
            "Within %(distance)s everyone dies, and %(persons)s person stays there.",
            "Within %(distance)s everyone dies, and %(persons)s people stay there.",
            count,
        )
        of_some = ngettext(
            "Up to %(distance)s some of the people die, and %(persons)s person stays in that ring.",
            "Up to %(distance)s some of the people die, and %(persons)s people stay in that ring.",
            count,
        )
    return (of_all if ring.kind == "all" else of_some) % {"distance": _metres(ring), "persons": formats.fixed(count)}


def _in_its_path(rings: Sequence[Ring]) -> list[str]:
    text = _("%(persons)s within %(distance)s")
    counts = [text % {"distance": _metres(ring), "persons": formats.fixed(ring.persons)} for ring in rings]
    return [
        _("The persons in its path number %(counts)s.") % {"counts": get_text_list(counts, _("and"))},
        _("These are round distances, since the model cannot say how far one toxic cloud reaches."),
    ]


def sentence(accident: Accident, is_complete: bool = True) -> str:
    named_period = _("in the period “%(period)s”") % {"period": accident.period}
    # The LPG steps store the names of their periods in the language of whoever began them.
    by_day, at_night = _("by day"), _("at night")
    moments = {"day": by_day, "dag": by_day, "night": at_night, "nacht": at_night}
    moment = moments.get(accident.period.lower(), named_period)
    if accident.deaths is None:
        opening = _("The people around the source are not counted yet.")
    elif accident.deaths < 1.5:
        opening = _("One accident at the worst place takes at most one life.")
    else:
        opening = _("One accident at the worst place takes about %(deaths)s lives %(moment)s.")
        opening %= {"deaths": formats.fixed(accident.deaths), "moment": moment}
    sentences = [opening]
    if accident.sector:
        sentences.append(_("It strikes in one direction, and the worst one is taken."))
    if accident.rings[0].kind == "plain":
        sentences += _in_its_path(accident.rings)
    else:
        inside = [0, *(ring.persons for ring in accident.rings[:-1])]
        rings = zip(accident.rings, inside, strict=True)
        sentences += [_ring_in_words(ring, persons, accident.deaths is not None) for ring, persons in rings]
    if accident.deaths is not None and not is_complete:
        sentences.append(_("The input is not complete, so these numbers may be too low."))
    return " ".join(sentences)


def _map(scene: Scene, accident: Accident) -> Map:
    names = {
        "all": _("Everyone dies within %(distance)s"),
        "some": _("Some die up to %(distance)s"),
        "plain": _("Downwind, up to %(distance)s"),
    }
    layers = [
        Layer(names[ring.kind] % {"distance": _metres(ring)}, [_area(accident, ring).wkb], _COLOURS[ring.kind], 0.15)
        for ring in reversed(accident.rings)
    ]
    for name, shapes, colour, fill, width in (
        (_("Existing"), scene.existing, "#7d8995", 0.55, 1),
        (_("New"), scene.new, BLUE, 0.75, 1),
        (_("Risk source"), scene.source, INK, 0.25, 3),
        (_("Place of the accident"), [shapely.Point(accident.place).wkb_hex], RED, 1, 5),
    ):
        layers += [Layer(name, list(map(bytes.fromhex, shapes)), colour, fill, width=width)] if shapes else []
    title = _("One accident at the worst place: %(accident)s") % {"accident": accident.name}
    return Map(title, sentence(accident, scene.is_complete), _empty_map(accident).bounds, layers)


def by_scenario(scene: Scene, level: int = 3) -> dict[str, list[Block]]:
    """Events that were entered belong to no scenario, and stand under an empty key."""
    pictures: dict[str, list[Block]] = {}
    for accident in scene.accidents:
        blocks = pictures.setdefault(accident.scenario, [])
        blocks += [Heading(accident.name, level), Paragraph(sentence(accident, scene.is_complete))]
        blocks += [MapFigure(_map(scene, accident))] if accident.place else []
    return pictures


def section(scene: Scene, level: int = 2) -> list[Block]:
    """Give all pictures under one heading."""
    blocks = [block for pictures in by_scenario(scene, level + 1).values() for block in pictures]
    return [Heading(_("What one accident would do"), level), *blocks] if blocks else []
