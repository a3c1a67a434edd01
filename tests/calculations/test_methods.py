"""The JSON contract: names in and out, and refusals that name the field."""

import copy
import json
import math

import pytest
from hypothesis import given
from hypothesis import strategies as st

from calculations.checks import InputError
from calculations.methods import MAX_INPUT_BYTES, parse, run
from tests.calculations.published import HAND_EXAMPLE, LPG_EXAMPLE, PLAN
from tests.calculations.support import close

CURVE = {"kind": "establishment", "curve": {"shape": "line", "points": [[10, 2e-6], [100, 2e-7]]}}
SUMS = ["measure_investment", "measure_annual", "avoided_investment", "avoided_annual", "damage_annual"]
INPUTS = {
    "fn-curve": CURVE,
    "threshold": {
        **CURVE,
        "scenarios": [{"type": "pool_fire", "z": 1, "b": 0, "ic": 0, "bc": 0}],
        "region": {"weights": [2, 1, 0.5, 0.5], "slope": 2, "group_size": 100, "offsets": {"pool_fire": -5}},
        "special": ["intercity_station"],
    },
    "mkba": {
        "base_year": 2026,
        "horizon_years": 10,
        "discount_percent": 0,
        "alternatives": [
            {"name": "Nul", "deaths_per_year": 0.5},
            {
                "name": "Plan",
                **dict(zip(SUMS, [1000, 30, 200, 10, 4], strict=True)),
                "residual_percent": 10,
                "response_investment": 50,
                "response_annual": -2,
                "land": [{"area_m2": -3, "value_per_m2": 20}],
                "deaths_per_year": 0.75,
                "t1_per_year": 1,
                "t2_per_year": 2,
                "entries": {"noise": "+/-", "jobs": 50},
            },
        ],
    },
    "hand-method": {
        "contours": {"r5": 10, "r6": 100, "r7": 300, "r8": 500},
        "existing": {"pllf": 5.9e-6},
        "max_density_per_ha": 80,
        "plan": PLAN | {"name": "East", "area_m2": 20_000},
    },
    "lpg": LPG_EXAMPLE
    | {
        "site": {
            "parking": "isolated",
            **dict.fromkeys(["lpg_dispenser_m", "petrol_dispenser_m", "petrol_tanker_m", "building_m"], 30),
            "building_height_m": 4,
            "fire_situation": 6,
        },
        "coating_factor": 1,
    },
    "lpg-zoning": {"throughput_m3": 1500, "bleve_per_unloading": 1.2e-8},
}


def paths(value, path=""):
    keys = value if isinstance(value, dict) else range(len(value)) if isinstance(value, list) else ()
    for key in keys:
        yield f"{path}{key}", value[key]
        yield from paths(value[key], f"{path}{key}.")


FIELDS = [(method, path, value) for method, data in INPUTS.items() for path, value in paths(data)]


def changed(method, path, value):
    holder = data = copy.deepcopy(INPUTS[method])
    *parents, last = (int(key) if key.isdigit() else key for key in path.split("."))
    for key in parents:
        holder = holder[key]
    holder[last] = value
    return data


def refusal(method, path, value):
    with pytest.raises(InputError) as caught:
        run(method, parse(json.dumps(changed(method, path, value)).encode()))
    return caught.value


def output(method):
    return json.loads(json.dumps(run(method, INPUTS[method])))


def test_the_output_of_fn_curve():
    assert output("fn-curve") == {
        "max_ratio": close(2),  # 2·10⁻⁷ / 10⁻⁷
        "max_ratio_n": 100,
        "exceeds": True,
        "f_at_10": 2e-6,
        "n_max": 100,
        "indicator": close(0.9 / math.log(10)),  # ½ (2 − 0.2) / ln 10
        "pll": close(2e-5 + sum(2e-5 / n for n in range(11, 101))),
        "warnings": ["pll_is_lower_bound"],
    }


def test_the_output_of_threshold():
    scenario = {
        "type": "pool_fire",
        "threshold_at_10": close(1e-6),  # −5 + ½ · 2 · 1 − 2
        "minimum_at_10": close(1e-7),
        "maximum_at_10": close(1e-5),
        "max_ratio": close(20),  # 2·10⁻⁷ / 10⁻⁸
        "max_ratio_n": 100,
        "line_exceeded": True,
        "group_size_exceeded": False,
        "mkba_advised": True,
    }
    expected = {"mkba_advised": True, "scenarios": [scenario], "special": ["intercity_station"], "warnings": []}
    assert output("threshold") == expected


