"""The expected values are read from the Regeling basisnet and the table of pipelines, or summed by hand."""

import pytest
from shapely import LineString, MultiLineString, Point, box

from calculations.checks import InputError
from projects.common.errors import Refused
from projects.sources import basisnet, details, placing
from projects.sources.models import Source
from projects.sources.tracks import one_track
from projects.surroundings import self_reliance
from projects.surroundings.zones import zones_of
from tests import world
from tests.grisk.api.caller import Caller
from tests.projects.transfer.support import exported, imported

X, Y = 155_000, 463_000
STRAIGHT = LineString([(X - 2000, Y), (X + 2000, Y)])
# Segments 30DB (PR 10⁻⁶ at 7 m) and 30DC (1 m) meet at the middle point.
HILVERSUM = LineString([(133_395, 479_356), (135_052, 478_402), (138_431, 477_960)])
LINE = "Diemen - Amersfoort Oost (route 30)"
PIPE = {"model": "gas-pipeline", "diameter_inch": 12, "pressure_bar": 40}


@pytest.fixture
def case(users):
    return world.bare(users)


def add(case, type, given, track=STRAIGHT, **columns):
    source = case.source(name="Bron", type=type, details=details.completed(type, given), **columns)
    case.place(source, track)
    return source


def reach(source, kind):
    return round(zones_of(source, [])[kind].geometry.bounds[3] - Y, 1)


def screening(case, planner):
    return planner.text(case.project.url("zones"))


def test_the_tables_hold_the_regulation_with_the_changes_of_2024():
    assert [len(basisnet.table(name)) for name in ("rail", "road")] == [947, 445 + 16 - 20]
    model = basisnet.details_for("rail", ["11 a"])["model"]
    assert model["amounts"] == {"A": 10300, "B2": 600, "B3": 0, "C3": 2700, "D3": 600, "D4": 300}
    assert basisnet.details_for("road", ["N1"])["basisnet"] == ["Nh1"]
    assert basisnet.table("road")["Z67"].ceilings == {"pr_6": 54}
    assert "amounts" not in basisnet.details_for("road", ["B57"])["model"]
    with pytest.raises(InputError, match="L46"):
        basisnet.details_for("road", ["L46"])


def test_every_section_gives_details_that_may_be_stored():
    for name in ("rail", "road", "water"):
        for code in basisnet.table(name):
            given = basisnet.details_for(name, [code])
            assert details.checked(name, given) == given


def test_pieces_and_parallel_tracks_become_their_middle_around_the_plan():
    pieces = MultiLineString([[(x, y), (x + 495, y)] for x in range(0, 20_000, 500) for y in (0, 5, 10)])
    assert one_track(pieces, Point(10_000, 100)).bounds == pytest.approx((6000, 5, 14_000, 5), abs=6)
    assert one_track(pieces, Point(10_000, 100)).length == pytest.approx(8000, abs=15)
    assert one_track(pieces, Point(10_000, 100), centred=False).distance(Point(10_000, 100)) == 90


def test_the_branch_by_the_plan_is_kept():
    fork = MultiLineString([[(0, 0), (3000, 0)], [(1000, 0), (1000, 900)]])
    assert one_track(fork, Point(1050, 800)).distance(Point(1050, 800)) == pytest.approx(50)
    assert one_track(fork, Point(2000, 50)).length == pytest.approx(3000)


def test_a_line_is_proposed_and_brings_its_segments_near_the_plan(case, planner):
    case.area("plan", box(135_040, 478_450, 135_060, 478_470))
    url = case.project.url("source_add")
    assert f'label="Near your plan">\n  <option value="{LINE}"' in planner.get(url).content.decode()
    planner.save(url, name="Spoor", type="rail", railway=LINE)
    source = Source.objects.get()
    assert source.details["basisnet"] == ["30DB", "30DC"] and source.model_input.switches
    assert source.proposed_scenarios == ["bleve", "toxic_gas", "pool_fire"]
    form = world.fields_of(planner.get(case.project.url("scenarios", source.pk)))
    assert form["scenario_types"] == source.proposed_scenarios
    planner.save(case.project.url("source", source.pk), own_traffic="on", wagons_A="99")
    source.refresh_from_db()
    assert source.model_input.amounts.A == 99 and source.details["basisnet"] == ["30DB", "30DC"]
    assert "99 per year (the basisnet has: 1,440 per year)" in planner.text(case.project.url("project_history"))


