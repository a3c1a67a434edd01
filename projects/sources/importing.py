"""FN curves from a file."""

import re
from typing import Any

from django import forms
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from projects.common.blocks import Block, Figure
from projects.common.charts import series_style
from projects.common.errors import Refused
from projects.dossiers.access import ProjectRequest
from projects.dossiers.models import Situation
from projects.jobs.importing import Importer
from projects.jobs.models import Upload
from projects.sources import actions, charts, results
from projects.sources.comparison import Assessed, Comparison
from projects.sources.curve_reader import NamedCurve, read_curves
from projects.sources.models import FnCurve, Source

MAX_SHOWN = 12
_USUAL_NAMES = {
    "baseline": r"huidig|bestaand|nulsituatie|baseline|current|existing",
    "plan": r"plan|toekomst|project|future",
}


def _likely_curve(situation: Situation, items: list[NamedCurve]) -> int | None:
    pattern = _USUAL_NAMES.get(situation.key) or re.escape(situation.name)
    fitting = [index for index, item in enumerate(items) if re.search(pattern, item.name, re.IGNORECASE)]
    return fitting[0] if len(fitting) == 1 else None


class CurveImporter(Importer[NamedCurve]):
    title = _("Import FN curves")
    intro = _("A table of N and F from the risk analysis: CSV, TXT, Excel or ODS. It may hold several curves.")
    first_rows = None

    def __init__(self, request: ProjectRequest, source: Source) -> None:
        self.source, url = source, request.project.url
        super().__init__(request, url("curve_import", source.pk), f"{url('curves')}#source-{source.pk}")

    read = staticmethod(read_curves)

    def _names(self, items: list[NamedCurve]) -> list[str]:
        return [item.name or gettext("Curve") + f" {number}" for number, item in enumerate(items, 1)]

    def understood(self, items: list[NamedCurve]) -> list[Block]:
        curves = [
            Assessed(Situation(name=name), self.source.kind, item.curve, series_style(index))
            for index, (name, item) in enumerate(zip(self._names(items), items[:MAX_SHOWN], strict=False))
        ]
        comparison = Comparison(self.source, curves)
        worst = max(curves, key=lambda assessed: assessed.figures.max_ratio)
        return [Figure(charts.fn_chart(comparison, worst)), results.figures_table(comparison)]

    def fields(self, upload: Upload, items: list[NamedCurve]) -> dict[str, forms.Field]:
        choices = [("", gettext("None from this file")), *enumerate(self._names(items))]
        fields: dict[str, forms.Field] = {
            f"situation_{situation.key}": forms.TypedChoiceField(
                label=gettext("Curve for: %(situation)s") % {"situation": situation},
                help_text=_("This replaces its present curve.") if self.source.entry_for(situation) else "",
                choices=choices,
                initial=_likely_curve(situation, items),
                coerce=int,
                empty_value=None,
                required=False,
            )
            for situation in self.project.situations.all()
        }
        hint = _("The program that calculated the curves, and its version, such as Safeti-NL 8.8.")
        return fields | {"tool": forms.CharField(label=_("Program and version"), help_text=hint, max_length=120)}

    def store(self, upload: Upload, items: list[NamedCurve], given: dict[str, Any]) -> None:
        chosen = {situation: given[f"situation_{situation.key}"] for situation in self.project.situations.all()}
        if all(index is None for index in chosen.values()):
            raise Refused(gettext("Choose a curve for at least one situation."))
        for situation, index in chosen.items():
            if index is not None:
                stored, curve = self.source.curves.filter(situation=situation).first(), items[index].curve
                entry = FnCurve(
                    pk=stored.pk if stored else None,
                    source=self.source,
                    situation=situation,
                    origin=FnCurve.Origin.IMPORTED,
                    shape=curve.shape.value,
                    points=[list(point) for point in curve.points],
                    basis=f"{given['tool']}; {upload}",
                )
                actions.save_curve(self.user, entry)
        upload.delete()
