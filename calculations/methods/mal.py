"""The JSON input of the FN curve, the threshold and the MKBA."""

from dataclasses import asdict
from typing import Any

from calculations import fn_curve, mkba, threshold
from calculations.checks import InputError, require_one_of
from calculations.curves import MAX_POINTS, Curve
from calculations.fn_curve import Kind
from calculations.methods.reading import fields, list_of, mapping_of, number, text, whole_number


def read_kind(value: Any) -> Kind:
    require_one_of("", value, tuple(Kind))
    return Kind(value)


def _point(value: Any) -> tuple[float, ...]:
    if not isinstance(value, list) or len(value) != 2:
        raise InputError("", "must be a pair [N, F]")
    return list_of(number)(value)


def read_curve(value: Any) -> Curve:
    return Curve.from_points(**fields(value, {"shape": text, "points": list_of(_point, MAX_POINTS)}))


def run_fn_curve(data: Any) -> dict[str, Any]:
    return asdict(fn_curve.assess(**fields(data, {"kind": read_kind, "curve": read_curve})))


def _scenario(value: Any) -> threshold.Scenario:
    return threshold.Scenario(**fields(value, {"type": text, **dict.fromkeys(threshold.FACTORS, number)}))


def _region(value: Any) -> threshold.Settings:
    return threshold.Settings(
        **fields(
            value,
            optional={"weights": list_of(number), "slope": number, "group_size": number, "offsets": mapping_of(number)},
        )
    )


def run_threshold(data: Any) -> dict[str, Any]:
    given = fields(
        data,
        {"kind": read_kind, "curve": read_curve, "scenarios": list_of(_scenario)},
        {"region": _region, "special": list_of(text)},
    )
    return asdict(threshold.assess(settings=given.pop("region", threshold.DEFAULT_SETTINGS), **given))


def _land(value: Any) -> mkba.Land:
    return mkba.Land(**fields(value, {"area_m2": number, "value_per_m2": number}))


def _entry(value: Any) -> str | float:
    return text(value) if isinstance(value, str) else number(value)


def _alternative(value: Any) -> mkba.Alternative:
    numbers = dict.fromkeys((*mkba.UNSIGNED_SUMS, *mkba.SIGNED_SUMS, "residual_percent", *mkba.CASUALTIES), number)
    return mkba.Alternative(
        **fields(value, {"name": text}, {**numbers, "land": list_of(_land), "entries": mapping_of(_entry)})
    )


def run_mkba(data: Any) -> dict[str, Any]:
    given = fields(
        data,
        {"base_year": whole_number, "horizon_years": whole_number, "alternatives": list_of(_alternative)},
        {"discount_percent": number},
    )
    return asdict(mkba.assess(**given))
