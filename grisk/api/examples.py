"""Fictional input for the schema to show."""

from typing import Any

_CURVE = {"kind": "establishment", "curve": {"shape": "line", "points": [[10, 2e-6], [100, 2e-7]]}}
_PLACE = {"type": "Point", "coordinates": [155000, 463000]}
CALCULATIONS: dict[str, dict[str, Any]] = {
    "fn-curve": _CURVE,
    "threshold": {**_CURVE, "scenarios": [{"type": "bleve", "z": 0.5, "b": 0.3, "ic": 1, "bc": 0.2}]},
    "mkba": {
        "base_year": 2026,
        "horizon_years": 20,
        "alternatives": [
            {"name": "Baseline", "deaths_per_year": 1.2e-5},
            {"name": "Project", "deaths_per_year": 2.4e-5},
            {"name": "Alternative", "measure_investment": 3_000_000, "deaths_per_year": 1.2e-5},
        ],
    },
    "hand-method": {
        "contours": {"r6": 100, "r7": 300, "r8": 500},
        "existing": {"pllf": 5.9e-6},
        "plan": {"density_per_ha": 30, "sector_deg": 20, "r_min": 400, "r_max": 800},
    },
    "lpg": {
        "throughput_m3": 1000,
        "site": {"parking": "isolated"},
        "periods": [{"name": "day", "fraction": 0.44}, {"name": "night", "fraction": 0.56}],
        "objects": [{"name": "Office", "persons": [150, 40], "zones": [0.2, 0.8, 0]}],
    },
    "lpg-zoning": {"throughput_m3": 1500},
    "spatial": {
        "kind": "establishment",
        "periods": [{"name": "always", "fraction": 1, "outdoor": 0.07}],
        "events": [{"frequency": 1e-7, "outdoor": [[100, 1]], "location": _PLACE}],
        "population": {
            "type": "FeatureCollection",
            "features": [{"type": "Feature", "properties": {"persons": [60]}, "geometry": _PLACE}],
        },
    },
}

_HOMES = {"type": "Feature", "geometry": _PLACE, "properties": {"use": "dwelling", "dwellings": 40}}
# By operation, where a sample of every field would be refused.
EXAMPLES: dict[str, dict[str, Any]] = {
    "create_project": {"name": "Fictional plan", "decision": "plan", "municipality_code": "GM0758"},
    "change_project": {"case_number": "Z-123"},
    "create_source": {"name": "Fictional works", "type": "establishment", "geometry": _PLACE, "pr_6": 40},
    "change_source": {"pr_6": 50},
    "change_curve": {"origin": "typed", "shape": "line", "points": [[10, 2e-6], [100, 2e-7]]},
    "create_population_object": _HOMES | {"properties": {"use": "office", "floor_area": 900, "situation_ids": [2]}},
    "change_population_object": {"properties": {"given_day": 80, "given_night": 0}},
    "create_population_batch": {
        "type": "FeatureCollection",
        "origin": "Fictional design",
        "situation_ids": [2],
        "features": [_HOMES],
    },
    "change_advice": {"scenario_types": ["bleve"]},
    "create_measure": {"name": "Fictional wall", "investment": 1_200_000, "annual": 10_000},
    "change_measure": {"annual": 12_000},
    "change_mkba_settings": {"horizon_years": 20, "response_way": "none", "damage_way": "none"},
    "change_effects": {"disruption_score": "neutral"},
    "change_region": {"weight_z": 1.5, "weight_b": 0.5},
    "change_region_classes": {"classes": [{}, {"value": 0.25}, {}, {}]},
}
