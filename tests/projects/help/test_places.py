"""Each screen and each hard field leads to its own part of the help."""

import re
from fnmatch import filter as matching
from html import unescape

from django.urls import URLResolver, get_resolver, reverse

from projects.help import places
from projects.help.book import book
from projects.studies.methods import METHODS
from tests import world

# Steps that only redirect, data for the map, and downloads whose address does not show that they are.
NO_SCREEN = "logout set_language ask job_cancel job_retry lpg_alternative spatial_run map_objects address_search"
NO_SCREEN += " project_export checklist answer report_text finalise"


def routes(patterns=None, prefix=""):
    for pattern in get_resolver().url_patterns if patterns is None else patterns:
        if isinstance(pattern, URLResolver):
            yield from routes(pattern.url_patterns, prefix + str(pattern.pattern))
        else:
            yield pattern.name, prefix + str(pattern.pattern)


def screens():
    for name, route in routes():
        # The help itself, the API below its own page, previews, and files.
        if re.search(r"^help/|^api/v1/.|/preview/$|\.", route) or name in (*NO_SCREEN.split(), "api_unknown"):
            continue
        if name in ("study", "study_edit", "try"):
            yield from (f"{name}:{key}" for key, method in METHODS.items() if name != "try" or method.example)
        else:
            yield name


def link_in(response, kind):
    found = re.findall(rf'<a class="{kind}" href="([^"]+)"([^>]*)>(.*?)</a>', response.content.decode())
    return [(url, 'target="_blank"' in rest, unescape(re.sub("<.*?>", "", name))) for url, rest, name in found]


def test_every_screen_has_help():
    assert sorted(screens()) == sorted(places.SCREENS)


def test_every_place_exists():
    existing = {section.place for topic in book("nl").topics for section in topic.sections}
    of_fields = {places.place(target) for fields in places.FIELDS.values() for target in fields.values()}
    assert (set(places.SCREENS.values()) | of_fields) - existing == set()


def test_the_link_follows_the_screen_and_its_method(case, planner):
    for url, wanted in (
        (case.project.url("sources"), "/help/sources/"),
        (case.project.url("no_curve", case.plant.pk), "/help/curves/#going-on-without-a-curve"),
        (reverse("try", args=["hand-method"]), "/help/hand-method/"),
        (reverse("try", args=["lpg-zoning"]), "/help/lpg/#lpg-zoning"),
    ):
        assert link_in(planner.get(url), "help-link") == [(wanted, True, "Help with this screen (opens in a new tab)")]
    assert link_in(world.Browser().get("/nowhere/"), "help-link") == [("/help/", False, "Help")]


def test_every_hard_field_is_in_its_form_with_a_link_of_its_own(users, planner, fire, administrator):
    case = world.with_curves(users, type="lpg_station")
    case.study(case.plant, "lpg")
    world.weighed(world.signed(case), damage_way="money", land_way="money")
    url, source, safer = case.project.url, case.plant.pk, case.safer.pk
    waiting = world.scored(world.with_curves(users))
    pages = [
        *(planner.get(url(name)) for name in ["project_edit", "source_add", "area_add", "object_add", "room_make"]),
        *(planner.get(url(name)) for name in ["mkba_settings", "measure_add", "justification_draft"]),
        *(planner.get(url(name, source)) for name in ("source_place", "scenarios")),
        *(planner.get(url(name, source, safer)) for name in ("curve", "lpg_station")),
        *(planner.get(url("study_edit", source, key)) for key in ("lpg", "lpg-zoning")),
        planner.get(waiting.project.url("study_edit", waiting.plant.pk, "spatial")),
        planner.get(reverse("try", args=["hand-method"])),
        planner.get(url("effects", safer)),
        planner.get(url("measure_share_costs", case.wall.pk)),
        fire.get(waiting.project.url("advise", waiting.plant.pk)),
        *(administrator.get(reverse(x, args=[world.REGION])) for x in ("region_threshold", "region_discount_rate")),
        administrator.get(reverse("region_reference", args=[world.REGION, "discount_2026"])),
    ]
    by_form = {type(page.context["form"]).__name__: page for page in pages}
    assert sorted(by_form) == sorted(places.FIELDS)
    for name, page in by_form.items():
        wanted = []
        for pattern, target in places.FIELDS[name].items():
            fields = matching(page.context["form"].fields, pattern)
            assert fields, (name, pattern)
            wanted += [places.place(target).url] * len(fields)
        urls, in_new_tab, names = zip(*link_in(page, "explain"), strict=True)
        assert sorted(urls) == sorted(wanted), name
        assert all(in_new_tab) and len(set(names)) == len(names), name