def test_the_output_of_mkba():
    result = output("mkba")
    assert result.pop("alternatives")[1] == {
        "name": "Plan",
        # −1000 + 100 + 200 − 10 (30 − 10); −50 + 10 · 2; −10 · 4; −3 · 20
        "npv": {"measures": -900, "response": -30, "damage": -40, "spatial": -60},
        "balance": -1030,
        "deaths_per_year": 0.75,
        "deaths_change": 0.25,
        "t1_change": None,
        "t2_change": None,
        "entries": {"noise": "+/-", "jobs": 50},
        "deaths_avoided": None,
        "cost_per_death_avoided": None,
    }
    assert result == {"base_year": 2026, "horizon_years": 10, "discount_percent": 0, "annuity_factor": 10}


def test_the_output_of_the_hand_method():
    result = output("hand-method")
    assert (result["verdict"], result["decided_at_step"], result["warnings"]) == ("acceptable", 7, [])
    assert (result["plots"][0]["name"], result["plots"][0]["area_m2"]) == ("East", 20_000)


def test_plots_stand_in_for_the_plan():
    without_plan = HAND_EXAMPLE | {"plan": None}
    assert run("hand-method", without_plan | {"plots": [PLAN]}) == run("hand-method", HAND_EXAMPLE)
    with pytest.raises(InputError, match=r"^plots\.1\.r_max: "):
        run("hand-method", without_plan | {"plots": [PLAN, PLAN | {"r_max": 1}]})
    with pytest.raises(InputError, match=r"^plots: may hold at most 50"):
        run("hand-method", without_plan | {"plots": [PLAN] * 51})


def test_the_output_of_lpg():
    result = output("lpg")
    assert result["step1"] == {"max_density": 9, "max_persons": 60, "exceeded": True}
    assert result["step3"] == {"factor": 1, "max_persons": 173, "exceeded": True}
    assert result["remedies"] == {
        "more_persons": [[-10, -10, None], [None] * 3],
        "highest_throughput_m3": 912,
        "site_options": [],
    }
    assert run("fn-curve", {"kind": "establishment", "curve": result["curve"]})["max_ratio_n"] == 220


def test_periods_may_be_rounded_thirds():
    thirds = {"periods": [{"name": "third", "fraction": 0.333333}] * 3, "objects": []}
    assert run("lpg", LPG_EXAMPLE | thirds)["max_ratio"] == 0


def test_null_takes_the_default():
    assert run("mkba", changed("mkba", "discount_percent", None))["discount_percent"] == 5.5
    scenario = run("threshold", changed("threshold", "region", None))["scenarios"][0]
    assert scenario["threshold_at_10"] == close(10**-5.5)  # −4 + ½ − 2


@pytest.mark.parametrize("bad", [math.nan, math.inf, -math.inf, True, False, 1e301, pytest.param(10**400, id="huge")])
def test_no_field_takes_nan_infinity_a_boolean_or_a_huge_number(bad):
    assert [refusal(method, path, bad).field for method, path, _value in FIELDS] == [field[1] for field in FIELDS]


@pytest.mark.parametrize(("bad", "fits"), [("1", str), (1, int | float), ([1], list), ({"a": 1}, dict)])
def test_no_field_takes_another_type(bad, fits):
    others = [
        (method, path) for method, path, value in FIELDS if not isinstance(value, fits) and "entries." not in path
    ]
    assert [refusal(method, path, bad).field for method, path in others] == [path for _method, path in others]


