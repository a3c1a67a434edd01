"""No page asks the database more as its project grows."""

import re

from django.db import connection
from django.test.utils import CaptureQueriesContext
from shapely import Point, box

from projects.advice import actions as advice
from projects.advice.sign_off import sign_offs
from projects.surroundings.uses import NewObject
from tests import world

X, Y = 155_000, 463_000
BLAST = {"name": "Fictief", "presence": ["baseline", "plan"], "frequency": 1e-7, "table": [[100, 1, 1]]}


def grow(case, number):
    """One more of everything."""
    x = X + 30 * number
    plant = case.source(name=f"Fabriek {number}", type="establishment", x=x, y=Y, pr_6=40, fire_distance=80)
    case.study(plant, "spatial", from_lpg=False, day_percent=None, qra=None, events=[BLAST])
    case.study(case.source(name=f"Station {number}", type="lpg_station", x=x, y=Y + 90), "lpg")
    hand = case.source(name=f"Loods {number}", type="establishment")
    case.study(hand, "hand-method")
    case.area("plan", box(x, Y + 50, x + 20, Y + 70), name=f"Plot {number}")
    case.area("pr_6", Point(x, Y).buffer(45), source=plant)
    case.building(Point(x, Y - 60), "dwelling", "baseline plan", dwellings=20, origin=f"Fictief {number}")
    if not number:
        case.existing([NewObject(Point(x, Y - 70), "dwelling", dwellings=1)], "Fictief", world.EVERYWHERE)
    case.building(Point(x + 5, Y + 60), "dwelling", dwellings=10)
    alternative = case.alternative(f"Variant {number}")
    case.run_jobs()
    for each in sign_offs(case.project):
        if each.review:
            if not each.is_signed:
                advice.ask(case.planner, each.source)
                case.sign(each.source)
        else:
            world.signed(case, each.source)
    if not number:
        world.weighed(case)
    case.effects(alternative, [case.measure([plant], name=f"Muur {number}", investment=1000)])
    case.room_map(pattern="dwellings", against="orientation_value", fraction=None, situation="plan", source=None)


def count(browser, path):
    with CaptureQueriesContext(connection) as queries:
        response = browser.get(path)
    return len(queries), response


def test_the_number_of_queries_does_not_grow(db):
    users = world.people()
    case = world.with_curves(users)
    grow(case, 0)
    counts, kinds = {}, set()
    for browser in map(world.Browser, (users.planner, users.fire)):
        queue = ["/", "/monitoring/"]
        while queue:
            path = queue.pop()
            kind = re.sub(r"\d+|(?<=checklist/).+|(?<=catalogue/).+", "n", path)
            if kind not in kinds and not re.search(r"\.|export", path):
                kinds.add(kind)
                number, response = count(browser, path)
                html = response.content.decode(errors="replace")
                queue += re.findall(r'href="(/projects/\d+/[^"#?]*)', html)
                counts[browser, path] = number
    assert len(counts) > 50
    assert {case.project.url(name) for name in ("map", "room", "draft")} <= {path for _browser, path in counts}
    grow(case, 1)
    grown = {key[1]: (before, after) for key, before in counts.items() if (after := count(*key)[0]) > before}
    assert not grown
