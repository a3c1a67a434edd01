"""What a route or a pipeline knows beyond its distances: `Source.details`, checked and in words."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any, NamedTuple

from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from calculations.checks import InputError, gettext_noop, require_between, require_one_of
from calculations.lpg.steps import MAX_THROUGHPUT
from calculations.methods import reading
from calculations.source_models import pipeline
from calculations.source_models.inputs import GasPipeline
from calculations.source_models.reading import read_model
from projects.common import formats
from projects.common.descriptions import LabelledPairs
from projects.common.numbers import LoneMark
from projects.common.quantities import FACTOR, M3_PER_YEAR, METRES, PER_YEAR, Quantity
from projects.sources import basisnet
from projects.sources.types import SOURCE_TYPES

Details = dict[str, Any]
WIDEST_WATERWAY_M = 10_000
CONTOUR_LEVELS = {1e-6: "PR 10⁻⁶", 1e-7: "PR 10⁻⁷", 1e-8: "PR 10⁻⁸"}
NO_CONTOUR = _("The pipeline has no PR 10⁻⁶ contour here")
THROUGHPUT = _("LPG throughput")
WATERWAY_WIDTH = _("Width of the waterway")
_TRANSPORTS = replace(PER_YEAR, high=1e6, lone_mark=LoneMark.THOUSANDS)
_YES_NO = {True: _("Yes"), False: _("No")}
_ROAD_TYPES = {
    "motorway": _("Motorway"),
    "rural": _("Outside the built-up area"),
    "urban": _("Inside the built-up area"),
}
# These stand in for what a model still lacks, so that the rest of it can be checked.
_STAND_INS: dict[str, Details] = {
    "rail": {"amounts": {}},
    "road": {"amounts": {}, "road_type": "motorway"},
    "gas-pipeline": {"diameter_inch": 56, "pressure_bar": 100},
}


class Figure(NamedTuple):
    label: StrOrPromise
    values: Quantity | Mapping[Any, StrOrPromise]

    def write(self, value: Any) -> str:
        if isinstance(self.values, Quantity):
            return self.values.write(value)
        return str(self.values.get(value) or formats.scientific(value))


STATION_FIGURES = {"throughput_m3": M3_PER_YEAR.between(0, MAX_THROUGHPUT), "lpg_dispenser_m": METRES.between(0, 1e5)}
# Each key is the path to the figure in the model's input.
FIGURES = {
    "amounts.A": Figure(_("Wagons of flammable gas (A)"), _TRANSPORTS),
    "amounts.B2": Figure(_("Wagons of toxic gas (B2)"), _TRANSPORTS),
    "amounts.B3": Figure(_("Wagons of very toxic gas (B3)"), _TRANSPORTS),
    "amounts.C3": Figure(_("Wagons of very flammable liquid (C3)"), _TRANSPORTS),
    "amounts.D3": Figure(_("Wagons of toxic liquid (D3)"), _TRANSPORTS),
    "amounts.D4": Figure(_("Wagons of very toxic liquid (D4)"), _TRANSPORTS),
    "hot_bleve.A": Figure(_("Ratio of hot to cold BLEVEs, flammable gas"), FACTOR.between(0, 100)),
    "hot_bleve.B2": Figure(_("Ratio of hot to cold BLEVEs, toxic gas"), FACTOR.between(0, 100)),
    "amounts.GF3": Figure(_("Tankers of flammable gas (GF3)"), _TRANSPORTS),
    "road_type": Figure(_("Type of road"), _ROAD_TYPES),
    "width_m": Figure(_("Width of the route"), METRES.between(0, 250)),
    "switches": Figure(_("The track has switches"), _YES_NO),
    "low_speed": Figure(_("Trains run at 40 km/h at most"), _YES_NO),
    "factor": Figure(_("Factor on the frequency of accidents"), FACTOR.between(0.01, 10)),
    "diameter_inch": Figure(_("Diameter"), Quantity(2, 56, unit="inch")),
    "pressure_bar": Figure(_("Pressure"), Quantity(16, 100, unit="bar", typed_units="barg?")),
    "frequency": Figure(_("Ruptures that ignite, per km"), PER_YEAR.between(0, 0.01)),
    "pr_contour.level": Figure(_("Known PR contour"), CONTOUR_LEVELS),
    "pr_contour.distance_m": Figure(_("Distance to that contour"), METRES.between(0, 10_000)),
}


def figures_in(model: Details) -> Details:
    """Give a model's input by the paths of FIGURES. What is null is left out."""
    figures: Details = {}
    for name, value in model.items():
        figures |= {f"{name}.{key}": part for key, part in value.items()} if type(value) is dict else {name: value}
    return {path: value for path, value in figures.items() if value is not None}


def model_from(figures: Details) -> Details:
    model: Details = {}
    for path, value in figures.items():
        group, _dot, name = path.rpartition(".")
        (model.setdefault(group, {}) if group else model)[name] = value
    return model


