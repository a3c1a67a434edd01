"""Published values are those of the Stappenplan groepsrisicoberekening LPG-tankstations of 6 June 2008."""

import json
from dataclasses import asdict, astuple, replace

import pytest
from hypothesis import given
from hypothesis import strategies as st

from calculations.curves import Curve
from calculations.lpg import remedies
from calculations.lpg.steps import Object, Period, Site, Station, assess
from tests.calculations.published import LPG_EXAMPLE
from tests.calculations.support import close, extremes

TABLE_4_DENSITIES = """
      m³  1A  1B  1C  2A  2B  2C  3A  3B  3C  4A  4B  4C  5A  5B  5C  6A  6B  6C
     250  20  23  23  25  30  32  27  33  36  29  37  40  31  42  48  33  47  55
     500  14  16  16  17  21  22  19  23  25  20  26  28  21  30  33  23  33  39
     750  11  12  13  14  17  18  15  19  20  16  21  23  17  24  27  18  27  31
    1000   9  11  11  12  15  16  13  16  17  14  18  20  15  20  23  16  23  27
    1250  18  22  23  22  28  31  23  30  33  24  33  37  26  36  41  27  40  47
    1500  17  20  21  20  26  28  21  27  30  22  30  33  23  33  37  24  36  43
"""
TABLE_4_PERSONS = """
      m³  1A  1B  1C  2A  2B  2C  3A  3B  3C  4A  4B  4C  5A  5B  5C  6A  6B  6C
     250 129 145 150 162 196 208 172 214 230 184 238 260 199 272 306 210 305 357
     500  89 100 103 112 136 145 119 149 160 128 166 182 138 190 214 145 213 249
     750  71  80  83  90 110 117  96 120 129 103 134 147 111 153 173 117 172 202
    1000  60  68  71  77  94 100  82 103 111  88 115 126  94 132 149 100 147 173
    1250  60  72  75  72  93 101  76  99 109  79 107 120  83 117 134  88 131 154
    1500  54  64  68  65  84  91  68  90  99  71  97 108  75 106 121  80 119 140
"""
# In the printed order: LPG dispenser, petrol dispenser, petrol tanker, building; and the situation.
TABLE_2B = [
    ("ja ja ja ja", 1),
    ("nee ja ja ja", 1),
    ("ja nee ja ja", 1),
    ("ja ja nee ja", 1),
    ("ja nee nee ja", 1),
    ("nee ja nee ja", 1),
    ("nee nee ja ja", 1),  # or 2: this row and the three marked below take the higher frequency
    ("ja ja ja nee", 2),
    ("ja nee ja nee", 2),
    ("nee nee nee ja", 2),  # or 3
    ("ja ja nee nee", 3),
    ("nee ja ja nee", 3),  # or 4
    ("ja nee nee nee", 4),
    ("nee nee ja nee", 4),  # or 5
    ("nee ja nee nee", 5),
    ("nee nee nee nee", 6),
]
FIRE = {"1": 2e-6, "2": 1e-6, "3": 8e-7, "4": 6e-7, "5": 4e-7, "6": 2e-7}
IMPACT = {"A": 2.3e-7, "B": 4.8e-8, "C": 2.5e-9}
PARKING = {"A": "other", "B": "roadside", "C": "isolated"}
SITUATIONS = TABLE_4_PERSONS.split()[1:19]

DAY_AND_NIGHT = [Period(**period) for period in LPG_EXAMPLE["periods"]]
OBJECTS = [Object(**each) for each in LPG_EXAMPLE["objects"]]
ALWAYS = [Period("always", 1)]
FULL, TWO_THIRDS, ONE_THIRD = 2.96555e-8, 2.18295e-8, 3.43035e-8  # table 6, unrounded


def station(situation="6C", throughput=1000, coating=1):
    return Station(throughput, Site(PARKING[situation[1]], fire_situation=int(situation[0])), coating)


def crowd(persons, zones=(1, 0, 0), factor=1):
    return Object("crowd", [persons], zones, factor)


def empty(site_or_station):
    if isinstance(site_or_station, Site):
        return assess(Station(1000, site_or_station), ALWAYS, [])
    return assess(site_or_station, ALWAYS, [])


def cells(table):
    head, *rows = (line.split() for line in table.strip().splitlines())
    return {(int(row[0]), name): int(cell) for row in rows for name, cell in zip(head[1:], row[1:], strict=True)}


def remedies_of(given, periods, objects):
    return remedies.find(given, periods, assess(given, periods, objects).persons)


