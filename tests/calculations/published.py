"""Figures as the publications print them, with the input that should give them.

The tests check them, and scripts/validation.py writes them into docs/validation.md.
"""

from decimal import Decimal
from typing import Any, NamedTuple

from calculations.methods import run
from tests.calculations.spatial.scenes import lpg_example

CONTOURS = {"r6": 100, "r7": 300, "r8": 500}
PLAN = {"density_per_ha": 30, "sector_deg": 20, "r_min": 400, "r_max": 800}
HAND_EXAMPLE = {"contours": CONTOURS, "existing": {"pllf": 5.9e-6}, "plan": PLAN}
HAND_STEP_4 = HAND_EXAMPLE | {"existing": {"residents": {"a5": 0, "a6": 1533, "a7": 3016}}}
LPG_EXAMPLE = {
    "throughput_m3": 1000,
    "site": {"parking": "isolated"},
    "periods": [{"name": "day", "fraction": 0.44}, {"name": "night", "fraction": 0.56}],
    "objects": [
        {"name": "Office 1", "persons": [150, 40], "zones": [0.2, 0.8, 0]},
        {"name": "Office 2", "persons": [100, 10], "zones": [0, 0.6, 0.4]},
        {"name": "Works", "persons": [10, 4], "zones": [1, 0, 0]},
    ],
}
MKBA_EXAMPLE = {
    "base_year": 2009,
    "horizon_years": 20,
    "discount_percent": 5.5,
    "alternatives": [
        {"name": "Baseline"},
        {"name": "Project", "response_annual": 1e5, "land": [{"area_m2": -100_000, "value_per_m2": 38}]},
        {"name": "1", "measure_investment": 3e6, "measure_annual": 1e5},
        {
            "name": "2",
            "measure_investment": 1e7,
            "measure_annual": 4e5,
            "land": [{"area_m2": 80_000, "value_per_m2": 38}],
        },
    ],
}

# Handrekenmethode voor het groepsrisico, table 2. Plant: R₆ (0 where none is printed), R₈ and d₆.
# fmt: off
PLANTS = {
    44: (262, 302, 22), 42: (1169, 1207, 32), 43: (422, 469, 32), 47: (223, 281, 36), 9: (258, 320, 41),
    54: (197, 276, 54), 53: (581, 665, 75), 18: (274, 374, 80), 67: (889, 980, 91), 46: (359, 468, 95),
    8: (48, 187, 99), 10: (142, 274, 105), 37: (214, 351, 119), 58: (112, 272, 135), 71: (228, 396, 159),
    21: (481, 637, 160), 56: (319, 550, 253), 74: (243, 485, 262), 15: (0, 273, 272), 12: (68, 357, 310),
    84: (550, 839, 357), 55: (224, 549, 386), 70: (795, 1132, 453), 30: (607, 968, 480), 50: (0, 410, 495),
    20: (338, 756, 555), 14: (444, 882, 600), 19: (97, 612, 695), 11: (144, 674, 730), 29: (313, 901, 860),
    83: (336, 944, 900), 2: (130, 755, 906), 35: (898, 1488, 910), 39: (318, 992, 1025), 36: (150, 840, 1035),
    68: (680, 1353, 1055), 25: (547, 1245, 1095), 3: (314, 1064, 1175), 38: (457, 1208, 1190), 7: (380, 1144, 1210),
    78: (305, 1126, 1300), 80: (353, 1200, 1375), 24: (1827, 2621, 1375), 63: (346, 1329, 1660), 65: (775, 1877, 1955),
    64: (594, 1746, 2050), 66: (1200, 2331, 2055), 34: (670, 1873, 2170), 5: (704, 2003, 2390), 23: (1389, 2669, 2400),
    32: (0, 1365, 2470), 26: (557, 1923, 2530), 49: (1225, 2614, 2635), 4: (920, 2671, 3460), 17: (518, 2340, 3600),
}
# fmt: on


