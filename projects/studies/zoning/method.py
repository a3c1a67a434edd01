"""The document holds `throughput_m3` (None: that of the LPG steps) and `bleve_per_unloading`."""

from collections.abc import Sequence

from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from calculations.checks import InputError, gettext_noop
from calculations.lpg import zoning
from projects.common import formats
from projects.common.blocks import Block, Notice
from projects.common.descriptions import LabelledPairs
from projects.common.quantities import FACTOR, M3_PER_YEAR, NumberField
from projects.common.references import Reference
from projects.common.rows import Document
from projects.dossiers.models import Situation
from projects.studies.lpg.method import LpgSteps
from projects.studies.lpg.working import entered_station
from projects.studies.method import Method, StudyContext, StudyForm
from projects.studies.zoning import results


def _throughput_of_steps(context: StudyContext) -> float | None:
    return entered_station(data, context.plan)["throughput_m3"] if (data := LpgSteps().load(context)) else None


def _throughput(context: StudyContext, data: Document) -> float:
    throughput = _throughput_of_steps(context) if data["throughput_m3"] is None else data["throughput_m3"]
    if throughput is None:
        raise InputError("throughput_m3", gettext_noop("Give the station's throughput."))
    return throughput


class ZoningForm(StudyForm):
    throughput_m3 = NumberField(M3_PER_YEAR, label=_("LPG throughput"))
    bleve_per_unloading = NumberField(
        FACTOR.between(0, zoning.MAX_BLEVE_PER_UNLOADING),
        label=_("Chance of a BLEVE per unloading"),
        help_text=_("Geerts's article takes 1,2E-8, an estimate that rests on few accidents. Try 0,8E-8 or 2,4E-8."),
    )

    def prepare(self) -> None:
        if (known := _throughput_of_steps(self.context)) is not None:
            field = self.fields["throughput_m3"]
            hint = gettext("Leave this empty to follow the LPG steps, which now have %(throughput)s.")
            field.required, field.help_text = False, hint % {"throughput": M3_PER_YEAR.write(known)}

    def clean(self) -> None:
        self.document = dict(self.cleaned_data)


class LpgZoning(Method):
    key = "lpg-zoning"
    name = _("LPG zoning")
    question = _("Where do the legal distances to an LPG station come from, and how far do the effects reach?")
    publication = "Geerts. Waarop berust de risicozonering voor LPG-tankstations?"
    form = ZoningForm
    example = {"throughput_m3": 1500.0, "bleve_per_unloading": zoning.BLEVE_PER_UNLOADING}
    is_signed_for = False

    def situations_shown(self, context: StudyContext) -> Sequence[Situation]:
        return []

    def blank(self, context: StudyContext) -> Document:
        return {"throughput_m3": None, "bleve_per_unloading": zoning.BLEVE_PER_UNLOADING}

    def is_complete(self, context: StudyContext, data: Document) -> bool:
        return data["throughput_m3"] is not None or _throughput_of_steps(context) is not None

    def describe(self, context: StudyContext, data: Document) -> LabelledPairs:
        throughput = data["throughput_m3"]
        return [
            (
                gettext("LPG throughput"),
                gettext("As in the LPG steps") if throughput is None else M3_PER_YEAR.write(throughput),
            ),
            (gettext("Chance of a BLEVE per unloading"), formats.exact(data["bleve_per_unloading"])),
        ]

    def finding(self, context: StudyContext, data: Document, focus: Situation) -> Notice:
        throughput = _throughput(context, data)
        return results.verdict(throughput, zoning.assess(throughput, data["bleve_per_unloading"]))

    def details(self, context: StudyContext, data: Document, focus: Situation, level: int) -> list[Block]:
        return results.result(context.region, _throughput(context, data), data["bleve_per_unloading"], level)

    def references(self, context: StudyContext, data: Document) -> list[Reference]:
        return list(context.region.lpg_distances(_throughput(context, data))) if self.is_complete(context, data) else []
