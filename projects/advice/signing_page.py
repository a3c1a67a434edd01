"""All that the signing page shows of a request, as plain data.

The page is drawn from this data alone and the signature stores it. So nothing can be shown that is not signed, and the
advice prints each name and description as it was signed.
"""

from dataclasses import asdict, replace
from typing import Any

from django.utils.translation import gettext as _

from projects.advice.sign_off import SignOff
from projects.common.blocks import Block, DefinitionList, Heading, Notice, Paragraph, Row, Table
from projects.common.charts import series_style
from projects.common.descriptions import describe_fields, in_each_language, in_this_language
from projects.common.quantities import METRES
from projects.common.verdicts import Verdict
from projects.dossiers.models import Situation
from projects.sources import results as source_results
from projects.sources.comparison import Assessed, Comparison
from projects.sources.models import Source, curve_from
from projects.studies import accident_pictures
from projects.studies.source_results import SourceResult
from projects.surroundings import results as population

# A page holds the `source`, its `curves`, under `sections` the blocks in each language, and under `scene` what the
# pictures of the accidents are drawn from.
Page = dict[str, Any]


def _situations(result: SourceResult) -> list[Situation]:
    return [result.context.baseline, result.context.plan, *([result.decided] if result.decided.is_alternative else [])]


def _comparison(result: SourceResult) -> Comparison:
    curves = [assessed for assessed in result.comparison.curves if assessed.situation in _situations(result)]
    return replace(result.comparison, curves=curves)


def _request(sign_off: SignOff) -> list[Block]:
    result, project = sign_off.result, sign_off.source.project
    finding = result.project_map.screening(result.decided).finding_for(result.source)
    distance = METRES.write(round(finding.distance)) if finding and finding.distance is not None else ""
    pairs = [
        *describe_fields(project, "name", "municipality", "decision", "regime"),
        *([(_("The decision"), project.description)] if project.description else []),
        (_("Risk source"), result.source.name),
        *sign_off.describe_source()[1:],
        *([(_("Distance from the source to the plan"), distance)] if distance else []),
        *((str(situation), situation.description) for situation in _situations(result) if situation.description),
        *([(_("Situation chosen"), str(result.decided))] if result.decided.is_alternative else []),
        *(sign_off.review.describe() if sign_off.review else []),
    ]
    return [DefinitionList(pairs), *(result.verdict(situation) for situation in _situations(result)[1:])]


def sections(sign_off: SignOff) -> list[list[Block]]:
    """The request comes first. The other sections are its working."""
    result, comparison = sign_off.result, _comparison(sign_off.result)
    figures: list[Block] = [source_results.figures_table(comparison)] if comparison.curves else []
    parts = [_request(sign_off), figures]
    for study in result.studies:
        if study.method.is_signed_for:
            shown = replace(study, context=replace(study.context, situations=_situations(result)))
            # The verdict of a method that counts already stands with the request.
            verdict = [] if study in result.studies_behind(result.decided) else [shown.verdict()]
            heading = Heading(str(study.method.name), 3)
            parts.append([heading, *shown.for_comparison(), *verdict, DefinitionList(shown.describe())])
    parts.append(population.totals(result.source.project, _situations(result)))
    return [[block.as_notice() if isinstance(block, Verdict) else block for block in part] for part in parts if part]


def take(sign_off: SignOff) -> Page:
    pairs = ((assessed.situation, assessed.curve) for assessed in _comparison(sign_off.result).curves)
    result = sign_off.result
    scene = accident_pictures.scene_of(result, result.decided).model_dump()
    if scene["accidents"]:
        scene["accidents"] = in_each_language(
            lambda: [accident.model_dump() for accident in accident_pictures.accidents_of(result, result.decided)]
        )
    return {
        **({"scene": scene} if scene["accidents"] else {}),
        "source": {name: getattr(sign_off.source, name) for name in ("name", "type", "orientation")},
        "curves": [
            {"kind": situation.kind, "name": situation.name, "shape": curve.shape.value, "points": curve.points}
            for situation, curve in pairs
        ],
        "sections": in_each_language(lambda: [[asdict(block) for block in section] for section in sections(sign_off)]),
    }


def _block(stored: dict[str, Any]) -> Block:
    values = {name: value for name, value in stored.items() if name != "type"}
    match stored["type"]:
        case "facts":
            return DefinitionList([(label, text) for label, text in stored["rows"]])
        case "table":
            return Table(**values | {"rows": [Row(**row) for row in stored["rows"]]})
    kinds: dict[str, Any] = {"heading": Heading, "notice": Notice, "paragraph": Paragraph}
    return kinds[stored["type"]](**values)


def stored_sections(page: Page) -> list[list[Block]]:
    return [[_block(block) for block in section] for section in in_this_language(page["sections"])]


def accidents(page: Page, level: int = 3) -> list[Block]:
    if not (stored := page.get("scene")):
        return []
    scene = accident_pictures.Scene(**stored | {"accidents": in_this_language(stored["accidents"])})
    return accident_pictures.section(scene, level)


def blocks(page: Page) -> list[Block]:
    source, curves = Source(**page["source"]), []
    for index, stored in enumerate(page["curves"]):
        situation = Situation(kind=stored["kind"], name=stored["name"])
        curve = curve_from(stored["shape"], stored["points"])
        curves.append(Assessed(situation, source.kind, curve, series_style(index)))
    charts = source_results.figures(Comparison(source, curves), curves[-1]) if curves else []
    request, *working = stored_sections(page)
    return [*request, *charts, *accidents(page), *(block for section in working for block in section)]


def lines(page: Page) -> list[str]:
    """Return the page as text, without its charts."""
    texts = []
    for block in (block for section in (*stored_sections(page), accidents(page)) for block in section):
        match block:
            case DefinitionList():
                texts += [f"{label}: {text}" for label, text in block.rows]
            case Table():
                texts += [block.caption, " | ".join(block.head), *(" | ".join(row.cells) for row in block.rows)]
            case Notice():
                texts.append(f"{block.title} {block.text}".strip())
            case Heading() | Paragraph():
                texts.append(block.text)
    return texts