def d6_of(plant: int) -> float:
    """The table assumes 80 persons per hectare and no present risk."""
    r6, r8, _printed = PLANTS[plant]
    contours = {"r6": r6, "r8": r8} if r6 else {"r8": r8}
    return run("hand-method", {"contours": contours, "existing": {"pllf": 0}})["d6_all_round"]


class Figure(NamedTuple):
    label: str
    data: dict[str, Any]
    path: str  # in the output
    printed: str
    by_hand: str = ""  # where the method, worked by hand, does not give the printed figure

    def computed(self, method: str) -> float:
        value: Any = run(method, self.data)
        for key in self.path.split("."):
            value = value[int(key) if key.isdigit() else key]
        return value


def rounds_to(value: float, printed: str) -> bool:
    return Decimal(value).quantize(Decimal(printed)) == Decimal(printed)


def _curve(*points: list[float], kind: str = "establishment") -> dict[str, Any]:
    return {"kind": kind, "curve": {"shape": "line", "points": list(points)}}


def _bleve(score: float, kind: str = "establishment") -> dict[str, Any]:
    scenario = {"type": "bleve", **dict.fromkeys(("z", "b", "ic", "bc"), score)}
    return _curve([10, 1e-9], kind=kind) | {"scenarios": [scenario]}


def _station(throughput: float, bleve: float = 1.2e-8) -> dict[str, Any]:
    return {"throughput_m3": throughput, "bleve_per_unloading": bleve}


TABLE_9 = {260: "1.30e-8", 220: "2.27e-8", 54: "3.93e-8", 50: "5.15e-8", 40: "6.66e-8", 12: "8.58e-8"}

