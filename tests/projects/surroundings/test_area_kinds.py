import pytest
from django.utils import translation
from shapely import box

from projects.law.zones import AreaKind
from projects.surroundings.readers.area_kinds import kind_of
from projects.surroundings.readers.geometry import read_geometry
from tests.files import gpkg, items, read

SQUARE = box(155_000, 463_000, 155_100, 463_100)


@pytest.mark.parametrize(
    ("header", "words", "kind"),
    [
        ("Soort", "PR-contour 10-6 per jaar", "pr_6"),
        ("PR", "0,0000001", "pr_7"),
        ("CONTOURTYP", "PR10-6", "pr_6"),
        ("soort_gebi", "Brand", "fire"),
        ("Type gebied", "Gifwolk aandachtsgebied", "toxic"),
        ("naam", "Invloedsgebied", "influence"),
        ("naam", "10-6 contour", "pr_6"),
        ("naam", "Brand", ""),
        ("naam", "10-6", ""),
        ("naam", "Naast het plangebied", ""),
        ("soort", "geen invloedsgebied", ""),
        ("soort", "buiten PR 10-6", ""),
        ("soort", "> 10-6", ""),
        ("soort", "PR 10-60", ""),
        ("soort", "non-toxic", ""),
        ("soort", "zeer kwetsbaar gebouw", ""),
        ("opmerking", "invloedsgebied", ""),
        ("id", "PR-6", ""),
        ("zone_id", "10-6", ""),
        ("prototype", "plan", ""),
    ],
)
def test_only_a_whole_value_in_a_fitting_column_counts(header, words, kind):
    assert items(read_geometry, f"{header};wkt\n{words};{SQUARE}")[0].kind == kind


@pytest.mark.parametrize("language", ["en", "nl"])
def test_the_labels_of_grisk_itself_are_known(language):
    with translation.override(language):
        assert [kind_of(str(label)) for label in AreaKind.labels] == AreaKind.values


def test_an_unknown_value_is_named_and_a_column_can_be_chosen():
    text = f"gemeentenaam;soort;toelichting;wkt\nProefdorp;PR 10-6;brand;{SQUARE}\nProefdorp;PR 10-6 oud;;{SQUARE}"
    reading = read(read_geometry, text)
    assert [(shape.name, shape.kind) for shape in reading.items] == [("", "pr_6"), ("", "")]
    assert reading.notes == ["These are no known kind of area: PR 10-6 oud."]
    assert items(read_geometry, text, {"kind": "toelichting"})[0].kind == "fire"


def test_the_chosen_layer_can_give_the_kind():
    features = [(SQUARE, {"naam": "Depot"})]
    content = gpkg(features, brandaandachtsgebied=features)
    kinds = [items(read_geometry, content, {"layer": name})[0].kind for name in ("brandaandachtsgebied", "laag")]
    assert kinds == ["fire", ""]
