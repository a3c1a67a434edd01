"""The computed maps for a GIS: a GeoPackage in RD, or GeoJSON in lon/lat."""

import json
import tempfile
from collections.abc import Iterable
from itertools import pairwise
from pathlib import Path
from typing import Any

import numpy as np
import shapely

from projects.common.files import gdal
from projects.common.geo import from_rd
from projects.common.verdicts import Caveat
from projects.dossiers.models import Project
from projects.room import mapping
from projects.room import results as room_results
from projects.studies.source_results import source_results
from projects.studies.spatial import results
from projects.studies.spatial.method import Spatial, current_run_inputs

Features = dict[str, list[tuple[Any, dict[str, Any]]]]  # Each layer holds shapes with their fields.


def _in_words(caveats: Iterable[Caveat]) -> str:
    return " ".join(map(str, caveats))


def features_of(project: Project) -> Features:
    """Gather the results that are current and not blocked. Each feature carries the caveats of its calculation."""
    layers: Features = {"pr_contours": [], "worst_kilometre": [], "shares": [], "room": []}
    every_study = (study for result in source_results(project) for study in result.studies)
    studies = {study.context.source.pk: study for study in every_study if study.method.key == Spatial.key}
    for scene in current_run_inputs(project):
        verdict = studies[scene.source.pk].verdict(scene.situation)
        if not verdict.is_blocked and (result := scene.result()):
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
    return {name: features for name, features in layers.items() if features}


def geojson(layers: Features) -> bytes:
    features = [
        {
            "type": "Feature",
            "properties": {"layer": name, **fields},
            "geometry": shapely.orient_polygons(from_rd(shape)).__geo_interface__,
        }
        for name, pairs in layers.items()
        for shape, fields in pairs
    ]
    return json.dumps({"type": "FeatureCollection", "features": features}).encode()


def geopackage(layers: Features) -> bytes:
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "maps.gpkg")
        for name, features in layers.items():
            shapes, rows = zip(*features, strict=True)
            columns = [
                np.array([row[key] for row in rows], object if isinstance(value, str) else float)
                for key, value in rows[0].items()
            ]
            details = {"layer": name, "driver": "GPKG", "geometry_type": "Unknown", "crs": "EPSG:28992"}
            gdal.library().raw.write(path, shapely.to_wkb(shapes), columns, list(rows[0]), **details)
        return path.read_bytes()
