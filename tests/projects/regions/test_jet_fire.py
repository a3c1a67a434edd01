import pytest
from django.utils import translation

from calculations import threshold
from calculations.methods.mal import run_threshold
from projects.mkba.catalogue.entries import national
from projects.regions.charts import effect_of
from projects.regions.vocabulary import JET_FIRE_READING, ScenarioType


def test_the_scenarios_keep_the_order_that_signatures_hold():
    assert ScenarioType.values == ["bleve", "toxic_gas", "pool_fire", "warehouse_fire", "jet_fire"]
    assert set(ScenarioType.values) == set(threshold.OFFSETS)


def test_a_jet_fire_on_a_route():
    scenario = {"type": "jet_fire", "z": 0.5, "b": 0.3, "ic": 1, "bc": 0.2}
    curve = {"shape": "line", "points": [[10, 2e-5]]}
    [result] = run_threshold({"kind": "transport", "curve": curve, "scenarios": [scenario]})["scenarios"]
    # log F = −4 + 0.5 × 2 − 2 × 1 = −5
    assert result["max_ratio"] == pytest.approx(2)


def test_the_regions_preview_states_the_reading():
    with translation.override("en"):
        text = repr(effect_of(threshold.DEFAULT_SETTINGS, threshold.DEFAULT_SETTINGS))
        assert "Jet fire" in text and str(JET_FIRE_READING) in text


def test_a_gas_pipeline_is_offered_what_prevents_a_rupture_and_nothing_for_liquids():
    offered = {key for key, x in national().items() if "jet_fire" in x.scenarios and "pipeline" in x.source_types}
    assert {"pipeline-cover", "supervised-digging", "fire-resistant-facade"} <= offered
    assert not offered & {"ditch", "foam-equipment", "pipeline-valves"}
