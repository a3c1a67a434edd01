"""FN curves from a file."""

import re
from typing import Any

from django import forms
from django.utils.translation import gettext, ngettext
from django.utils.translation import gettext_lazy as _

from projects.accounts.models import User
from projects.common.blocks import Block, Figure, Notice
from projects.common.charts import series_style
from projects.common.errors import Refused
from projects.common.files.results import Options
from projects.dossiers.models import Situation
from projects.jobs.importing import Importer
from projects.jobs.models import Upload
from projects.jobs.readings import Answers, Checked
from projects.sources import actions, charts, results
from projects.sources.comparison import Assessed, Comparison
from projects.sources.curve_reader import NamedCurve, read_curves
from projects.sources.models import FnCurve, Source

MAX_SHOWN = 12
_USUAL_WORDS = {
    "baseline": {"huidig", "huidige", "bestaand", "bestaande", "nulsituatie", "baseline", "current", "existing"},
    "plan": {"plan", "plansituatie", "toekomst", "toekomstig", "toekomstige", "project", "projectsituatie", "future"},
}
_WITHOUT = {"zonder", "geen", "niet", "excl", "exclusief", "voor", "without", "no", "not", "excluding", "before"}


def _words(name: str) -> list[str]:
    return re.findall(r"[^\W\d_]+|\d+", name.casefold())


def _names_it(situation: Situation, name: str) -> bool:
    """A name such as “zonder plan” or “huidig + plan” is left to the planner."""
    words = _words(name)
    if situation.key not in _USUAL_WORDS:
        return bool(own := " ".join(_words(situation.name))) and f" {own} " in f" {' '.join(words)} "
    named = [key for key, usual in _USUAL_WORDS.items() if usual.intersection(words)]
    return named == [situation.key] and _WITHOUT.isdisjoint(words)


def _likely_curve(situation: Situation, items: list[NamedCurve]) -> int | None:
    fitting = [index for index, item in enumerate(items) if _names_it(situation, item.name)]
    return fitting[0] if len(fitting) == 1 else None


class CurveImporter(Importer[NamedCurve]):
    title = _("Import FN curves")
    intro = _("A table of N and F from the risk analysis: CSV, TXT, Excel or ODS. It may hold several curves.")

    def __init__(self, user: User, source: Source) -> None:
        self.source, url = source, source.project.url
        super().__init__(user, source.project, url("curve_import", source.pk), f"{url('curves')}#source-{source.pk}")

    def check(self, upload: Upload, answers: Answers) -> Checked[NamedCurve]:
        return Checked(upload, answers, read_curves(upload.file(), Options(answers)))

    def _names(self, items: list[NamedCurve]) -> list[str]:
        return [item.name or gettext("Curve") + f" {number}" for number, item in enumerate(items, 1)]

    def findings(self, checked: Checked[NamedCurve]) -> list[Block]:
        count = len(checked.reading.items)
        title = ngettext("This file holds %s FN curve.", "This file holds %s FN curves.", count) % count
        text = gettext("Compare the chart with the one in the risk analysis.")
        if count > MAX_SHOWN:
            text += " " + gettext("The chart and the table show the first %(count)s.") % {"count": MAX_SHOWN}
        return [Notice(text, "info", title)]

    def understood(self, checked: Checked[NamedCurve]) -> list[Block]:
        items = checked.reading.items
        curves = [
            Assessed(Situation(name=name), self.source.kind, item.curve, series_style(index))
            for index, (name, item) in enumerate(zip(self._names(items), items[:MAX_SHOWN], strict=False))
        ]
        comparison = Comparison(self.source, curves)
        worst = max(curves, key=lambda assessed: assessed.figures.max_ratio)
        return [Figure(charts.fn_chart(comparison, worst)), results.figures_table(comparison)]

    def fields(self, checked: Checked[NamedCurve]) -> dict[str, forms.Field]:
        items = checked.reading.items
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

    def store(self, checked: Checked[NamedCurve], given: dict[str, Any]) -> None:
        upload, items = checked.upload, checked.reading.items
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