def test_the_example_through_tables_6_to_9():
    result = assess(Station(1000, Site("isolated")), DAY_AND_NIGHT, OBJECTS)
    assert [f"{causes.total:.2e}" for causes in result.causes] == ["4.24e-08", "3.12e-08", "4.90e-08"]
    assert result.bleve_frequency == close((FULL, TWO_THIRDS, ONE_THIRD))
    assert result.persons == (close((40, 180, 40)), close((12, 38, 4)))
    assert result.deaths == (close((260, 220, 40)), close((54, 50, 12)))
    ratios = {n: round(f * n**2 / 1e-3, 2) for n, f in result.curve.points}
    assert ratios == {260: 0.88, 220: 1.10, 54: 0.11, 50: 0.13, 40: 0.11, 12: 0.01}
    assert (result.situation, result.curve.shape, result.exceeds, result.warnings) == ("6C", "steps", True, ())
    assert (astuple(result.step1), astuple(result.step2)) == ((9, 60, True), (27, 173, True))


@pytest.mark.parametrize(
    ("throughputs", "density", "persons"), [((0, 499, 500), 14, 89), ((500.1, 1000), 9, 60), ((1001, 1500), 17, 54)]
)
def test_table_1(throughputs, density, persons):
    for throughput in throughputs:
        assert astuple(empty(station(throughput=throughput)).step1) == (density, persons, False)


def test_every_cell_of_table_4():
    densities, persons = cells(TABLE_4_DENSITIES), cells(TABLE_4_PERSONS)
    found = {(row, name): astuple(empty(station(name, row)).step2)[:2] for row, name in persons}
    assert found == {cell: (densities[cell], persons[cell]) for cell in persons}
    assert len(found) == 6 * 18


@pytest.mark.parametrize(("throughput", "persons"), [(0, 357), (250.1, 249), (501, 202), (1001, 154), (1251, 140)])
def test_a_throughput_takes_the_row_at_or_above_it(throughput, persons):
    assert empty(station(throughput=throughput)).step2.max_persons == persons


def test_above_1500_only_the_curve_is_left():
    result = assess(station(throughput=1501), DAY_AND_NIGHT, OBJECTS)
    assert (result.step1, result.step2, result.step3) == (None, None, None)
    assert result.max_ratio == close(1.501 * 0.44 * (FULL + TWO_THIRDS) * 220**2 / 1e-3)
    assert result.warnings == ("throughput_beyond_the_tables",)


@pytest.mark.parametrize("outside", [None, 25])
@pytest.mark.parametrize(("row", "number"), TABLE_2B)
def test_table_2b(row, number, outside):
    distances = [0 if word == "ja" else outside for word in row.split()]
    assert empty(Site("roadside", *distances, building_height_m=4)).situation == f"{number}B"


def test_table_2b_is_complete():
    assert len(dict(TABLE_2B)) == 16


@pytest.mark.parametrize(
    ("name", "height", "resistant", "distance"),
    [
        ("lpg_dispenser", None, False, 17.5),
        ("petrol_dispenser", None, False, 5),
        ("petrol_tanker", None, False, 25),
        *(("building", height, False, distance) for height, distance in [(4.99, 10), (5, 15), (9.99, 15), (10, 20)]),
        *(("building", height, True, distance) for height, distance in [(4.99, 5), (5, 10), (9.99, 10), (10, 15)]),
    ],
)
def test_within_a_test_distance_of_table_2a_is_closer_than_it(name, height, resistant, distance):
    site = Site("other", building_height_m=height, building_fire_resistant=resistant)
    found = [empty(replace(site, **{f"{name}_m": metres})).within for metres in (distance - 0.01, distance)]
    assert found == [(name,), ()]


def test_a_situation_set_by_hand_replaces_table_2b():
    assert empty(Site("other", lpg_dispenser_m=1, fire_situation=5)).situation == "5A"


@pytest.mark.parametrize("coating", [1, 20])
@pytest.mark.parametrize("situation", SITUATIONS)
def test_step_4_where_a_coating_divides_the_leak_and_the_fire(situation, coating):
    fire, impact = FIRE[situation[0]] / coating, IMPACT[situation[1]]
    per_100 = [
        0.33 * (0.19 * fire + impact) + 2.9e-8 / coating,
        0.33 * (0.46 * fire + impact),
        0.33 * (0.73 * fire + impact),
    ]
    result = empty(station(situation, 600, coating))
    assert result.bleve_frequency == close([0.42 * chance for chance in per_100])
    assert result.warnings == (("coating_is_assumed",) if coating > 1 else ())
    assert result.step2 == empty(station(situation, 600)).step2


