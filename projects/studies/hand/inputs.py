"""What is entered for the hand method."""

from typing import Annotated

from django.utils.translation import gettext_lazy as _

from calculations import hand_method
from calculations.checks import Between, InputError, OneOf
from projects.common.quantities import PER_YEAR, PERSONS
from projects.studies.input_types import MISSING, UNSIGNED, Items, Measured, NotStored, SituationKeys, Text
from projects.studies.inputs import MapData, StudyInput, StudyModel, StudyRow

RADII = ("r5", "r6", "r7", "r8")
ZONES = ("a5", "a6", "a7")
EXISTING = {
    "pllf": _("From the expected deaths per year (PLL) in the risk analysis"),
    "curve": _("From the source's present FN curve"),
    "negligible": _("The present group risk is negligible"),
    "residents": _("From the residents in each zone (the least reliable way)"),
    "map": _("From the population on the map (the same way, with the residents counted for you)"),
}

Radius = Annotated[hand_method.Metres | None, NotStored()]  # The source itself holds it.
Residents = Annotated[hand_method.ResidentCount, Between(0, PERSONS.high)]


class Plot(StudyRow, hand_method.Plot):  # type: ignore[misc]
    name: Annotated[str, Text(60, blank=True), UNSIGNED] = ""

    def clean(self) -> None:
        self.to_dataclass(hand_method.Plot)


class PlotOnMap(StudyModel, hand_method.Plot):  # type: ignore[misc]
    pass


class Measurements(MapData):
    radii: dict[str, float]  # These and the residents replace the input's fields of the same name.
    residents: dict[str, float]
    plots: Annotated[dict[str, list[PlotOnMap]], SituationKeys()]


class HandInput(StudyInput):
    r5: Radius = None
    r6: Radius = None
    r7: Radius = None
    r8: Radius = None
    existing: Annotated[str, OneOf(EXISTING)]
    pllf: Annotated[hand_method.Pll, Between(0, PER_YEAR.high)] | None = None
    points: Annotated[list[list[float]] | None, NotStored()] = None  # They become the source's baseline curve.
    a5: Residents | None = None
    a6: Residents | None = None
    a7: Residents | None = None
    max_density_per_ha: hand_method.HighestDensity
    plots: Annotated[list[Plot], Items(0, hand_method.MAX_PLOTS)] = []
    from_map: bool = False
    map: Measured[Measurements] = None

    def clean(self) -> None:
        if self.existing == "pllf" and self.pllf is None:
            raise InputError("pllf", MISSING)
