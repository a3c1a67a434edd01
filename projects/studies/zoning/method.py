from collections.abc import Sequence

from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from calculations.checks import InputError, gettext_noop
from calculations.lpg import steps, zoning
from projects.common import formats
from projects.common.blocks import Block, Notice
from projects.common.descriptions import LabelledPairs
from projects.common.quantities import FACTOR, M3_PER_YEAR
from projects.common.references import Reference
from projects.dossiers.models import Situation
from projects.studies.form_fields import number_field
from projects.studies.inputs import StudyInput
from projects.studies.lpg.method import LpgSteps
from projects.studies.method import Method, StudyContext, StudyForm
from projects.studies.zoning import results


class ZoningInput(StudyInput, zoning.Input):  # type: ignore[misc]
    # With None, it follows the LPG steps.
    throughput_m3: steps.Throughput | None = None  # type: ignore[assignment]


def _throughput_of_steps(context: StudyContext) -> float | None:
    return data.station_in(context.plan).throughput_m3 if (data := LpgSteps().load(context)) else None


def _throughput(context: StudyContext, data: ZoningInput) -> float:
    throughput = _throughput_of_steps(context) if data.throughput_m3 is None else data.throughput_m3
    if throughput is None:
        raise InputError("throughput_m3", gettext_noop("Give the station's throughput."))
    return throughput


class ZoningForm(StudyForm[ZoningInput]):
    throughput_m3 = number_field(ZoningInput, "throughput_m3", M3_PER_YEAR, label=_("LPG throughput"), required=True)
    bleve_per_unloading = number_field(
        ZoningInput,
        "bleve_per_unloading",
        FACTOR,
        label=_("Chance of a BLEVE per unloading"),
        help_text=_("Geerts's article takes 1,2E-8, an estimate that rests on few accidents. Try 0,8E-8 or 2,4E-8."),
    )

    def prepare(self) -> None:
        if (known := _throughput_of_steps(self.context)) is not None:
            field = self.fields["throughput_m3"]
            hint = gettext("Leave this empty to follow the LPG steps, which now have %(throughput)s.")
            field.required, field.help_text = False, hint % {"throughput": M3_PER_YEAR.write(known)}


class LpgZoning(Method[ZoningInput]):
    key = "lpg-zoning"
    name = _("LPG zoning")
    question = _("Where do the legal distances to an LPG station come from, and how far do the effects reach?")
    publication = "Geerts. Waarop berust de risicozonering voor LPG-tankstations?"
    input, form = ZoningInput, ZoningForm
    example = ZoningInput(throughput_m3=1500.0, bleve_per_unloading=zoning.BLEVE_PER_UNLOADING)
    position = 20
    help_screens = {"lpg#lpg-zoning": "study_edit:lpg-zoning study:lpg-zoning try:lpg-zoning"}
    help_fields = {"ZoningForm": {"bleve_per_unloading": "lpg#lpg-zoning"}}
    is_signed_for = False

    def situations_shown(self, context: StudyContext) -> Sequence[Situation]:
        return []

    def is_complete(self, context: StudyContext, data: ZoningInput) -> bool:
        return data.throughput_m3 is not None or _throughput_of_steps(context) is not None

    def describe(self, context: StudyContext, data: ZoningInput) -> LabelledPairs:
        given = data.throughput_m3
        return [
            (gettext("LPG throughput"), gettext("As in the LPG steps") if given is None else M3_PER_YEAR.write(given)),
            (gettext("Chance of a BLEVE per unloading"), formats.exact(data.bleve_per_unloading)),
        ]

    def finding(self, context: StudyContext, data: ZoningInput, focus: Situation) -> Notice:
        throughput = _throughput(context, data)
        return results.verdict(throughput, zoning.assess(throughput, data.bleve_per_unloading))

    def details(self, context: StudyContext, data: ZoningInput, focus: Situation, level: int) -> list[Block]:
        return results.result(context.region, _throughput(context, data), data.bleve_per_unloading, level)

    def references(self, context: StudyContext, data: ZoningInput) -> list[Reference]:
        return list(context.region.lpg_distances(_throughput(context, data))) if self.is_complete(context, data) else []


METHOD = LpgZoning()
