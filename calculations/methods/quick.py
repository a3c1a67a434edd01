"""The JSON input of the hand method, the LPG steps and the LPG zoning."""

from dataclasses import asdict
from typing import Any

from calculations import fn_curve, hand_method
from calculations.checks import InputError, require_between
from calculations.curves import Curve
from calculations.lpg import remedies, steps, zoning
from calculations.methods.mal import read_curve
from calculations.methods.reading import boolean, fields, list_of, number, text, whole_number


def _numbers(*names: str) -> dict[str, Any]:
    return dict.fromkeys(names, number)


def _contours(value: Any) -> hand_method.Contours:
    return hand_method.Contours(**fields(value, _numbers("r8"), _numbers("r5", "r6", "r7")))


def _residents(value: Any) -> hand_method.Residents:
    return hand_method.Residents(**fields(value, optional=_numbers("a5", "a6", "a7")))


def _existing(value: Any) -> float | Curve | hand_method.Residents:
    given = fields(value, optional={"pllf": number, "curve": read_curve, "residents": _residents})
    if len(given) != 1:
        raise InputError("", "must hold exactly one of pllf, curve and residents")
    return given.popitem()[1]


def _plot(value: Any) -> hand_method.Plot:
    required = _numbers("density_per_ha", "sector_deg", "r_min", "r_max")
    return hand_method.Plot(**fields(value, required, {"name": text, "area_m2": number}))


def run_hand_method(data: Any) -> dict[str, Any]:
    given = fields(
        data,
        {"contours": _contours, "existing": _existing},
        {"max_density_per_ha": number, "plan": _plot, "plots": list_of(_plot, hand_method.MAX_PLOTS)},
    )
    if "plan" in given:
        if "plots" in given:
            raise InputError("plots", "cannot be given together with plan")
        given["plots"] = [given.pop("plan")]
    warnings: tuple[str, ...] = ()
    if isinstance(given["existing"], Curve):
        figures = fn_curve.assess(fn_curve.Kind.ESTABLISHMENT, given["existing"])
        given["existing"], warnings = figures.pll, figures.warnings
    result = hand_method.assess(**given)
    return asdict(result) | {"warnings": warnings + result.warnings}


def _site(value: Any) -> steps.Site:
    distances = _numbers(*(f"{name}_m" for name in (*steps.NEIGHBOURS, "building_height")))
    optional = {**distances, "building_fire_resistant": boolean, "fire_situation": whole_number}
    return steps.Site(**fields(value, {"parking": text}, optional))


def _period(value: Any) -> steps.Period:
    period = steps.Period(**fields(value, {"name": text, "fraction": number}))
    require_between("fraction", period.fraction, 0, 1)
    return period


def _object(value: Any) -> steps.Object:
    required = {"name": text, "persons": list_of(number), "zones": list_of(number)}
    return steps.Object(**fields(value, required, _numbers("residence_factor")))


def run_lpg(data: Any) -> dict[str, Any]:
    lists = {"periods": list_of(_period, steps.MAX_PERIODS), "objects": list_of(_object, steps.MAX_OBJECTS)}
    given = fields(data, {"throughput_m3": number, "site": _site, **lists}, _numbers("coating_factor"))
    periods, objects = given.pop("periods"), given.pop("objects")
    station = steps.Station(**given)
    result = steps.assess(station, periods, objects)
    return asdict(result) | {"remedies": asdict(remedies.find(station, periods, result.persons))}


def run_lpg_zoning(data: Any) -> dict[str, Any]:
    return asdict(zoning.assess(**fields(data, _numbers("throughput_m3"), _numbers("bleve_per_unloading"))))