@pytest.mark.parametrize(
    ("persons", "exceeded"),
    [(60, "---"), (61, "1--"), (173, "1--"), (174, "12-"), (190.3, "12-"), (190.4, "123")],  # 173 · 1.1 = 190.3
)
def test_steps_1_to_3_are_exceeded_only_above_their_number(persons, exceeded):
    result = assess(station(), ALWAYS, [crowd(persons, factor=1.1)])
    assert [step.exceeded for step in (result.step1, result.step2, result.step3)] == [x != "-" for x in exceeded]


def test_steps_1_to_3_count_the_fullest_period_within_150_m():
    periods = [Period("day", 0.99), Period("evening", 0.01), Period("never", 0)]
    result = assess(station(), periods, [Object("hall", [10, 200, 900], [0.1, 0.2, 0.2])])
    assert (result.persons_in_fullest_period, result.curve.n_max) == close((100, 100))


@pytest.mark.parametrize(
    ("other", "factor"),
    [(crowd(5, factor=1.1), 1.1), (crowd(5), 1), (crowd(0, factor=1.1), 2.2), (crowd(5, (0, 0, 0), 1.1), 2.2)],
)
def test_step_3_takes_the_lowest_factor_present(other, factor):
    step3 = assess(station(), ALWAYS, [crowd(50, factor=2.2), other]).step3
    assert (step3.factor, step3.max_persons) == close((factor, 173 * factor))


def test_the_tables_pass_55_persons_whom_the_curve_does_not():
    result = assess(station("1A"), ALWAYS, [crowd(55)])
    ratio = 0.7 * (0.33 * (1.38 * 2e-6 + 3 * 2.3e-7) + 2.9e-8) * 55**2 / 1e-3  # 2.47
    assert (result.step1.exceeded, result.max_ratio, result.exceeds) == (False, close(ratio), True)
    assert result.warnings == ("tables_pass_but_curve_exceeds",)


def test_the_curve_passes_180_persons_whom_the_tables_do_not():
    result = assess(station(), ALWAYS, [crowd(180, (0, 0, 1))])
    assert (result.step3.exceeded, result.max_ratio, result.exceeds) == (True, close(FULL * 180**2 / 1e-3), False)
    assert result.warnings == ("tables_fail_but_curve_passes",)


@pytest.mark.parametrize(("throughput", "objects"), [(1000, []), (0, [crowd(500)]), (100_000, [crowd(9.9)])])
def test_no_accident_takes_ten_lives(throughput, objects):
    result = assess(station("1A", throughput), ALWAYS, objects)
    assert (result.max_ratio, result.max_ratio_n, result.exceeds) == (0, None, False)


def test_ten_deaths_count_despite_rounding_noise():
    """In floats, 10 · 0.01 + 10 · 0.05 + 10 · 0.94 comes out just below 10."""
    assert assess(station(), ALWAYS, [crowd(10, (0.01, 0.05, 0.94))]).max_ratio == close(FULL * 1e5)


def test_the_remedies_of_the_example():
    """By day the line allows √(10⁻³ / (0.44 · 5.1485·10⁻⁸)) = 210.1 deaths within 130 m, where there are 220."""
    found = remedies_of(Station(1000, Site("isolated")), DAY_AND_NIGHT, OBJECTS)
    assert found.more_persons == ((-10, -10, None), (None, None, None))
    assert (found.highest_throughput_m3, found.site_options) == (912, ())  # 1000 / 1.0964


@pytest.mark.parametrize(
    ("objects", "more", "throughput"),
    [
        # √(10⁻³ / F) is 107.97, 139.4 and 183.6 for F = 8.58, 5.15 and 2.97·10⁻⁸.
        ([], (107, 139, 183), None),
        ([crowd(100)], (7, 39, 83), 1165),  # 1000 / 0.8579
        ([crowd(120.5)], (-13, None, None), 802),  # 1000 / 1.2457
    ],
)
def test_the_room_that_is_left(objects, more, throughput):
    found = remedies_of(station(), ALWAYS, objects)
    assert (found.more_persons, found.highest_throughput_m3) == ((more,), throughput)


def test_a_station_without_throughput_limits_nobody():
    found = remedies_of(station(throughput=0), ALWAYS, [crowd(100)])
    assert (found.more_persons, found.highest_throughput_m3) == (((1_000_000,) * 3,), 1165)