FIGURES = {
    "fn-curve": [
        Figure("Indicator of the orientation value", _curve([10, 1e-5], [1000, 1e-9]), "indicator", "1"),
        Figure("Ten times that curve, up to N = 1000", _curve([10, 1e-4], [1000, 1e-8]), "indicator", "10"),
    ],
    "threshold": [
        Figure("BLEVE, all scores 1", _bleve(1), "scenarios.0.threshold_at_10", "1e-5"),
        Figure("BLEVE, all scores 0", _bleve(0), "scenarios.0.threshold_at_10", "1e-7"),
        Figure("On a route, all scores 1", _bleve(1, "transport"), "scenarios.0.threshold_at_10", "1e-4"),
        Figure("On a route, all scores 0", _bleve(0, "transport"), "scenarios.0.threshold_at_10", "1e-6"),
    ],
    "mkba": [
        Figure("Project: emergency response", MKBA_EXAMPLE, "alternatives.1.npv.response", "-1.2e6"),
        Figure("Project: land", MKBA_EXAMPLE, "alternatives.1.npv.spatial", "-3.8e6"),
        Figure("Project: balance", MKBA_EXAMPLE, "alternatives.1.balance", "-5.0e6"),
        Figure("Alternative 1: measures", MKBA_EXAMPLE, "alternatives.2.npv.measures", "-4.2e6"),
        Figure("Alternative 1: balance", MKBA_EXAMPLE, "alternatives.2.balance", "-4.2e6"),
        Figure("Alternative 2: measures", MKBA_EXAMPLE, "alternatives.3.npv.measures", "-14.8e6"),
        Figure("Alternative 2: land", MKBA_EXAMPLE, "alternatives.3.npv.spatial", "3.0e6"),
        # −10 − 0.4 · 11.95 + 3.04
        Figure("Alternative 2: balance", MKBA_EXAMPLE, "alternatives.3.balance", "-17.8e6", "-11.74e6"),
    ],
    "hand-method": [
        Figure("a (per m)", HAND_EXAMPLE, "a", "0.0115"),
        Figure("I₀", HAND_EXAMPLE, "i0", "3.2e-6"),
        Figure("Step 4: residents per m², 10⁻⁶ to 10⁻⁷", HAND_STEP_4, "zones.1.density_per_m2", "0.0061"),
        Figure("Step 4: residents per m², 10⁻⁷ to 10⁻⁸", HAND_STEP_4, "zones.2.density_per_m2", "0.0060"),
        Figure("Step 4: PLL, 10⁻⁶ to 10⁻⁷", HAND_STEP_4, "zones.1.pll", "4.94e-4"),
        Figure("Step 4: PLL, 10⁻⁷ to 10⁻⁸", HAND_STEP_4, "zones.2.pll", "1.08e-4"),
        Figure("Step 4: their sum", HAND_STEP_4, "pll_existing", "6.02e-4"),
        Figure("Step 5: room", HAND_EXAMPLE, "room", "4.1e-6"),
        Figure("Step 6: d₆ all round (m)", HAND_EXAMPLE, "d6_all_round", "584"),
        # Eq. 7 asks for 1.468·10⁻³. Its left side is 1.477·10⁻³ at 290 m and 1.463·10⁻³ at 291 m.
        Figure("Step 7: d₆ in the sector (m)", HAND_EXAMPLE, "d6_sector", "290", "290.6"),
        # The report rounds 20° to 0.35 rad.
        Figure("Step 8: added PLL", HAND_EXAMPLE, "pll_added", "1.39e-6", "1.38e-6"),
    ],
    "lpg": [
        Figure("Unloadings a year", LPG_EXAMPLE, "unloadings", "70"),
        Figure("Table 6: BLEVE, tanker 100% full", LPG_EXAMPLE, "bleve_frequency.0", "2.97e-8"),
        Figure("Table 6: BLEVE, 67% full", LPG_EXAMPLE, "bleve_frequency.1", "2.18e-8"),
        Figure("Table 6: BLEVE, 33% full", LPG_EXAMPLE, "bleve_frequency.2", "3.43e-8"),
        *(
            Figure(f"Table 9: F at {n} deaths", LPG_EXAMPLE, f"curve.points.{sorted(TABLE_9).index(n)}.1", f)
            for n, f in TABLE_9.items()
        ),
        Figure("Largest F / orientation value", LPG_EXAMPLE, "max_ratio", "1.10"),
        Figure("At this many deaths", LPG_EXAMPLE, "max_ratio_n", "220"),
    ],
    "lpg-zoning": [
        Figure("Jet fire: PR of one unloading", _station(15), "jet_fire", "3.3e-8"),
        Figure("Unloadings for 450 m³", _station(450), "unloadings", "30"),
        Figure("Jet fire: PR of 30 unloadings", _station(450), "jet_fire", "1e-6"),
        Figure("Unloadings for 1,250 m³", _station(1250), "unloadings", "83"),
        Figure("PR at 100 m, 83 unloadings", _station(83 * 15), "pr_at_100", "1e-6"),
        Figure("PR at 150 m, 166 unloadings", _station(166 * 15), "pr_at_150", "1e-6"),
        Figure("Contour (m), 1,500 m³, BLEVE chance 0.8·10⁻⁸", _station(1500, 8e-9), "contour_m", "45"),
        # The lethality must fall to 1/1.2, a third of the way from 1 to 0.5.
        Figure("Contour (m), 1,500 m³", _station(1500), "contour_m", "110", "116.7"),
        # The BLEVE gives 33.3 · 2.4·10⁻⁸ = 8·10⁻⁷.
        Figure("Contour (m), 500 m³, BLEVE chance doubled", _station(500, 2.4e-8), "contour_m", "110", "45"),
    ],
    "spatial": [
        Figure("Largest number of deaths", lpg_example(), "n_max", "260"),
        Figure("Largest F / orientation value", lpg_example(), "max_ratio", "1.10"),
        Figure("At this many deaths", lpg_example(), "max_ratio_n", "220"),
    ],
}
