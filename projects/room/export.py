"""The computed maps, as layers for a GIS."""

from collections.abc import Iterable
from itertools import pairwise

import shapely
from django.utils.translation import gettext_lazy as _

from projects.common.verdicts import Caveat
from projects.dossiers.models import Project
from projects.room import mapping
from projects.room import results as room_results
from projects.room.gis_files import Features
from projects.studies.source_results import source_results
from projects.studies.spatial import results
from projects.studies.spatial.method import Spatial, current_run_inputs

LEFT_OUT = "left_out"
_NO_RESULT = _("These maps hold no result for this source.")


def _in_words(caveats: Iterable[Caveat]) -> str:
    return " ".join(map(str, caveats))


def features_of(project: Project) -> Features:
    """Gather the results that are current and not blocked. Each feature carries the caveats of its calculation.

    The sources without such a result get a layer of their own, or their absence would read as no risk.
    """
    layers: Features = {"pr_contours": [], "worst_kilometre": [], "shares": [], "room": [], LEFT_OUT: []}
    all_results, mapped = source_results(project), set()
    every_study = (study for result in all_results for study in result.studies)
    studies = {study.context.source.pk: study for study in every_study if study.method.key == Spatial.key}
    for scene in current_run_inputs(project):
        verdict = studies[scene.source.pk].verdict(scene.situation)
        if not verdict.is_blocked and (result := scene.result()):
            mapped.add((scene.source.pk, scene.situation.pk))
            warnings = _in_words(verdict.caveats)
            shared = {"source": scene.source.name, "situation": str(scene.situation), "caveats": warnings}
            for kind, shape in result.contours.items():
                layers["pr_contours"].append((shapely.from_wkb(shape), shared | {"pr": 10.0 ** -int(kind[-1])}))
            if line := results.worst_line(scene, result):
                layers["worst_kilometre"].append((line, shared | {"max_ratio": max(result.details["ratios"])}))
            people, shares = results.shares_of(scene, result)
            for index, share in enumerate(shares.tolist()):
                day, night = people.persons[index].tolist()
                fields = {"name": people.title(index), "day": day, "night": night, "share": share}
                layers["shares"].append((people.shapes[index], shared | fields))
    for source, situation in ((row.source, situation) for row in all_results for situation in row.situations):
        if (source.pk, situation.pk) not in mapped:
            why = _in_words(studies[source.pk].verdict(situation).caveats) if source.pk in studies else ""
            text = f"{_NO_RESULT} {why}".strip()
            fields = {"source": source.name, "situation": str(situation), "caveats": text}
            layers[LEFT_OUT].append((source.geometry, fields))
    current = mapping.current(project)
    caveats = room_results.caveats(current[1]) if current else []
    if current and not any(caveat.is_blocking for caveat in caveats):
        stored, inputs = current
        shared = {
            "caveats": _in_words(caveats),
            "situation": str(inputs.scenes[0].situation),
            "pattern": stored.options["pattern"],
            "against": stored.options["against"],
        }
        for (low, high), shape in zip(pairwise(mapping.BANDS), shapely.from_wkb(list(stored.bands)), strict=True):
            layers["room"] += [] if shape.is_empty else [(shape, shared | {"persons_from": low, "persons_to": high})]
    return layers
