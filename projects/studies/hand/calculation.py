"""From what was entered to the calculation."""

from dataclasses import dataclass

from calculations import fn_curve, hand_method
from calculations.checks import InputError, gettext_noop
from calculations.curves import Curve
from calculations.hand_method import Contours, Plot, Residents
from projects.dossiers.models import Situation
from projects.dossiers.presence import exists_in
from projects.sources.models import curve_from
from projects.studies.hand.inputs import HandInput
from projects.studies.inputs import StudyModel
from projects.studies.method import StudyContext


@dataclass(frozen=True)
class Calculation:
    contours: Contours
    way: str  # This key of EXISTING says how the present risk was found.
    curve: Curve | None
    plots: list[Plot]
    result: hand_method.Result


def source_curve(context: StudyContext) -> Curve | None:
    return None if context.is_try else context.source.signed_curve(Situation.Kind.BASELINE)


def calculate(context: StudyContext, data: HandInput, situation: Situation) -> Calculation:
    rows: list[StudyModel] = [row for row in data.plots if exists_in(row.presence, situation)]
    if data.from_map or data.existing == "map":
        if not data.map:
            raise InputError("from_map", gettext_noop("Place the source on the map first."))
        rows += data.map.plots.get(situation.key, [])
        data = data.replace(**data.map.radii, **data.map.residents)
    if len(rows) > hand_method.MAX_PLOTS:
        raise InputError("from_map", gettext_noop("There are too many new objects. Draw a plan area around them."))
    if data.r8 is None:
        raise InputError("r8", gettext_noop("The method needs the distance to PR 10⁻⁸."))
    contours = Contours(r8=data.r8, r7=data.r7, r6=data.r6 or 0, r5=data.r5 or 0)
    way, curve = "residents" if data.existing == "map" else data.existing, None
    existing: float | Residents = 0.0
    if way == "pllf" and data.pllf is not None:
        existing = data.pllf
    elif way == "residents":
        existing = Residents(data.a5 or 0, data.a6 or 0, data.a7 or 0)
    elif way == "curve":
        curve = curve_from("line", data.points) if data.points else source_curve(context)
        if curve is None:
            raise InputError("existing", gettext_noop("The source has no FN curve for the baseline."))
        existing = fn_curve.pll(curve)
    plots = [row.to_dataclass(Plot) for row in rows]
    result = hand_method.assess(contours, existing, plots, data.max_density_per_ha)
    return Calculation(contours, way, curve, plots, result)
