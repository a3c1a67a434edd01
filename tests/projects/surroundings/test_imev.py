"""All the objects here are fictional."""

import io
import json
import math
import zipfile

import pytest
from django.utils import translation
from shapely import LineString, Point, box
from shapely.geometry import mapping

from grisk.read import read
from projects.common.files import limits
from projects.common.files.results import File, Options
from projects.dossiers.models import Project
from projects.jobs.models import Upload
from projects.sources.basisnet import details_for
from projects.surroundings.readers.imev import read_imev
from projects.surroundings.registered import source_from
from tests.projects.transfer.support import exported, imported

X, Y = 155_000, 463_000
PLAN = box(X, Y + 80, X + 40, Y + 120)
HERE = Point(X, Y)


def thing(kind, geometry=None, **fields):
    return {"entityType": kind, **({"geometrie": mapping(geometry)} if geometry else {}), **fields}


def contour(kind, extent):
    given = {"afstand": extent} if isinstance(extent, int) else {"geometrie": mapping(extent)}
    if kind.startswith("PR"):
        return thing("PRContour", typePlaatsgebondenRisico=kind, afstandOfGeometrie=given)
    return thing(kind, afstandOfGeometrie=given)


def location(activity, *references, **fields):
    identity = {"namespace": "NL.IMEV", "lokaalID": "proef.1"}
    doing = thing(activity, heeft=references, identificatie=identity, **fields)
    return thing("LocatieActiviteit", box(X - 10, Y - 10, X + 70, Y + 30), bedrijfsnaam="Café Proef", voertUit=[doing])


def station(*more, throughput=700):
    return location("TankenLPG", thing("Tankzuil", Point(X + 12, Y + 5)), *more, doorzetPerJaar=throughput)


def line(start, end):
    return LineString([(X + start, Y), (X + end, Y)])


def pipeline(*pieces):
    return thing("BuisleidingStelsel", eigenaar="Proefgas", voertUit=[thing("Buisleiding", heeft=pieces)])


def pipe(start=-900, end=900, **fields):
    usual = {"buisleidingCategorieStof": ["aardgas"], "diameter": 914.4, "maximaleWerkdruk": 6620}
    return thing("BuisleidingReferentie", line(start, end), **usual | fields)


def reading(content):
    with translation.override("en"):
        return read_imev(File("", content if isinstance(content, bytes) else json.dumps(content).encode()), Options())


def set_up(document):
    (entry,) = reading(document).items
    with translation.override("en"):
        return source_from(Project(), entry, entry.type, PLAN)


def test_a_station_lies_at_its_fill_point():
    new = set_up(station(thing("Vulpunt", HERE, resulteertIn=[contour("PR10-6", 35)])))
    assert (new.source.centre, new.source.standard, new.source.pr_6, new.lacking) == (HERE, "lpg_medium", 35, [])
    assert new.source.details == {"lpg": {"throughput_m3": 700, "lpg_dispenser_m": 13}}


@pytest.mark.parametrize("throughput", [None, 0, "1.000", "waardeOnbekend", -5])
@pytest.mark.parametrize("fill_points", [0, 2])
def test_a_station_is_not_guessed(throughput, fill_points):
    new = set_up(station(*(thing("Vulpunt", Point(X + n, Y)) for n in range(fill_points)), throughput=throughput))
    assert (new.source.geometry, new.source.standard) == (None, "")
    assert new.lacking == ["the fill point", "the throughput"]


def test_contours_of_several_objects_become_one_area_that_must_hold_the_fill_point():
    tank = thing("OpslagReferentie", Point(X + 60, Y), resulteertIn=[contour("PR10-6", 25)])
    ((kind, area),) = set_up(station(tank, thing("Vulpunt", HERE, resulteertIn=[contour("PR10-6", 30)]))).areas
    assert (kind, area.area) == ("pr_6", pytest.approx(math.pi * (25**2 + 30**2), rel=0.01))
    alone = set_up(station(tank, thing("Vulpunt", HERE, resulteertIn="waardeOnbekend")))
    assert (alone.areas, alone.source.pr_6, alone.lacking) == ([], None, ["PR 10⁻⁶ contour"])


@pytest.mark.parametrize(
    ("size", "deliveries", "standard"),
    [
        (5, {"exactAantal": 5}, "propane_5_few"),
        (8, {"categorie": "groter dan vijf"}, "propane_13_many"),
        (14, {"exactAantal": 2}, ""),
        (3, None, ""),
    ],
)
def test_a_propane_tank(size, deliveries, standard):
    activity = "OpslagtankPropaanPropeen_VasteAfstandGeenVergunningplicht"
    new = set_up(location(activity, thing("OpslagReferentie", HERE, inhoud=size), aantalBevoorradingen=deliveries))
    assert (new.source.type, new.source.standard, bool(new.lacking)) == ("categorial", standard, not standard)


def test_a_pipeline_in_pieces():
    zones = [contour("BrandAandachtsgebied", 430), contour("PR10-6", 0)]
    new = set_up(pipeline(pipe(-900, 0, resulteertIn=zones), pipe(0, 900, resulteertIn=zones)))
    assert new.source.details == {"model": {"model": "gas-pipeline", "diameter_inch": 36, "pressure_bar": 66.2}}
    assert (new.source.geometry.length, new.source.fire_distance, new.source.pr_6, new.lacking) == (1800, 430, 0, [])