def test_a_whole_line_narrows_to_its_track(case):
    source = Source(project=case.project, type="rail")
    source.details = basisnet.details_for("rail", basisnet.line_codes("rail", LINE))
    placing.place(source, LineString([(136_500, 478_200), (137_000, 478_150)]))
    assert source.details["basisnet"] == ["30DC"] and not source.model_input.switches


def test_each_ceiling_holds_along_its_own_segment(case, planner):
    source = add(case, "rail", {"basisnet": ["30DB", "30DC"]}, HILVERSUM, pr_6=0, no_curve_reason="Twee woningen.")
    beside = HILVERSUM.offset_curve(6)
    case.building(beside.interpolate(1000), "dwelling", name="Bij de wissels", dwellings=1)
    case.building(beside.interpolate(3000), "dwelling", name="Verderop", dwellings=1)
    text = screening(case, planner)
    assert "5.7 of the Bkl. Bij de wissels " in text and "Verderop" not in text
    assert "1 m to 7 m from the middle, each along its own segment" in text
    assert "takes the heaviest, 30DB," in planner.text(case.project.url("curves"))
    assert zones_of(source, [])["toxic"].geometry.is_empty


def test_a_road_is_measured_from_its_edge_and_has_national_fire_rules(case, planner):
    source = add(case, "road", {"basisnet": ["Nh1"], "model": {"amounts": {"GF3": 900_000}}})
    assert [reach(source, kind) for kind in ("pr_7", "fire", "explosion")] == [82, 30 + 12.5, 200 + 12.5]
    assert zones_of(source, [])["pr_6"].geometry.is_empty  # The ceiling holds, whatever the model says.
    case.building(Point(X, Y + 100), "dwelling", dwellings=1)
    assert "by national rule" not in screening(case, planner)
    case.building(Point(X, Y + 40), "school", day=5, night=0)
    assert "by national rule" in screening(case, planner)
    said = str(self_reliance.suggestion(source))
    assert "10⁻⁸ contour is computed" in said and "10⁻⁷ contour is computed" not in said


def test_a_waterway_has_areas_once_its_width_is_known(case):
    source = add(case, "water", {"basisnet": ["Waal"]})
    assert "fire" not in zones_of(source, [])
    source.details["waterway_width_m"] = 300
    assert reach(source, "fire") == 150 + 30


@pytest.mark.parametrize(("bar", "is_barred"), [(40, False), (66.2, True)])
def test_the_strip_is_4_or_5_m(case, planner, bar, is_barred):
    add(case, "gas_pipeline", {"model": PIPE | {"pressure_bar": bar}})
    case.building(Point(X, Y + 4.5), "dwelling", name="Huis", dwellings=1)
    case.building(Point(X, Y + 2), "industry", name="Loods", floor_area=100)
    text = screening(case, planner)
    assert ("in the strip along the pipeline. Huis " in text) == is_barred
    assert "5.19 of the Bkl" in text and "Loods" not in text


def test_a_pipe_needs_no_zeros_and_a_typed_distance_goes_before_the_estimate(case, planner):
    source = add(case, "gas_pipeline", {"model": PIPE, "no_contour": True})
    case.building(Point(X, Y + 150), "dwelling", dwellings=1)
    text = screening(case, planner)
    assert "No: the plan lies outside" in text and "140 m from the line: an estimate" in text
    planner.save(case.project.url("source", source.pk), fire_distance="160")
    assert "Yes: the group risk" in screening(case, planner)


def test_an_lpg_station_has_no_toxic_area_by_a_second_hand_source(case):
    source = case.source(name="Pomp", type="lpg_station", x=X, y=Y)
    zone = zones_of(source, [])["toxic"]
    assert zone.geometry.is_empty and not zone.reference.confirmed


