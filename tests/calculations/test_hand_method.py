"""Published values are those of Handrekenmethode voor het groepsrisico; bijlage 1 is in test_validation.py."""

import json
import math
from dataclasses import asdict, replace

import pytest
from hypothesis import given
from hypothesis import strategies as st

from calculations.checks import InputError
from calculations.hand_method import Contours, Plot, Residents, assess
from calculations.methods import run
from tests.calculations.published import HAND_EXAMPLE, PLANTS, d6_of
from tests.calculations.support import close, extremes

CONTOURS, PLLF, ROOM = Contours(r6=100, r7=300, r8=500), 5.9e-6, 4.1e-6
PLOT = Plot(density_per_ha=30, sector_deg=20, r_min=400, r_max=800)


def equation_8(plot, contours=CONTOURS):
    """As printed, with I₀."""
    a = 4.6 / (contours.r8 - contours.r6)
    i0 = 1e-6 / math.exp(-a * contours.r6)
    near, far = (math.exp(-a * r) * (a * r + 1) for r in (plot.r_min, plot.r_max))
    return math.radians(plot.sector_deg) * plot.density_per_ha / 1e4 * i0 / a**2 * (near - far)


def equation_20(contours, d6, density_per_ha=80, sector_deg=360):
    """The PLL of building everywhere beyond d₆."""
    a = 4.6 / (contours.r8 - contours.r6)
    ring = 1e-6 * math.exp(-a * d6) * (a * d6 + a * contours.r6 + 1) / a**2
    return math.radians(sector_deg) * density_per_ha / 1e4 * ring


def decision(*plots, existing=PLLF):
    result = assess(CONTOURS, existing, plots)
    return result.verdict, result.decided_at_step


def test_table_2_has_55_plants():
    assert len(PLANTS) == 55


@pytest.mark.parametrize("plant", [plant for plant in PLANTS if plant != 78])
def test_table_2(plant):
    assert d6_of(plant) == pytest.approx(PLANTS[plant][2], rel=0.008, abs=1)


def test_plant_78_does_not_fit_at_its_printed_distance():
    contours = Contours(r6=305, r8=1126)
    assert equation_20(contours, 1300) > equation_20(contours, 1318) > 1e-5 > equation_20(contours, 1319)
    assert math.ceil(d6_of(78)) == 1319


def test_the_example_adds_the_printed_pll_with_the_printed_angle():
    result = assess(CONTOURS, PLLF, [replace(PLOT, sector_deg=math.degrees(0.35))])
    assert f"{result.pll_added:.2e}" == "1.39e-06"


def test_the_example_unrounded():
    result = assess(CONTOURS, PLLF, [PLOT])
    assert (result.a, result.i0, result.room) == close((4.6 / 400, 1e-6 * math.exp(1.15), ROOM))
    assert equation_20(CONTOURS, result.d6_all_round) == close(ROOM)
    assert equation_20(CONTOURS, result.d6_sector, sector_deg=20) == close(ROOM)
    assert (result.pll_added, result.warnings) == (close(equation_8(PLOT)), ())


@pytest.mark.parametrize(
    ("changes", "expected"),
    [
        ({"r_min": 684}, ("acceptable", 6)),  # 100 + 584
        ({"r_min": 683}, ("acceptable", 7)),
        ({}, ("acceptable", 7)),
        ({"r_min": 391}, ("acceptable", 7)),  # 100 + 290.6
        ({"r_min": 390}, ("acceptable", 8)),
        ({"r_min": 300}, ("acceptable", 8)),  # adds 3.5·10⁻⁶
        ({"r_min": 250}, ("qra_needed", 9)),  # adds 5.4·10⁻⁶
        ({"r_min": 100, "density_per_ha": 1}, ("acceptable", 8)),
        ({"r_min": 99.9, "density_per_ha": 1}, ("inside_pr_contour", 6)),
        ({"r_min": 0, "density_per_ha": 0}, ("inside_pr_contour", 6)),
    ],
)
def test_the_step_that_decides(changes, expected):
    assert decision(replace(PLOT, **changes)) == expected


@pytest.mark.parametrize("existing", [1e-5, 1e-5 * (1 - 1e-12), 2e-5, Residents(a6=1533, a7=3016)])
def test_without_room_there_are_no_distances_and_the_plan_goes_to_step_9(existing):
    result = assess(CONTOURS, existing, [replace(PLOT, r_min=5000, r_max=6000)])
    assert result.room <= 0
    assert (result.d6_all_round, result.d6_sector, result.plots[0].highest_density_per_ha) == (None, None, 0)
    assert (result.verdict, result.decided_at_step) == ("qra_needed", 9)
    assert decision(replace(PLOT, r_min=50), existing=existing) == ("inside_pr_contour", 9)


def test_without_a_plan_there_is_no_verdict():
    result = assess(CONTOURS, PLLF)
    assert (result.d6_sector, result.pll_added, result.verdict, result.decided_at_step) == (None,) * 4


