"""What a reader needs to check the figures: the curves, the region's settings and the methods."""

from django.utils.translation import gettext as _

from projects.advice.models import SPECIAL_UNCONFIRMED
from projects.common.blocks import Block, Bullets, DefinitionList, Heading, Paragraph
from projects.regions.vocabulary import FACTORS, Z_CLASSES_UNCONFIRMED
from projects.reports.data import ReportData
from projects.sources import results
from projects.sources.models import FnCurve
from projects.surroundings import results as population
from projects.surroundings import screening_results

# The texts below cite these by their number.
_PUBLICATIONS = (
    "DHV, Provincie Noord-Brabant. Mal Groepsrisico, eindrapport fase 2. 2009.",
    "Vijgen. Indicator hoogte groepsrisico. Notitie 21097444, 2010.",
    "Ale, Laheij, Uijt de Haag. Handrekenmethode voor het groepsrisico bij Externe Veiligheid. RIVM 610066004, 1996.",
)


def curves(data: ReportData) -> list[Block]:
    blocks: list[Block] = []
    for comparison in (result.comparison for result in data.results):
        blocks += [Heading(comparison.source.name)] if comparison.curves else []
        for assessed in comparison.curves:
            entry = comparison.source.entry_for(assessed.situation) or FnCurve(origin=FnCurve.Origin.PLAN, shape="")
            blocks += [Heading(assessed.name, 3), DefinitionList(entry.describe_origin())]
            if entry.points:
                blocks.append(results.points_table(assessed, None if entry.origin in FnCurve.GIVEN else 20))
    return [Heading(_("The FN curves used"), 1), *blocks] if blocks else []


def settings(data: ReportData) -> list[Block]:
    region = data.project.region
    unconfirmed = [] if region.z_classes_confirmed else [str(Z_CLASSES_UNCONFIRMED)]
    unconfirmed.append(str(SPECIAL_UNCONFIRMED))
    unconfirmed += map(str, data.weighing.unconfirmed() if data.weighing else [])
    unconfirmed += [line for study in data.studies for line in study.unconfirmed()]
    used = list(population.figures_used(data.project)) if data.has_map else []
    used += screening_results.references(data.screening) if data.screening else []
    unconfirmed += [str(reference) for reference in used if not reference.confirmed]
    return [
        Heading(_("Region settings used"), 1),
        Paragraph(_("These are the settings of safety region %(region)s.") % {"region": region}),
        Heading(_("Weights and threshold line")),
        DefinitionList(region.describe_threshold()),
        Heading(_("Classes of the scores")),
        DefinitionList([pair for factor in FACTORS for pair in region.describe_class(factor)]),
        Heading(_("Unconfirmed values used")),
        Bullets(list(dict.fromkeys(unconfirmed))),
    ]


def _mkba() -> list[Block]:
    text = _(
        "The MKBA follows the Mal [1], bijlagen 2 and 4. Investments and land fall on the base date, yearly "
        "amounts at the end of each year, and the residual value at the end of the horizon. The balance sums "
        "their present values against the baseline. The cost per death avoided is grisk's addition."
    )
    return [Heading("MKBA"), Paragraph(text)]


def methods(data: ReportData) -> list[Block]:
    used = dict.fromkeys(study.method for study in data.studies)
    publications = dict.fromkeys([*_PUBLICATIONS, *(method.publication for method in used)])
    explained = [method for method in used if method.appendix_text]
    return [
        Heading(_("Methods and sources"), 1),
        Heading(_("FN curve and orientation value")),
        Paragraph(
            _(
                "An FN curve gives the yearly frequency F of an accident with N or more deaths. The orientation value "
                "holds from 10 deaths: 10⁻³/N² per year for an establishment, and 10⁻²/N² per kilometre per year for "
                "transport. A line is straight between its points on logarithmic axes; steps take the F of the first "
                "point at or above N. grisk does not check the risk analysis behind a curve that is entered."
            )
        ),
        Paragraph(
            _(
                "The indicator [2] is half the area under F ÷ orientation value, over log N, from 10 deaths until F "
                "falls below 10⁻⁹. That publication covers establishments only; for transport grisk divides the area "
                "by 2.5, so that the orientation value again gives 1. The expected deaths per year (PLL) are the sum "
                "of F over all N from 1 [3]."
            )
        ),
        *(block for method in explained for block in (Heading(str(method.name)), Paragraph(str(method.appendix_text)))),
        Heading(_("Threshold")),
        Paragraph("log F = a0 + ½ · (a1·Z + a2·B + a3·IC + a4·BC) − a5 · log N", "formula"),
        Paragraph(
            _(
                "This is the formula of the Mal [1], bijlage 1. Z, B, IC and BC are the fire service's scores, a1 to "
                "a4 the region's weights and a5 its slope. The offset a0 is −5 for a BLEVE or a toxic gas cloud and "
                "is set by the region for fires; for transport it is one higher. An MKBA is advised if the curve "
                "exceeds this line at 10 deaths or more, if an accident can take more lives than the group size, or "
                "in a special situation."
            )
        ),
        *(_mkba() if data.weighing and data.weighing.has_result else []),
        Heading(_("Publications")),
        Paragraph("\n".join(f"[{number}] {title}" for number, title in enumerate(publications, 1))),
    ]