def test_millimetres_become_inches(case, planner):
    answers = {"diameter": "914,4", "diameter_unit": "mm", "pressure": "66.2 bar"}
    planner.save(case.project.url("source_add"), name="Leiding", type="gas_pipeline", **answers)
    assert "Everybody dies within 180 m, and 1% at 430 m." in planner.text(case.project.url("sources"))


GAS = {"type": "gas_pipeline", "diameter": "12", "pressure": "40"}


@pytest.mark.parametrize(
    ("answers", "field", "says"),
    [
        (GAS | {"pressure": "4000"}, "pressure", "not in kPa"),
        (GAS | {"pressure": "6620 kPa"}, "pressure", "not in kPa"),
        (GAS | {"diameter": "914"}, "diameter", "Check the unit"),
        (GAS | {"contour_level": "1e-08", "contour_distance": "500"}, "contour_distance", "too far out"),
        (GAS | {"contour_level": "1e-06", "contour_distance": "5", "no_contour": "on"}, "no_contour", "not agree"),
        ({"type": "road", "road_section": "B57"}, "tankers", "does not give this"),
        ({"type": "water", "waterway": "Waal"}, "waterway_width_m", "does not give this"),
        ({"type": "rail", "own_traffic": "on", "track_width": "9"}, "wagons_A", "does not give this"),
    ],
)
def test_bad_details_name_their_field(case, planner, answers, field, says):
    errors = planner.refusal(case.project.url("source_add"), name="Bron", **answers)
    assert list(errors) == [field] and says in str(errors[field])


def test_the_signature_covers_the_details(case, planner):
    source = add(case, "gas_pipeline", {"model": PIPE}, no_curve_reason="Eén woning.")
    for situation in (case.baseline, case.plan):
        case.curve(source, situation, world.PLAN)
    case.ask(source, ["jet_fire"])
    case.score(source, "jet_fire", (0, 0, 0, 0), world.REASONS)
    case.sign(source)
    planner.save(case.project.url("source", source.pk), name="Andere naam")
    assert "The fire service has no objection." in planner.text(case.project.url("draft"))
    planner.save(case.project.url("source", source.pk), pressure="66.2")
    assert "The fire service has no objection." not in planner.text(case.project.url("draft"))


def test_the_api_fills_in_from_the_codes_and_joins_the_track(users, case):
    api, url = Caller(users.planner), f"projects/{case.project.pk}/sources/"
    tracks = {"type": "MultiLineString", "coordinates": [[[X, y], [X + 2000, y]] for y in (Y, Y + 8)]}
    given = {"basisnet": ["11A"], "model": {"amounts": {"A": 5}}}
    rail = api.post(url, name="Spoor", type="rail", details=given, geometry=tracks, toxic_distance=0)
    assert rail["details"]["model"]["amounts"] == {"A": 5, "B2": 600, "B3": 0, "C3": 2700, "D3": 600, "D4": 300}
    assert Source.objects.get().geometry.bounds == (X, Y + 4, X + 2000, Y + 4)
    url += f"{rail['id']}/"
    assert api.patch(url, details=rail["details"]) == rail
    for bad, field in [({"basisnet": ["N1"]}, "basisnet"), ({"model": {"width_m": 900}}, "model.width_m")]:
        assert api.send("PATCH", url, {"details": bad}).json()["error"]["field"] == f"details.{field}"
    assert api.patch(url, type="road")["details"] == {}


def test_details_travel_in_a_project_file_and_are_checked(users, case):
    source = add(case, "gas_pipeline", {"model": PIPE, "no_contour": True})
    assert imported(users.planner, exported(users.planner, case.project)).sources.get().details == source.details
    Source.objects.filter(pk=source.pk).update(details={"model": PIPE | {"pressure_bar": 4000}})
    with pytest.raises(Refused, match="pressure_bar"):
        imported(users.planner, exported(users.planner, case.project))