def test_d6_is_never_below_0():
    """Eq. 20 gives 1.02·10⁻⁶ at the contour itself."""
    assert assess(CONTOURS, 0, max_density_per_ha=0.1).d6_all_round == 0


@pytest.mark.parametrize(("planned", "highest", "tested"), [(30, 80, 80), (300, 80, 300), (30, 10, 30), (30, 120, 120)])
def test_steps_6_and_7_take_the_larger_density_and_step_8_the_plans_own(planned, highest, tested):
    plot = replace(PLOT, density_per_ha=planned)
    result = assess(CONTOURS, PLLF, [plot], highest)
    assert equation_20(CONTOURS, result.d6_all_round, tested) == close(ROOM)
    assert equation_20(CONTOURS, result.d6_sector, tested, 20) == close(ROOM)
    assert (result.density_tested_per_ha, result.pll_added) == close((tested, equation_8(plot)))


def test_a_tower_block_does_not_pass_on_the_assumed_density():
    assert decision(replace(PLOT, density_per_ha=300)) == ("qra_needed", 9)


@pytest.mark.parametrize("r5", [0, 40])
def test_step_4_inside_the_contour(r5):
    result = assess(replace(CONTOURS, r5=r5), Residents(a5=2))
    density = 2 / (math.pi * (100**2 - r5**2))
    assert result.pll_existing == close(equation_8(Plot(density * 1e4, 360, r5, 100)))
    assert result.warnings == ("residents_are_least_reliable",)


@pytest.mark.parametrize(
    ("shape", "points", "pll", "warnings"),
    [
        ("line", [[1, 1e-7], [20, 1e-7]], 2e-6, ()),
        ("line", [[10, 1e-7], [20, 1e-7]], 2e-6, ("pll_is_lower_bound",)),
        ("steps", [[10, 3e-7], [20, 1e-7]], 4e-6, ()),  # 10 · 2·10⁻⁷ + 20 · 10⁻⁷
    ],
)
def test_step_3_from_a_curve(shape, points, pll, warnings):
    result = run("hand-method", HAND_EXAMPLE | {"existing": {"curve": {"shape": shape, "points": points}}})
    assert (result["pll_existing"], result["room"], result["warnings"]) == (close(pll), close(1e-5 - pll), warnings)


@pytest.mark.parametrize(("area", "hectares"), [(None, math.pi * (800**2 - 400**2) / 18 / 1e4), (20_000, 2)])
def test_what_a_plot_can_take(area, hectares):
    (found,) = assess(CONTOURS, PLLF, [replace(PLOT, area_m2=area)]).plots
    highest = 30 * ROOM / equation_8(PLOT)  # 89.0
    assert (found.pll_added, found.highest_density_per_ha) == close((equation_8(PLOT), highest))
    assert (found.area_m2, found.most_persons) == close((hectares * 1e4, highest * hectares))


@pytest.mark.parametrize(("r_min", "highest"), [(99, 0), (90_000, None)])
def test_a_plot_takes_nobody_inside_the_contour_and_has_no_limit_far_away(r_min, highest):
    (found,) = assess(CONTOURS, PLLF, [Plot(30, 20, r_min, 100_000)]).plots
    assert (found.highest_density_per_ha, found.most_persons) == (highest, highest)


def test_plots_share_the_room():
    other = Plot(50, 40, 600, 700)
    result = assess(CONTOURS, PLLF, [PLOT, other])
    first, second = equation_8(PLOT), equation_8(other)
    assert (result.pll_added, result.sector_deg) == close((first + second, 60))
    assert equation_20(CONTOURS, result.d6_sector, sector_deg=60) == close(ROOM)
    highest = [30 * (ROOM - second) / first, 50 * (ROOM - first) / second]
    assert [each.highest_density_per_ha for each in result.plots] == close(highest)


@pytest.mark.parametrize(
    ("plots", "expected"),
    [
        ([PLOT] * 2, ("acceptable", 8)),  # 2 · 1.38·10⁻⁶, but too near for a sector of 40°
        ([PLOT] * 3, ("qra_needed", 9)),
        ([replace(PLOT, r_min=700), PLOT, replace(PLOT, r_min=99)], ("inside_pr_contour", 6)),
        ([Plot(80, 360, 684, 5000)], ("acceptable", 6)),
        ([Plot(80, 360, 684, 5000)] * 2, ("qra_needed", 9)),  # each passes step 6, but they overlap
    ],
)
def test_several_plots_are_decided_together(plots, expected):
    assert decision(*plots) == expected


def test_the_summed_angle_is_at_most_a_circle():
    result = assess(CONTOURS, PLLF, [replace(PLOT, sector_deg=200)] * 2)
    assert (result.sector_deg, result.d6_sector) == (360, result.d6_all_round)


def test_a_thin_plot_keeps_its_precision():
    """The risk is all but 10⁻⁶ over the whole plot."""
    result = assess(Contours(r8=100_000), 0, [Plot(10_000, 360, 0, 0.01)])
    assert result.pll_added == close(1e-6 * math.pi * 0.01**2, rel=1e-6)


