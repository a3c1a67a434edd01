"""The readings and model values that are built into grisk, and that nobody has checked in their publication."""

from collections.abc import Callable

from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from calculations.source_models import pipeline, routes
from projects.common import formats
from projects.common.quantities import FACTOR
from projects.common.references import NOT_FOUND, Assumption

_MAL = _("Mal Groepsrisico, in a transcript")


def _share(fraction: float) -> str:
    return formats.percent(round(100 * fraction, 6))


def _pipes() -> str:
    rows = [
        f"{inches}″, {formats.exact(bar)} bar: {all_die} / {edge} m" for inches, bar, edge, all_die in pipeline.TABLE
    ]
    return "; ".join(rows)


def _tank(tank: routes.Tank, by_day: float) -> str:
    text = gettext(
        "The tank holds %(kg)s kg and leaks %(rate)s kg/s. Of the outflows %(at_once)s are instant (%(first)s ignite) "
        "and %(lasting)s continuous (%(second)s ignite). By day %(day)s passes, and %(calm)s of the nights are calm."
    )
    return text % {
        "kg": formats.exact(tank.contents_kg),
        "rate": formats.exact(tank.outflow_kg_s),
        "at_once": _share(tank.at_once),
        "first": _share(tank.ignites_at_once),
        "lasting": _share(tank.continuous),
        "second": _share(tank.ignites_continuous),
        "day": _share(by_day),
        "calm": _share(routes.CALM_NIGHTS),
    }


def _rail() -> str:
    text = gettext(
        "Per wagon and kilometre, the chance of an accident is %(high)s, or %(low)s at low speed. Switches add "
        "%(switches)s."
    )
    chances = {name: formats.scientific(chance, 3) for name, chance in routes.RAIL_ACCIDENTS.items()}
    return f"{text % chances} {_tank(routes.WAGON, routes.RAIL_BY_DAY)}"


def _road() -> str:
    text = gettext(
        "Per tanker and kilometre, the chance of an outflow is %(motorway)s on a motorway, %(rural)s outside towns "
        "and %(urban)s in them."
    )
    chances = {name: formats.scientific(chance) for name, chance in routes.ROAD_OUTFLOWS.items()}
    return f"{text % chances} {_tank(routes.TANKER, routes.ROAD_BY_DAY)}"


def _assumed(key: str, name: StrOrPromise, in_words: Callable[[], str], source: StrOrPromise) -> tuple[str, Assumption]:
    return key, Assumption(key, name, 0, FACTOR, source, False, in_words)


ASSUMPTIONS = dict(
    (
        _assumed("z_classes", _("The contours in the classes of Z"), lambda: "PR 10⁻⁷, PR 10⁻⁸", _MAL),
        _assumed(
            "care_along_route",
            _("Care homes and schools along a route"),
            lambda: gettext("Within 200 m they give the second class of Z."),
            _("grisk's reading of the Mal Groepsrisico"),
        ),
        _assumed("special_contour", _("The contour for vulnerable infrastructure"), lambda: "PR 10⁻⁶", _MAL),
        _assumed(
            "lpg_table_2b",
            _("The chance of a fire near an LPG tanker"),
            lambda: gettext("Where a row of table 2b has two readings, the higher chance counts."),
            _("grisk's reading of the LPG steps"),
        ),
        _assumed("pipe_lethality", _("Gas pipelines, distances to 100% and 1% lethality"), _pipes, NOT_FOUND),
        _assumed("rail_accidents", _("Accidents on a railway"), _rail, NOT_FOUND),
        _assumed("road_accidents", _("Accidents on a road"), _road, NOT_FOUND),
        _assumed(
            "fire_effects",
            _("The heat of a fireball and the length of a jet fire"),
            lambda: gettext("The formulas follow the Yellow Book."),
            NOT_FOUND,
        ),
    )
)
