from dataclasses import replace

from django.utils import translation
from shapely import box

from projects.common.maps import Layer, Map, paper, wkb


def test_a_map_is_drawn_again_only_when_what_it_shows_has_changed(monkeypatch):
    drawn = []
    monkeypatch.setattr(paper, "_svg", lambda view, background: drawn.append(view) or f"drawing {len(drawn)}")
    layer = Layer("Only in this test", wkb([box(0, 0, 9, 9)]), "#000000")
    view = Map("", "", (0, 0, 99, 99), [layer])
    assert paper.svg(view) == paper.svg(replace(view)) == "drawing 1"

    changes = {"name": "Other", "shapes": wkb([box(0, 0, 9, 8)]), "colour": "#ffffff", "fill": 0.5, "on_top": True}
    others = [replace(view, layers=[replace(layer, **{name: value})]) for name, value in changes.items()]
    for other in (*others, replace(view, bounds=(0, 0, 99, 98))):
        paper.svg(other)
    paper.svg(view, b"a background")
    with translation.override("en"):
        assert paper.svg(view) == "drawing 9"
