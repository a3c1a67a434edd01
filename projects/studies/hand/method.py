from collections.abc import Iterable, Sequence
from itertools import pairwise
from typing import Any

import shapely
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _
from shapely.geometry.base import BaseGeometry

from calculations import hand_method
from calculations.checks import InputError
from projects.accounts.models import User
from projects.common import formats
from projects.common.blocks import Block, Figure, Heading, Notice, Paragraph
from projects.common.descriptions import LabelledPairs
from projects.common.quantities import AREA, DEGREES, METRES, PER_HECTARE, PER_YEAR
from projects.common.references import Reference
from projects.common.verdicts import Caveat
from projects.dossiers import presence
from projects.dossiers.models import Situation
from projects.law.zones import AreaKind
from projects.sources import actions as sources
from projects.sources.models import FnCurve, Source
from projects.sources.types import PR_DISTANCES
from projects.studies.hand import charts, measuring, results
from projects.studies.hand.calculation import calculate, source_curve
from projects.studies.hand.form import CONTOUR_LABELS, ZONE_LABELS, HandForm
from projects.studies.hand.inputs import EXISTING, RADII, ZONES, HandInput, Measurements, Plot, PlotOnMap
from projects.studies.hand.worksheet import worksheet
from projects.studies.method import Method, StudyContext
from projects.surroundings.zones import around

# Stored checksums hold exactly these figures of a plot.
_SIGNED_FIGURES = ("density_per_ha", "sector_deg", "r_min", "r_max", "area_m2")


def _radii(source: Source) -> dict[str, float | None]:
    return {name: getattr(source, field) for name, field in zip(RADII, PR_DISTANCES, strict=True)}


def _plot_in_words(plot: hand_method.Plot) -> str:
    shown = {
        "near": METRES.write(plot.r_min),
        "far": METRES.write(plot.r_max),
        "angle": DEGREES.write(plot.sector_deg),
        "density": PER_HECTARE.write(plot.density_per_ha),
    }
    text = gettext("From %(near)s to %(far)s, in a sector of %(angle)s; %(density)s") % shown
    return f"{text}; {AREA.write(plot.area_m2)}" if plot.area_m2 else text