def test_contours_of_5000_and_5010_metres():
    """I₀ would be 10⁻⁶ · e²³⁰⁰."""
    contours = Contours(r6=5000, r7=5005, r8=5010)
    result = assess(contours, 0, [Plot(80, 360, 5020, 6000)])
    assert (result.i0, result.warnings, result.verdict) == (None, ("i0_is_too_large",), "acceptable")
    assert (equation_20(contours, result.d6_all_round), result.pll_added) == close((1e-5, equation_20(contours, 20)))
    inside = assess(contours, 0, [Plot(80, 20, 100, 6000)])
    assert (inside.pll_added, inside.verdict) == (None, "inside_pr_contour")


@pytest.mark.parametrize(
    ("contours", "residents", "field"),
    [
        (Contours(r6=100, r8=500), Residents(a6=1), "contours.r7"),
        (Contours(r7=300, r8=500), Residents(a5=1), "existing.residents.a5"),
        (Contours(r6=100, r7=500, r8=500), Residents(a7=1), "existing.residents.a7"),
        (Contours(r6=5000, r7=5005, r8=5010), Residents(a5=1), "existing.residents.a5"),
        (CONTOURS, Residents(a6=-1), "existing.residents.a6"),
        (CONTOURS, Residents(a6=math.nan), "existing.residents.a6"),
    ],
)
def test_residents_that_cannot_be_counted_are_refused(contours, residents, field):
    with pytest.raises(InputError) as caught:
        assess(contours, residents)
    assert caught.value.field == field


@st.composite
def cases(draw):
    """Contours, and plots outside PR 10⁻⁶."""
    r6, gap = draw(st.floats(0, 2000)), draw(st.floats(40, 2000))
    plots = []
    for _ in range(draw(st.integers(1, 3))):
        near = r6 + gap * draw(st.floats(0, 2))
        plots.append(Plot(draw(st.floats(0.1, 200)), draw(st.floats(1, 360)), near, near + draw(st.floats(10, 1000))))
    return Contours(r6=r6, r8=r6 + gap), plots


plls = st.floats(0, 9.9e-6)


@given(cases(), plls)
def test_a_plot_at_its_highest_density_exactly_fills_the_room(case, pll):
    contours, (plot, *others) = case
    highest = assess(contours, pll, [plot, *others]).plots[0].highest_density_per_ha
    taken = sum(equation_8(other, contours) for other in others)
    if taken >= 1e-5 - pll:
        assert highest == 0
        return
    assert taken + highest * equation_8(replace(plot, density_per_ha=1), contours) == close(1e-5 - pll)
    if highest < 99_000:
        full, over = (assess(contours, pll, [replace(plot, density_per_ha=highest * x), *others]) for x in (1, 1.001))
        assert (full.pll_added, full.verdict, over.verdict) == (close(1e-5 - pll), "acceptable", "qra_needed")


@given(cases(), plls)
def test_a_zoning_distance_exactly_fills_the_room(case, pll):
    contours, plots = case
    result = assess(contours, pll, plots)
    density = max(80, *(plot.density_per_ha for plot in plots))
    for d6, angle in (result.d6_all_round, 360), (result.d6_sector, min(360, sum(x.sector_deg for x in plots))):
        added = equation_20(contours, d6, density, angle)
        assert added == close(1e-5 - pll) if d6 else added <= 1e-5 - pll


@given(cases(), plls, st.floats(1.01, 100))
def test_more_people_never_help(case, pll, factor):
    contours, (plot, *others) = case
    denser = replace(plot, density_per_ha=plot.density_per_ha * factor)
    before, after = (assess(contours, pll, [each, *others]) for each in (plot, denser))
    for name in ("pll_added", "d6_all_round", "d6_sector", "decided_at_step"):
        assert getattr(after, name) >= getattr(before, name)


gaps = st.sampled_from([0.0101, 0.02, 10]) | extremes(0.0101, 50_000)


@given(
    r6=extremes(0, 50_000),
    gap=gaps,
    existing=extremes(0, 1.1e-5) | st.builds(Residents, *[extremes(0, 1e8)] * 3),
    plots=st.lists(st.tuples(extremes(0, 1e5), extremes(0.001, 360), extremes(0, 50_000), gaps), max_size=3),
    density=extremes(0.001, 1e5),
)
def test_extreme_input_gives_finite_json_or_a_refusal(r6, gap, existing, plots, density):
    contours = Contours(r6=r6, r7=r6 + gap / 2, r8=r6 + gap)
    try:
        result = assess(contours, existing, [Plot(*plot[:3], plot[2] + plot[3]) for plot in plots], density)
    except InputError as error:
        assert error.field.startswith("existing.residents.")
    else:
        json.dumps(asdict(result), allow_nan=False)
        assert all((each.pll_added or 0) >= 0 for each in result.plots)
