from shapely import LineString, Point

from projects.common.maps import Layer, Map, paper, wkb


def test_the_legend_has_what_shows_in_the_frame():
    around = Point(50, 50).buffer(900)
    layers = [
        Layer("source", wkb([Point(50, 50), LineString([(-900, 9), (900, 9)]), Point(900, 0).buffer(5)]), "red", 0.2),
        Layer("fill around", wkb([around]), "red", 0.2),
        Layer("outline around", wkb([around, around.boundary]), "red"),
        Layer("far", wkb([Point(900, 900)]), "red"),
        Layer("empty", [], "red"),
    ]
    view = Map("", "", (0, 0, 100, 100), layers)
    assert {name: list(kinds) for name, kinds in paper.legend(view).items()} == {"source": [0, 1], "fill around": [2]}