def table_figures(source_type: str, codes: list[str]) -> Details:
    return figures_in(basisnet.details_for(source_type, codes).get("model", {}))


def own_figures(source_type: str, details: Details) -> Details:
    """Give the figures that are not those of the basisnet's table."""
    defaults = table_figures(source_type, details.get("basisnet", []))
    figures = figures_in(details.get("model", {}))
    return {path: value for path, value in figures.items() if path in FIGURES and value != defaults.get(path)}


def _read_model(name: str, value: Any) -> Details:
    if not isinstance(value, dict):
        raise InputError("", "must be a JSON object")
    given = {key: part for key, part in value.items() if part is not None}
    require_one_of("model", given.setdefault("model", name), (name,))
    if isinstance(model := read_model(_STAND_INS[name] | given), GasPipeline):
        pipeline.rupture(model)  # This refuses a contour that the pipe cannot have.
    return model_from(figures_in(given))


def checked(source_type: str, given: Any) -> Details:
    """Return details that may be stored, or raise an InputError. The model may still lack fields."""
    entry, readers = SOURCE_TYPES[source_type], dict[str, Any]()
    if basisnet.table(source_type):
        readers["basisnet"] = reading.list_of(reading.text)
    if entry.model:
        readers["model"] = lambda value: _read_model(entry.model, value)
    readers |= {name: read for name, read in _OWN_READERS.items() if name in entry.detail_fields}
    if entry.has_lpg_fill_point:
        readers["lpg"] = _read_station
    if given and not readers:
        raise InputError("", gettext_noop("This type of source has no such details."))
    details = reading.fields(given, optional=readers)
    details["basisnet"] = [section.code for section in basisnet.sections(source_type, details.get("basisnet", []))]
    contour = details.get("model", {}).get("pr_contour")
    if details.get("no_contour") and contour and contour["level"] >= 1e-6 and contour["distance_m"]:
        raise InputError("no_contour", gettext_noop("This does not agree with the PR 10⁻⁶ contour that is given."))
    return {name: value for name, value in details.items() if value}


def _waterway_width(value: Any) -> float:
    require_between("", reading.number(value), 1, WIDEST_WATERWAY_M)
    return float(value)


def _read_station(value: Any) -> Details:
    """The LPG steps start from these figures."""
    figures = reading.fields(value, optional=dict.fromkeys(STATION_FIGURES, reading.number))
    for name, figure in figures.items():
        require_between(name, figure, 0, STATION_FIGURES[name].high)
    return figures


_OWN_READERS = {"no_contour": reading.boolean, "waterway_width_m": _waterway_width}


def completed(source_type: str, given: Any) -> Details:
    """Check the details, and take from the basisnet what the model leaves out."""
    details = checked(source_type, given)
    figures = table_figures(source_type, details.get("basisnet", [])) | figures_in(details.get("model", {}))
    return details | ({"model": model_from(figures)} if figures else {})


def with_codes(source_type: str, details: Details, codes: list[str]) -> Details:
    """Choose other sections, and keep the figures that the planner changed."""
    return completed(source_type, {"basisnet": codes, "model": model_from(own_figures(source_type, details))})


def _sections_in_words(chosen: list[basisnet.Section]) -> str:
    codes: dict[str, list[str]] = {}
    for section in chosen:
        codes.setdefault(section.name, []).append(section.code)
    return "\n".join(f"{name}: {', '.join(listed)}" for name, listed in codes.items())


def describe(source_type: str, details: Details) -> LabelledPairs:
    pairs, defaults = [], table_figures(source_type, details.get("basisnet", []))
    if chosen := basisnet.sections(source_type, details.get("basisnet", [])):
        pairs.append((gettext("Part of the basisnet"), _sections_in_words(chosen)))
    figures = figures_in(details.get("model", {}))
    for path, figure in FIGURES.items():
        if path in figures:
            text = figure.write(figures[path])
            if defaults.get(path, figures[path]) != figures[path]:
                shown = {"value": text, "default": figure.write(defaults[path])}
                text = gettext("%(value)s (the basisnet has: %(default)s)") % shown
            pairs.append((str(figure.label), text))
    if "throughput_m3" in details.get("lpg", {}):
        pairs.append((str(THROUGHPUT), M3_PER_YEAR.write(details["lpg"]["throughput_m3"])))
    if "waterway_width_m" in details:
        pairs.append((str(WATERWAY_WIDTH), METRES.write(details["waterway_width_m"])))
    if details.get("no_contour"):
        pairs.append((str(NO_CONTOUR), gettext("Confirmed by the planner")))
    if "diameter_inch" in figures and "pressure_bar" in figures:
        distances = pipeline.lethality_distances(figures["diameter_inch"], figures["pressure_bar"])
        all_die, one_percent = (METRES.write(round(distance)) for distance in distances)
        text = gettext("Everybody dies within %(all)s, and 1%% at %(edge)s. This is an estimate.")
        pairs.append((gettext("Reach of a rupture"), text % {"all": all_die, "edge": one_percent}))
    return pairs