@pytest.mark.parametrize(
    ("method", "path", "value", "message"),
    [
        ("fn-curve", "kind", None, "is missing"),
        ("fn-curve", "kind", "Transport", "must be one of establishment, transport"),
        ("fn-curve", "curve.shape", "smooth", "must be one of line, steps"),
        ("fn-curve", "curve.point", [], "is not a known field; known are shape, points"),
        ("fn-curve", "curve.points", [], "at least one point"),
        ("fn-curve", "curve.points", [[10, 1e-6]] * 10_001, "at most 10000"),
        ("fn-curve", "curve.points.1", [100], "must be a pair"),
        ("fn-curve", "curve.points.1", [100, 1e-5], "F rises from 2e-06 at N = 10 to 1e-05 at N = 100"),
        ("fn-curve", "curve.points.1.1", "2,3E-8", "without quotes"),
        ("threshold", "scenarios", [], "at least one"),
        ("threshold", "scenarios", INPUTS["threshold"]["scenarios"] * 101, "at most 100"),
        ("threshold", "scenarios.0.type", "flood", "must be one of bleve"),
        ("threshold", "scenarios.0.ic", 3, "from 0 to 1, not 3"),
        ("threshold", "scenarios.0.bc", None, "is missing"),
        ("threshold", "region.weights", [1, 1, 1, 2], "add up to 5."),
        ("threshold", "region.offsets.pool_fire", -6, "must be one of -5, -4, -3"),
        ("threshold", "special", ["airport"], "must be one of intercity_station"),
        ("mkba", "base_year", 26, "from 1900 to 2200"),
        ("mkba", "horizon_years", 0, "from 1 to 200"),
        ("mkba", "horizon_years", 201, "from 1 to 200"),
        ("mkba", "horizon_years", 10.5, "whole number"),
        ("mkba", "discount_percent", -0.1, "from 0 to 100"),
        ("mkba", "discount_percent", 101, "from 0 to 100"),
        ("mkba", "alternatives", [], "1 to 100"),
        ("mkba", "alternatives", [{"name": "a"}] * 101, "at most 100"),
        ("mkba", "alternatives.1.name", "\ud800", "must be text"),
        ("mkba", "alternatives.1.measure_anual", 5, "is not a known field"),
        *(("mkba", f"alternatives.1.{name}", -1, "from 0 to") for name in [*SUMS, "deaths_per_year", "t2_per_year"]),
        ("mkba", "alternatives.1.response_annual", -2e13, "from -10000000000000 to"),
        ("mkba", "alternatives.1.residual_percent", 101, "from 0 to 100"),
        ("mkba", "alternatives.1.land.0.area_m2", 2e11, "must be from"),
        ("mkba", "alternatives.1.land.0.value_per_m2", 2e13, "must be from"),
        ("hand-method", "contours.r8", None, "is missing"),
        ("hand-method", "contours.r8", 299, "cannot lie nearer"),
        ("hand-method", "contours.r8", 100_001, "from 0 to 100000"),
        ("hand-method", "contours.r7", 99, "cannot lie nearer"),
        ("hand-method", "contours.r6", None, "cannot lie nearer"),
        ("hand-method", "contours.r5", -1, "from 0 to"),
        ("hand-method", "existing", {}, "exactly one of"),
        ("hand-method", "existing", {"pllf": 0, "residents": {}}, "exactly one of"),
        ("hand-method", "existing.pllf", -1e-9, "from 0 to"),
        ("hand-method", "max_density_per_ha", 0, "from 0.001 to 100000"),
        ("hand-method", "plan.density_per_ha", -1, "from 0 to 100000"),
        ("hand-method", "plan.sector_deg", 0, "from 0.001 to 360"),
        ("hand-method", "plan.sector_deg", 361, "from 0.001 to 360"),
        ("hand-method", "plan.r_min", -1, "from 0 to"),
        ("hand-method", "plan.r_max", 400, "beyond the nearest"),
        ("hand-method", "plan.area_m2", 0, "above 0"),
        ("hand-method", "plan.area_m2", 86_000, "sector of 83776 m²"),
        ("hand-method", "plots", [PLAN], "together with plan"),
        ("lpg", "throughput_m3", -1, "from 0 to 100000"),
        ("lpg", "coating_factor", 0.05, "from 1 to 1000"),
        ("lpg", "site.parking", "C", "must be one of other, roadside, isolated"),
        ("lpg", "site.petrol_tanker_m", -1, "from 0 to"),
        ("lpg", "site.building_height_m", None, "give the building's height"),
        ("lpg", "site.building_fire_resistant", 1, "true or false"),
        *(("lpg", "site.fire_situation", number, "must be one of 1, 2, 3, 4, 5, 6") for number in (0, 7)),
        ("lpg", "periods", [], "1 to 24"),
        ("lpg", "periods", [{"name": "half", "fraction": 0.44}] * 2, "100%. These add up to 88%."),
        ("lpg", "periods", [{"name": "a part", "fraction": 0.04}] * 25, "at most 24"),
        ("lpg", "periods.1.fraction", 56, "from 0 to 1, not 56"),
        ("lpg", "objects", [{"name": "a", "persons": [6e5, 0], "zones": [1, 0, 0]}] * 2, "At most 1000000 persons"),
        ("lpg", "objects.1.persons", [100], "one number for each period"),
        ("lpg", "objects.1.persons", [100, -1], "from 0 to"),
        ("lpg", "objects.1.zones", [0.5, 0.5], "three shares"),
        ("lpg", "objects.1.zones", [0, 60, 40], "from 0 to 1, not 60"),
        ("lpg", "objects.1.zones", [0.8, 0.8, 0], "more than 100%."),
        ("lpg", "objects.1.residence_factor", 0.5, "from 1 to 1000"),
        ("lpg-zoning", "throughput_m3", -5, "from 0 to 100000"),
        ("lpg-zoning", "bleve_per_unloading", 1.2, "from 0 to 0.0001"),
    ],
)
def test_a_refusal_names_the_field_and_the_rule(method, path, value, message):
    error = refusal(method, path, value)
    assert error.field == path
    assert message in error.message


