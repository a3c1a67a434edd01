"""From what was entered to the calculation.

The document holds `r5` to `r8`, `existing` (a key of EXISTING) with `pllf`, `points` or `a5` to `a7`,
`max_density_per_ha`, `from_map`, and `plots`, each with the fields of a Plot and its `presence`.
"""

from dataclasses import dataclass

from django.utils.translation import gettext_lazy as _

from calculations import fn_curve, hand_method
from calculations.checks import InputError, gettext_noop
from calculations.curves import Curve
from calculations.hand_method import Contours, Plot, Residents
from projects.common.rows import Document
from projects.dossiers.models import Situation
from projects.dossiers.presence import exists_in
from projects.sources.models import curve_from
from projects.studies.hand.measuring import RADII as RADII
from projects.studies.hand.measuring import ZONES as ZONES
from projects.studies.method import StudyContext

PLOT_FIELDS = ("name", "density_per_ha", "sector_deg", "r_min", "r_max", "area_m2")
EXISTING = {
    "pllf": _("From the expected deaths per year (PLL) in the risk analysis"),
    "curve": _("From the source's present FN curve"),
    "negligible": _("The present group risk is negligible"),
    "residents": _("From the residents in each zone (the least reliable way)"),
    "map": _("From the population on the map (the same way, with the residents counted for you)"),
}


@dataclass(frozen=True)
class Working:
    contours: Contours
    way: str
    curve: Curve | None
    plots: list[Plot]
    result: hand_method.Result


def contours_of(data: Document) -> Contours:
    if data["r8"] is None:
        raise InputError("r8", gettext_noop("The method needs the distance to PR 10⁻⁸."))
    return Contours(r8=data["r8"], r7=data["r7"], r6=data["r6"] or 0, r5=data["r5"] or 0)


def plot_of(row: Document) -> Plot:
    return Plot(**{name: row.get(name) for name in PLOT_FIELDS})  # type: ignore[arg-type]


def source_curve(context: StudyContext) -> Curve | None:
    return None if context.is_try else context.source.signed_curve(Situation.Kind.BASELINE)


def work(context: StudyContext, data: Document, situation: Situation) -> Working:
    rows = [row for row in data["plots"] if exists_in(row["presence"], situation)]
    if data.get("from_map") or data["existing"] == "map":
        if not (measured := data.get("map")):
            raise InputError("from_map", gettext_noop("Place the source on the map first."))
        rows += measured["plots"].get(situation.key, [])
        data = data | measured["radii"] | measured["residents"]
    if len(rows) > hand_method.MAX_PLOTS:
        raise InputError("from_map", gettext_noop("There are too many new objects. Draw a plan area around them."))
    contours, way, curve = contours_of(data), "residents" if data["existing"] == "map" else data["existing"], None
    existing: float | Residents = data["pllf"] if way == "pllf" else 0.0
    if way == "residents":
        existing = Residents(*(data[zone] or 0 for zone in ZONES))
    elif way == "curve":
        curve = curve_from("line", data["points"]) if data.get("points") else source_curve(context)
        if curve is None:
            raise InputError("existing", gettext_noop("The source has no FN curve for the baseline."))
        existing = fn_curve.pll(curve)
    plots = [plot_of(row) for row in rows]
    result = hand_method.assess(contours, existing, plots, data["max_density_per_ha"])
    return Working(contours, way, curve, plots, result)
