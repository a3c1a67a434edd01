"""`grisk read` runs the readers of the upload pages, with no database and no data folder."""

import json
import sys
from collections.abc import Callable, Iterator, Sequence
from importlib import import_module
from math import isnan
from pathlib import Path
from typing import Any

import django
import django_stubs_ext
import shapely
from django.conf import settings
from django.utils import translation

from projects.common.files.results import MAX_FILE_BYTES, Choice, File, Options, ReadResult

_READERS = {
    "fn-curve": ("projects.sources.curve_reader", "read_curves"),
    "population": ("projects.surroundings.readers.population", "read_population"),
    "geometry": ("projects.surroundings.readers.geometry", "read_geometry"),
    "imev": ("projects.surroundings.readers.imev", "read_imev"),
}
_RD = {"type": "name", "properties": {"name": "urn:ogc:def:crs:EPSG::28992"}}
_DETAILS = ("register_id", "dwellings", "residents", "floor_area", "pupils", "density")


def _print_error(text: str) -> None:
    print(f"grisk read: {text}", file=sys.stderr)


def _how_to_set(choice: Choice) -> str:
    options = [value if value == label else f"{value} ({label})" for value, label in choice.options]
    return f"{choice.label}: add --set {choice.key}=VALUE, with one of: {'; '.join(options)}"


def _population_properties(item: Any, persons: list[float] | None) -> dict[str, Any]:
    values = {"name": item.name, "use": item.use, "persons": [round(count, 9) for count in persons or (0, 0)]}
    details = {name: value for name in _DETAILS if (value := getattr(item, name)) not in (None, "")}
    return values | details | ({} if persons else {"persons_unknown": True})


def _checked_population(objects: list[Any]) -> Iterator[dict[str, Any]]:
    """Print what is unlikely, and give the properties of each object."""
    from projects.surroundings.plausibility import doubts, persons_of

    persons = persons_of(objects)
    with translation.override("en"):
        for doubt in doubts(objects, persons):
            _print_error(f"Unlikely, by a rough check. {doubt}")
    return map(_population_properties, objects, (None if isnan(pair[0]) else pair for pair in persons.tolist()))


def _geojson(geometry: Any) -> Any:
    return geometry and json.loads(shapely.to_geojson(geometry))


def _source_properties(item: Any) -> dict[str, Any]:
    contours = [
        {"kind": contour.kind, "distance_m": contour.distance, "geometry": _geojson(contour.geometry)}
        for contour in item.contours
    ]
    return {
        **{name: getattr(item, name) for name in ("name", "register_id", "description", "has_other_contours")},
        **{"type": item.type or None, "fill_point": _geojson(item.fill_point), **item.figures},
        **{"basisnet": list(dict.fromkeys(code for code, _line in item.sections)), "contours": contours},
    }


_PROPERTIES: dict[str, Callable[[list[Any]], Iterator[dict[str, Any]]]] = {
    "population": _checked_population,
    "geometry": lambda items: ({"name": item.name, "kind": item.kind} for item in items),
    "imev": lambda items: map(_source_properties, items),
}


def _output(kind: str, items: list[Any]) -> Iterator[str]:
    """Write one feature on each line, so that a city need not be in memory twice."""
    if kind == "fn-curve":
        curves = [{"name": item.name, "shape": item.curve.shape, "points": item.curve.points} for item in items]
        yield json.dumps({"curves": curves})
        return
    features = zip(_PROPERTIES[kind](items), shapely.to_geojson([item.geometry for item in items]), strict=True)
    yield f'{{"type": "FeatureCollection", "crs": {json.dumps(_RD)}, "features": ['
    for number, (properties, geometry) in enumerate(features, 1):
        feature = f'"properties": {json.dumps(properties)}, "geometry": {geometry or "null"}'
        yield f'{{"type": "Feature", {feature}}}{"," if number < len(items) else ""}'
    yield "]}"


def _errors(result: ReadResult[Any], answers: dict[str, str]) -> list[str]:
    """A page passes over an answer that does not fit. On the command line it is a slip."""
    choices = result.choices_by_key
    lines = [result.problem] if result.problem else []
    for key, value in answers.items():
        if key in choices and choices[key].value != value:
            lines.append(f"{key} cannot be {value}. {_how_to_set(choices.pop(key))}")
        elif key not in choices and not result.problem:
            lines.append(f"there is no choice {key} for this file, only: {', '.join(choices)}")
    lines += [_how_to_set(choice) for choice in choices.values() if not choice.value]
    chosen = [f"{key}={choice.value}" for key, choice in choices.items() if choice.value]
    return [*lines, "read with " + " ".join(chosen)] if result.problem and chosen else lines


def read(kind: str, source: str, answers: Sequence[tuple[str, str]]) -> int:
    try:
        with sys.stdin.buffer if source == "-" else Path(source).open("rb") as stream:
            file = File("" if source == "-" else Path(source).name, stream.read(MAX_FILE_BYTES + 1))
    except OSError as error:
        _print_error(f"cannot read {source}: {error.strerror}")
        return 2
    if not settings.configured:
        django_stubs_ext.monkeypatch()
        settings.configure(LANGUAGE_CODE="en")
        django.setup()
    module, function = _READERS[kind]
    with translation.override("en"):
        result = getattr(import_module(module), function)(file, Options(dict(answers)))
    if errors := _errors(result, dict(answers)):
        for line in errors:
            _print_error(line)
        return 2
    for note in result.notes:
        _print_error(note)
    sys.stdout.writelines(line + "\n" for line in _output(kind, result.items))
    return 0
