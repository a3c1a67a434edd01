"""What a reader needs to check the figures: the curves, the region's settings and the methods."""

from django.utils.text import capfirst
from django.utils.translation import gettext as _
from django.utils.translation import pgettext

from projects.common.blocks import Block, DefinitionList, Heading, Paragraph, Row, Table
from projects.common.descriptions import describe_fields
from projects.common.references import Reference
from projects.reports import used_values
from projects.reports.data import ReportData
from projects.sources import results
from projects.sources.models import FnCurve

_PUBLICATIONS = {
    "mal": "DHV, Provincie Noord-Brabant. Mal Groepsrisico, eindrapport fase 2. 2009.",
    "vijgen": "Vijgen. Indicator hoogte groepsrisico. Notitie 21097444, 2010.",
    "ale": (
        "Ale, Laheij, Uijt de Haag. Handrekenmethode voor het groepsrisico bij Externe Veiligheid. RIVM 610066004, "
        "1996."
    ),
}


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


def unconfirmed(data: ReportData) -> list[Reference]:
    """Return the unconfirmed values that the project uses."""
    return [value for value in used_values.used_values(data) if not value.confirmed]


def matter_most(data: ReportData) -> list[str]:
    """Name the unconfirmed values that bear on the verdicts, as phrases that can stand in the middle of a sentence."""
    counted = [study for result in data.results for study in result.studies_behind(data.decided)]
    of_methods = [value for study in counted for value in study.references()]
    # A method that reads the map rests on the key figures, and the curve of a risk analysis does not.
    reads_map = any(study.data.map for study in counted)
    keys = {value.key for value in of_methods if not value.confirmed}
    is_tested = any(source.scenarios for source in data.assessments)
    of_advice = {value.key for value in used_values.of_advice(data) if not value.confirmed}
    rates = used_values.of_mkba(data)
    bears = {
        _("the distances of the zones"): any(
            not value.confirmed for value in used_values.of_zones(data) if value.value
        ),
        _("the reach of a pipeline fire"): any(value.key == "pipe_lethality" for value in unconfirmed(data)),
        _("the key figures for the number of people"): "dwelling_persons" in keys
        or (reads_map and any(not value.confirmed for value in used_values.of_population(data))),
        _("the chances and effects of the accidents"): keys & {"rail_accidents", "road_accidents", "fire_effects"},
        _("the chance of a fire near the tanker"): "lpg_table_2b" in keys,
        _("the effect of the tanker's coating"): "lpg_coating" in keys,
        _("the classes of self-reliance"): is_tested and of_advice & {"z_classes", "care_along_route"},
        _("the contour for vulnerable infrastructure"): "special_contour" in of_advice,
        _("the discount rate"): data.weighing
        and data.weighing.has_result
        and any(rate.value == data.weighing.result.discount_percent for rate in rates),
    }
    return [name for name, does_bear in bears.items() if does_bear]


def _unconfirmed_table(data: ReportData) -> list[Block]:
    region = data.project.region
    rows = [
        Row([str(value.name), value.shown, capfirst(str(value.source)), region.where_to_check(value)])
        for value in unconfirmed(data)
    ]
    if not rows:
        return []
    text = _("The results rest on the values below, which have not been checked in their original source.")
    head = [_("What"), _("Value"), pgettext("of a figure", "Source"), _("Where to check it")]
    table = Table(_("Values that are still to be checked"), head, rows, numeric=False)
    return [Heading(_("Unconfirmed values used"), 1), Paragraph(text), table]


def _threshold_settings(data: ReportData) -> list[Block]:
    """The advice gives the wording of each class that was chosen, so no list of all classes follows."""
    if not data.assessments:
        return []
    region = data.project.region
    used = {f"offset_{name.value}" for sign_off in data.sign_offs for name in sign_off.scenario_types}
    names = [name for name in region.THRESHOLD_FIELDS if name in used or not name.startswith("offset_")]
    return [
        Heading(_("Region settings used"), 1),
        Paragraph(_("These are the settings of safety region %(region)s.") % {"region": region}),
        DefinitionList(describe_fields(region, *names)),
    ]


def settings(data: ReportData) -> list[Block]:
    return [*_threshold_settings(data), *_unconfirmed_table(data)]


def _mkba(numbers: dict[str, int]) -> list[Block]:
    text = _(
        "The MKBA follows the Mal [%(mal)s], bijlagen 2 and 4. Investments and land fall on the base date, yearly "
        "amounts at the end of each year, and the residual value at the end of the horizon. The balance sums "
        "their present values against the baseline. The cost per death avoided is grisk's addition."
    )
    return [Heading("MKBA"), Paragraph(text % numbers)]


def _fn_curve(numbers: dict[str, int]) -> list[Block]:
    curve = _(
        "An FN curve gives the yearly frequency F of an accident with N or more deaths. The orientation value "
        "holds from 10 deaths: 10⁻³/N² per year for an establishment, and 10⁻²/N² per kilometre per year for "
        "transport. A line is straight between its points on logarithmic axes; steps take the F of the first "
        "point at or above N. grisk does not check the risk analysis behind a curve that is entered."
    )
    indicator = _(
        "The indicator [%(vijgen)s] is half the area under F ÷ orientation value, over log N, from 10 deaths until F "
        "falls below 10⁻⁹. That publication covers establishments only; for transport grisk divides the area "
        "by 2.5, so that the orientation value again gives 1. The expected deaths per year (PLL) are the sum "
        "of F over all N from 1 [%(ale)s]."
    )
    return [Heading(_("FN curve and orientation value")), Paragraph(curve), Paragraph(indicator % numbers)]


def _threshold(numbers: dict[str, int]) -> list[Block]:
    text = _(
        "This is the formula of the Mal [%(mal)s], bijlage 1. Z, B, IC and BC are the fire service's scores, a1 to "
        "a4 the region's weights and a5 its slope. The offset a0 is −5 for a BLEVE or a toxic gas cloud and "
        "is set by the region for fires; for transport it is one higher. An MKBA is advised if the curve "
        "exceeds this line at 10 deaths or more, if an accident can take more lives than the group size, or "
        "in a special situation."
    )
    formula = "log F = a0 + ½ · (a1·Z + a2·B + a3·IC + a4·BC) − a5 · log N"
    return [Heading(_("Threshold")), Paragraph(formula, "formula"), Paragraph(text % numbers)]


def methods(data: ReportData) -> list[Block]:
    """Explain and cite only what the project uses."""
    has_curves = any(result.comparison.curves for result in data.results)
    used = dict.fromkeys(study.method for study in data.studies)
    cited = [*(["mal"] if data.assessments else []), *(["vijgen", "ale"] if has_curves else [])]
    numbers = {key: number for number, key in enumerate(cited, 1)}
    publications = dict.fromkeys([*(_PUBLICATIONS[key] for key in cited), *(method.publication for method in used)])
    if not publications:
        return []
    explained = [method for method in used if method.appendix_text]
    return [
        Heading(_("Methods and sources"), 1),
        *(_fn_curve(numbers) if has_curves else []),
        *(block for method in explained for block in (Heading(str(method.name)), Paragraph(str(method.appendix_text)))),
        *(_threshold(numbers) if data.assessments else []),
        *(_mkba(numbers) if data.weighing and data.weighing.has_result else []),
        Heading(_("Publications")),
        Paragraph("\n".join(f"[{number}] {title}" for number, title in enumerate(publications, 1))),
    ]