def test_the_options_for_the_site():
    site = Site("other", lpg_dispenser_m=10, petrol_dispenser_m=5, building_m=3, building_height_m=6)
    options = remedies_of(Station(1000, site), ALWAYS, [crowd(50)]).site_options
    assert [(option.changes, option.situation) for option in options] == [
        ({"parking": "roadside"}, "1B"),
        ({"parking": "isolated"}, "1C"),
        ({"lpg_dispenser_m": 17.5}, "2A"),
        ({"building_m": 15}, "4A"),
        ({"lpg_dispenser_m": 17.5, "building_m": 15, "parking": "isolated"}, "6C"),
    ]
    for option in options:
        per_100 = 0.33 * (1.38 * FIRE[option.situation[0]] + 3 * IMPACT[option.situation[1]]) + 2.9e-8
        assert option.max_ratio == close(0.7 * per_100 * 50**2 / 1e-3)


def test_moving_things_does_not_change_a_situation_set_by_hand():
    site = Site("roadside", lpg_dispenser_m=1, fire_situation=3)
    (option,) = remedies_of(Station(1000, site), ALWAYS, []).site_options
    assert (option.changes, option.situation) == ({"parking": "isolated"}, "3C")


def objects_of(persons):
    shares = st.sampled_from([(1, 0, 0), (0, 1, 0), (0, 0, 1), (0.2, 0.8, 0), (0.1, 0.3, 0.5)])
    return st.builds(Object, st.just("any"), st.tuples(persons, persons), shares)


distances = st.none() | st.floats(0, 30)
sites = st.builds(Site, st.sampled_from(list(PARKING.values())), *[distances] * 4, st.floats(0, 15), st.booleans())
stations = st.builds(Station, st.floats(50, 3000), sites, st.sampled_from([1, 20]))
people = objects_of(st.floats(0, 150))
surroundings = st.lists(people, max_size=3)


@given(stations, surroundings, people, st.floats(0, 1000))
def test_more_people_or_more_throughput_never_lowers_the_curve(given, objects, extra, more_m3):
    before = assess(given, DAY_AND_NIGHT, objects)
    busier = replace(given, throughput_m3=given.throughput_m3 + more_m3)
    for after in assess(given, DAY_AND_NIGHT, [*objects, extra]), assess(busier, DAY_AND_NIGHT, objects):
        assert all(after.curve.f_at(n) >= f * (1 - 1e-12) for n, f in before.curve.points)
        assert after.max_ratio >= before.max_ratio * (1 - 1e-12)


@given(stations, surroundings, st.integers(0, 1), st.integers(0, 2))
def test_each_remedy_is_the_last_that_fits(given, objects, period, zone):
    result = assess(given, DAY_AND_NIGHT, objects)
    found = remedies.find(given, DAY_AND_NIGHT, result.persons)

    def exceeds_with(extra):
        by_zone = [list(persons) for persons in zip(*result.persons, strict=True)]
        by_zone[zone][period] = max(0, by_zone[zone][period] + extra)
        changed = [Object("zone", persons, [z == index for z in range(3)]) for index, persons in enumerate(by_zone)]
        return assess(given, DAY_AND_NIGHT, changed).exceeds

    if (more := found.more_persons[period][zone]) is None:
        assert exceeds_with(-1000)
    else:
        assert (exceeds_with(more), exceeds_with(more + 1), more < 0) == (False, True, result.exceeds)
    if (highest := found.highest_throughput_m3) is None:
        assert result.max_ratio == 0
    elif highest < 100_000:
        stations = (replace(given, throughput_m3=highest + extra) for extra in (0, 1))
        assert [assess(each, DAY_AND_NIGHT, objects).exceeds for each in stations] == [False, True]
    assert all(option.max_ratio <= result.max_ratio for option in found.site_options)


@given(
    st.builds(Station, extremes(0, 100_000) | st.floats(0, 1e-90), sites, extremes(1, 1000)),
    extremes(0, 1) | st.floats(0, 1e-90),
    st.lists(objects_of(extremes(0, 500_000)), max_size=2),
)
def test_extreme_input_gives_finite_json_and_a_curve_that_can_be_read_back(given, fraction, objects):
    periods = [Period("one", fraction), Period("other", 1 - fraction)]
    result = assess(given, periods, objects)
    json.dumps([asdict(result), asdict(remedies.find(given, periods, result.persons))], allow_nan=False)
    if result.curve.points:
        assert Curve.from_points("steps", result.curve.points) == result.curve
