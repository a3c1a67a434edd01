"""These steps are shared by the tests of caveats."""

import pytest

from projects.common.errors import Refused
from projects.studies.methods import METHODS
from projects.studies.source_results import result_of
from tests import world

X, Y = 155_000, 463_000
NO_VERDICT = "There is no verdict yet."
STATION = METHODS["lpg"].example.to_json()["station"]
PLOT = METHODS["hand-method"].example.to_json()["plots"][0]
# Table 6 of the steps, for 70 unloadings in situation 6C: the three fillings together, times the night's share.
BY_NIGHT = 0.56 * (2.96555e-8 + 2.18295e-8 + 3.43035e-8)


def blast(frequency):
    table = [[100, 1, 1]]
    return {"name": "Fictief", "presence": ["baseline", "plan"], "frequency": frequency, "table": table}


def on_the_map(case, source, event):
    case.study(source, "spatial", from_lpg=False, day_percent=None, qra=None, events=[event])
    case.run_jobs()


def gaps(source):
    return [caveat.kind for caveat in result_of(source).verdict().caveats if caveat.is_blocking]


def ratio(source):
    result = result_of(source)
    return result.all_curves.of(result.decided).figures.max_ratio


def summary(case, browser):
    text = browser.text(case.project.url("draft"))
    return text[text.index("Summary", text.index("Contents") + 30) :].split("The decision Project name")[0]


def finish(case, chosen=None):
    for source in case.project.sources.all():
        if not hasattr(source, "review"):
            world.signed(case, source)
    case.conclude(chosen or case.plan, "Afweging.", "Conclusie.")
    case.decide("leave", "Fictief.")


def assert_blocked(case, browser, *kinds):
    """On every page, and with all else done."""
    assert gaps(case.plant) == list(kinds)
    finish(case)
    for page in ("project", "curves", "advice", "threshold", "draft"):
        text = browser.text(case.project.url(page))
        assert NO_VERDICT in text, page
        for comfort in ("no group risk", "is not exceeded", "the plan fits", "Nothing calls for"):
            assert comfort not in text, page
    with pytest.raises(Refused):
        case.finalise()


def state(case, browser, reason="Ter plaatse gezien."):
    gap = next(caveat for caveat in result_of(case.plant).verdict().caveats if caveat.is_blocking)
    browser.save(gap.statement_url, answer="state", reason=reason)