def test_a_pipes_contour_goes_into_its_model():
    model = set_up(pipeline(pipe(resulteertIn=[contour("PR10-6", 40)]))).source.model_input
    assert (model.pr_contour.level, model.pr_contour.distance_m) == (1e-6, 40)


def test_an_area_elsewhere_on_the_line_does_not_put_the_plan_outside():
    new = set_up(pipeline(pipe(-900, -500, resulteertIn=[contour("BrandAandachtsgebied", 200)]), pipe(-500, 900)))
    assert (new.areas, new.source.fire_distance) == ([], None)
    assert new.lacking == ["Fire area (brandaandachtsgebied)"]


@pytest.mark.parametrize("pressure", [None, 66])
def test_a_missing_or_impossible_pressure_is_asked(pressure):
    new = set_up(pipeline(pipe(maximaleWerkdruk=pressure)))
    assert (new.source.model_input, new.lacking) == (None, ["the pressure"])


@pytest.mark.parametrize(("carried", "type_"), [(["ontvlambareGassenNietAardgas"], "pipeline"), (None, "")])
def test_other_pipelines(carried, type_):
    assert reading(pipeline(pipe(buisleidingCategorieStof=carried))).items[0].type == type_


def test_a_railway_takes_the_sections_along_the_plan():
    def railway(code):
        near = thing("SpoorVervoer", line(-900, 900), trajectcode=code)
        far = thing("SpoorVervoer", line(900, 2000), trajectcode="11B")
        return thing("LocatieBasisnet", route="11", voertUit=[thing("Basisnet", heeft=[near, far])])

    new = set_up(railway("11A"))
    assert (new.source.type, new.source.details, new.lacking) == ("rail", details_for("rail", ["11A"]), [])
    unknown = set_up(railway("9999Z"))
    assert unknown.lacking and not unknown.source.details and "9999Z" in unknown.source.description


def test_an_area_that_grisk_does_not_know_is_named():
    store = thing("Bewaarplaats", HERE, resulteertIn=[contour("ExplosieAandachtsgebiedVuurwerk", 400)])
    assert "contours of the register that grisk cannot use" in set_up(location("OpslagVuurwerkF4", store)).lacking


def test_other_ways_to_save_the_file():
    text, packed = json.dumps([station(), thing("KwetsbaarGebouw")], ensure_ascii=False), io.BytesIO()
    with zipfile.ZipFile(packed, "w") as archive:
        archive.writestr("imev.json", text)
    for content in (packed.getvalue(), *map(text.encode, ("utf-8-sig", "utf-16", "cp1252"))):
        assert [entry.name for entry in reading(content).items] == ["Café Proef"]


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"", "empty"),
        (b"naam;x;y", "no JSON file"),
        (b'{"entityType": ', "no valid JSON"),
        ([station(), {"type": "FeatureCollection"}], "Row 2: This object is no location"),
        (station() | {"voertUit": "LPG"}, "voertUit"),
        (station() | {"voertUit": []}, "voertUit"),
        (station() | {"eindGeldigheid": "2020-01-01T00:00:00Z"}, "no risk source that is still valid"),
        (station(thing("Vulpunt", Point(0, 0))), "outside the Netherlands"),
        (station(thing("Vulpunt", geometrie="hier")), "cannot be read"),
    ],
)
def test_a_bad_file_names_its_cause(content, cause):
    assert cause in reading(content).problem


@pytest.mark.parametrize("limit", ["MAX_FILE_BYTES", "MAX_VERTICES", "MAX_ROWS"])
def test_the_limits_hold(monkeypatch, limit):
    monkeypatch.setattr(limits, limit, 1)
    assert "Export a smaller area" in reading([station(), station()]).problem


def test_the_command(tmp_path, capsys):
    (path := tmp_path / "imev.json").write_text(json.dumps(station(thing("Vulpunt", HERE))))
    assert read("imev", str(path), []) == 0
    known = json.loads(capsys.readouterr().out)["features"][0]["properties"]
    assert (known["type"], known["throughput_m3"], known["fill_point"]["coordinates"]) == ("lpg_station", 700, [X, Y])


def test_an_upload(site, planner):
    fill_point = thing("Vulpunt", HERE, resulteertIn=[contour("BrandAandachtsgebied", HERE.buffer(70))])
    content, url = json.dumps(station(fill_point)), site.project.url("imev_import")
    planner.save(planner.upload(url, "imev.json", content), chosen=["0"])
    source = site.project.sources.get(register_id="NL.IMEV.proef.1")
    assert (source.centre, source.areas.get().origin, Upload.objects.exists()) == (HERE, "IMEV, imev.json", False)
    assert "already has all" in planner.text(planner.upload(url, "imev.json", content))
    form = planner.get(site.project.url("study_edit", source.pk, "lpg")).context["form"]
    assert (form["throughput_m3"].initial, form["lpg_dispenser_m"].initial) == (700, 13)
    copy = imported(site.planner, exported(site.planner, site.project))
    assert copy.sources.get(name=source.name).details == {"lpg": {"throughput_m3": 700, "lpg_dispenser_m": 13}}