class HandMethod(Method[HandInput]):
    key = "hand-method"
    name = _("Hand method")
    question = _("Does a building plan fit beside an establishment whose risk contours you know?")
    publication = (
        "Ale, Laheij, Uijt de Haag. Handrekenmethode voor het groepsrisico bij Externe Veiligheid. "
        "RIVM 610066004, 1996."
    )
    input, form = HandInput, HandForm
    position = 30
    help_screens = {
        "hand-method": "study_edit:hand-method try:hand-method",
        "hand-method#reading-the-result": "study:hand-method",
    }
    help_fields = {
        "HandForm": {
            "r[68]": "hand-method#the-risk-contours",
            "existing": "hand-method#the-risk-that-is-there-now",
            "pllf": "group-risk#expected-deaths-pll",
            "max_density_per_ha": "hand-method#the-plot",
            "plots-*-sector_deg": "hand-method#the-plot",
        }
    }
    example = HandInput(
        r6=100,
        r7=300,
        r8=500,
        existing="pllf",
        pllf=5.9e-6,
        max_density_per_ha=hand_method.DEFAULT_DENSITY_PER_HA,
        plots=[Plot(name="", r_min=400, r_max=800, sector_deg=20, density_per_ha=30, presence=["plan"])],
    )

    def situations_shown(self, context: StudyContext) -> Sequence[Situation]:
        return context.with_decision

    def blank(self, context: StudyContext) -> HandInput:
        return HandInput.blank(
            **_radii(context.source),
            existing="curve" if source_curve(context) else None,
            max_density_per_ha=hand_method.DEFAULT_DENSITY_PER_HA,
            from_map=context.has_map,
        )

    def measure(self, context: StudyContext, data: HandInput) -> Measurements | None:
        return measuring.measure(context, data)

    def is_complete(self, context: StudyContext, data: HandInput) -> bool:
        return bool(data.existing and (data.map or (data.r8 and not data.from_map)))

    def load(self, context: StudyContext) -> HandInput | None:
        return data.replace(**_radii(context.source)) if (data := super().load(context)) else None

    def store_in_source(self, user: User, source: Source, data: HandInput) -> None:
        for name, field in zip(RADII, PR_DISTANCES, strict=True):
            setattr(source, field, getattr(data, name))
        sources.save_source(user, source)
        if data.points:
            baseline = source.project.situations.get(kind=Situation.Kind.BASELINE)
            pk = source.curves.filter(situation=baseline).values_list("pk", flat=True).first()
            sources.save_curve(user, FnCurve(pk=pk, source=source, situation=baseline, points=data.points))

    def describe(self, context: StudyContext, data: HandInput) -> LabelledPairs:
        values = dict(data)
        pairs = [(str(label), METRES.write(values[name])) for name, label in CONTOUR_LABELS.items() if values[name]]
        pairs.append((gettext("The risk that is there now"), str(EXISTING[data.existing])))
        if data.pllf is not None:
            pairs.append((gettext("Expected deaths (PLL)"), PER_YEAR.write(data.pllf)))
        pairs += [(str(label), formats.exact(values[name])) for name, label in ZONE_LABELS.items() if values[name]]
        pairs.append((gettext("Highest density to be expected"), PER_HECTARE.write(data.max_density_per_ha)))
        if data.from_map:
            pairs.append((gettext("Measure the contours and the plots on the map"), gettext("Yes")))
        for number, plot in enumerate(data.plots, 1):
            lines = [plot.name, _plot_in_words(plot), presence.in_words(plot.presence, context.situations)]
            pairs.append((gettext("Plot") + f" {number}", "\n".join(filter(None, lines))))
        return pairs

    def finding(self, context: StudyContext, data: HandInput, focus: Situation) -> Notice:
        return results.verdict(calculate(context, data, focus))

    def details(self, context: StudyContext, data: HandInput, focus: Situation, level: int) -> list[Block]:
        calculation = calculate(context, data, focus)
        blocks: list[Block] = [results.three_questions(calculation), Figure(charts.plan_view(calculation))]
        if calculation.plots:
            blocks += results.capacity(calculation, context.region.reference("dwelling_persons"), level)
        blocks += [Heading(gettext("The nine steps"), level), *worksheet(calculation, level + 1)]
        if calculation.result.room > 0:
            text = gettext(
                "RIVM's bijlage 2 gives d₆ from the two contours, with one figure for each value of the right "
                "side of steps 6 and 7. This figure is computed for the values of this case."
            )
            blocks += [Heading(gettext("Nomogram"), level), Paragraph(text), Figure(charts.nomogram(calculation))]
        return blocks

    def caveats(self, context: StudyContext, data: HandInput, situation: Situation) -> Iterable[Caveat]:
        calculation = calculate(context, data, situation)

        def gap(kind: str, text: str, claim: str, figures: object = None) -> Caveat:
            return Caveat(kind, text, *context.change_input(self.key), True, claim, figures)

        nobody = gettext("Nobody stays there.")
        if data.existing == "residents":
            contours = calculation.contours
            rings = zip(ZONES, pairwise([0, contours.r6, contours.r7 or contours.r6, contours.r8]), strict=True)
            if empty := [zone for zone, (inner, outer) in rings if outer > inner and getattr(data, zone) is None]:
                shown = {"fields": "; ".join(str(ZONE_LABELS[zone]) for zone in empty)}
                yield gap("empty_zones", gettext("These numbers are left empty: %(fields)s.") % shown, nobody, empty)
                return
        if calculation.way == "residents" and not calculation.result.pll_existing:
            yield gap("no_people", gettext("No residents are counted inside the source's contours."), nobody)
        elif not calculation.result.pll_existing:
            yield Caveat("no_present_risk", gettext("The group risk that is there now is taken to be nil."))
        if calculation.plots and not any(plot.density_per_ha for plot in calculation.plots):
            yield gap("empty_plots", gettext("Nobody is counted on the plan's plots."), nobody)

    def reach(self, context: StudyContext, data: HandInput, situation: Situation) -> BaseGeometry | None:
        if (centre := context.source.centre) is None:
            return None
        calculation = calculate(context, data, situation)
        circle = around(centre.wkb, max([calculation.contours.r8, *(plot.r_max for plot in calculation.plots)]))
        return shapely.union_all([circle, self.counted_area(context, data, situation)])

    def counted_area(self, context: StudyContext, data: HandInput, situation: Situation) -> BaseGeometry | None:
        if data.existing != "map" or (centre := context.source.centre) is None or not context.project_map:
            return None
        zone = context.project_map.zones(context.source).get(AreaKind.PR_8) if data.from_map else None
        return zone.geometry if zone else around(centre.wkb, data.r8 or 0)

    def uses_baseline_curve(self, data: HandInput) -> bool:
        return data.existing == "curve"

    def tests_plan(self, context: StudyContext, data: HandInput, situation: Situation) -> bool:
        try:
            return bool(calculate(context, data, situation).plots)
        except InputError:
            return False

    def references(self, context: StudyContext, data: HandInput) -> list[Reference]:
        return [context.region.reference("dwelling_persons")] if data.plots else []

    def expected_deaths(self, context: StudyContext, data: HandInput, situation: Situation) -> float | None:
        calculation = calculate(context, data, situation)
        if calculation.plots and calculation.result.pll_added is None:
            return None
        return calculation.result.pll_existing + (calculation.result.pll_added or 0)

    def signed(self, context: StudyContext, data: HandInput) -> Any:
        calculation = calculate(context, data, context.plan)
        return {
            "pll_existing": float(f"{calculation.result.pll_existing:.9g}"),
            "plots": [{name: getattr(plot, name) for name in _SIGNED_FIGURES} for plot in calculation.plots],
        }

    def describe_signed(self, signed: Any) -> LabelledPairs:
        plots = enumerate(map(PlotOnMap.model_validate, signed["plots"]), 1)
        return [
            (gettext("The risk that is there now"), PER_YEAR.write(signed["pll_existing"])),
            *((gettext("Plot") + f" {number}", _plot_in_words(plot)) for number, plot in plots),
        ]


METHOD = HandMethod()