@pytest.mark.parametrize("r8", [100, 100.001])
def test_contours_that_coincide_are_refused(r8):
    assert refusal("hand-method", "contours", {"r6": 100, "r8": r8}).field == "contours.r8"


def test_a_number_of_thousands_of_digits_is_refused_by_its_field():
    content = json.dumps(INPUTS["mkba"]).replace("2026", "9" * 5000).encode()
    with pytest.raises(InputError, match=r"^base_year: must be a finite number"):
        run("mkba", parse(content))


@pytest.mark.parametrize(("method", "data", "message"), [("fn", {}, "^method: "), ("mkba", [], "a JSON object")])
def test_the_method_and_the_whole_input_are_checked(method, data, message):
    with pytest.raises(InputError, match=message):
        run(method, data)


@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"])
def test_json_as_editors_save_it(encoding, line_end):
    text = '\n{\n\t"name": "Eén café, € 5",\n\t"f": 2.3E-08\n}\n'.replace("\n", line_end)
    assert parse(text.encode(encoding)) == {"name": "Eén café, € 5", "f": 2.3e-8}


@pytest.mark.parametrize(
    ("content", "message"),
    [
        pytest.param(b"", "the input is empty", id="empty"),
        pytest.param(b"\xef\xbb\xbf\r\n", "the input is empty", id="only a byte-order mark"),
        pytest.param(b'{\n"z": 0,5}', "not valid JSON: .* line 2", id="decimal comma"),
        pytest.param(b'{"z": 1, "z": 0}', "^z: is given twice", id="double field"),
        pytest.param(b'{"a": "caf\xc3\xa9",\n"b": "caf\xe9"}', "line 2 .* not UTF-8", id="mixed encodings"),
        pytest.param(b'\xef\xbb\xbf\n\n"\xe9"', "line 3 .* not UTF-8", id="wrong byte-order mark"),
        pytest.param(b'"\x81"', "line 1 .* not UTF-8", id="no known encoding"),
        pytest.param("{\n}".encode("utf-16")[:-1], "line 2 .* not UTF-16", id="cut off"),
        pytest.param(b"[" * 200_000, "not valid JSON", id="deep"),
        pytest.param(b"{}".ljust(MAX_INPUT_BYTES + 1), "larger than 2000000 bytes", id="large"),
    ],
)
def test_unreadable_input_names_the_cause(content, message):
    with pytest.raises(InputError, match=message):
        parse(content)


def test_input_of_the_largest_size_is_read():
    assert parse(b"{}".ljust(MAX_INPUT_BYTES)) == {}


json_values = st.recursive(
    st.none() | st.booleans() | st.floats() | st.floats(0, 1) | st.integers() | st.text(max_size=5),
    lambda inner: st.lists(inner, max_size=3) | st.dictionaries(st.text(max_size=5), inner, max_size=3),
    max_leaves=5,
)


@pytest.mark.parametrize("method", INPUTS)
@given(data=st.data())
def test_any_value_gives_finite_json_or_a_named_field(method, data):
    path = data.draw(st.sampled_from([path for path, _value in paths(INPUTS[method])]))
    try:
        result = run(method, changed(method, path, data.draw(json_values)))
    except InputError as error:
        assert str(error).startswith(path.split(".")[0])
    else:
        assert json.loads(json.dumps(result, allow_nan=False)).keys() == output(method).keys()
