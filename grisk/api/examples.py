"""Fictional input for the schema to show."""

from typing import Any

_PLACE = {"type": "Point", "coordinates": [155000, 463000]}
_CORNERS = [[155000, 463100], [155050, 463100], [155050, 463150], [155000, 463100]]
_PLOT = {"type": "Polygon", "coordinates": [_CORNERS]}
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
    "create_area": {"type": "Feature", "geometry": _PLOT, "properties": {"kind": "plan", "name": "Fictional plot"}},
    "change_area": {"properties": {"name": "Fictional plot"}},
    "change_study": {"input": {"existing": "pllf", "pllf": 5e-6}},
    "change_source_exception": {"ground": None},
    "change_object_exception": {"ground": None},
    "change_plan_measure": {"is_taken": None},
    "check_upload": {"kind": "population"},
    "create_member": {"name": "Fictional planner", "email": "fictional@example.org", "is_planner": True},
    "change_member": {"is_fire_service": True},
    "change_advice": {"scenario_types": ["bleve"]},
    "create_measure": {"name": "Fictional wall", "investment": 1_200_000, "annual": 10_000},
    "change_measure": {"annual": 12_000},
    "change_mkba_settings": {"horizon_years": 20, "response_way": "none", "damage_way": "none"},
    "change_effects": {"disruption_score": "neutral"},
    "change_region": {"weight_z": 1.5, "weight_b": 0.5},
    "change_region_classes": {"classes": [{}, {"value": 0.25}, {}, {}]},
}
