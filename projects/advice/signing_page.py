"""All that the signing page shows of a request, as plain data.

The page is drawn from this data alone and the signature stores it. So nothing can be shown that is not signed, and the
advice prints each name and description as it was signed.
"""

from collections.abc import Callable
from dataclasses import asdict, dataclass, replace
from typing import Any

import numpy as np
from django.utils.translation import gettext as _

from projects.advice import scenery
from projects.advice.sign_off import SignOff
from projects.common import formats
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
from projects.surroundings import screening_results, self_reliance

# A page holds the `source`, its `curves`, under `sections` the blocks in each language, and under `scene` what the
# pictures of the accidents are drawn from. Newer pages also hold the request in `brief`, the map's `suggestion` for Z,
# and the `site` for the map.
Page = dict[str, Any]


def _situations(result: SourceResult) -> list[Situation]:
    return [result.context.baseline, result.context.plan, *([result.decided] if result.decided.is_alternative else [])]


def _comparison(result: SourceResult) -> Comparison:
    curves = [assessed for assessed in result.comparison.curves if assessed.situation in _situations(result)]
    return replace(result.comparison, curves=curves)


def _distance(result: SourceResult) -> str:
    finding = result.project_map.screening(result.decided).finding_for(result.source)
    return METRES.write(round(finding.distance)) if finding and finding.distance is not None else ""


def _brief(sign_off: SignOff) -> list[Block]:
    """Say what is planned and what is asked, with all that the planner wrote."""
    result, source = sign_off.result, sign_off.source
    new = result.project_map.new_objects
    new, added = new.where(new.exist_in(result.decided)), ""
    if new:
        persons = _("%(day)s persons by day, %(night)s at night")
        persons %= {"day": formats.fixed(np.nansum(new.day)), "night": formats.fixed(np.nansum(new.night))}
        added = f"{screening_results.named(new)}\n" + (_("Persons unknown") if new.is_unknown.any() else persons)
    pairs = [
        (_("The decision"), source.project.description),
        (_("Situation chosen"), str(result.decided) if result.decided.is_alternative else ""),
        (_("The plan"), "\n".join(filter(None, [result.decided.description, added]))),
        (str(source.source_type.label), "\n".join(filter(None, [source.description, source.no_curve_reason]))),
        (_("Distance to the source"), _distance(result)),
        *(sign_off.review.describe() if sign_off.review else []),
    ]
    return [DefinitionList([(label, text) for label, text in pairs if text])]


def _request(sign_off: SignOff) -> list[Block]:
    result, project = sign_off.result, sign_off.source.project
    distance = _distance(result)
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


def _stored(make: Callable[[], list[Block]]) -> dict[str, Any]:
    return in_each_language(lambda: [asdict(block) for block in make()])


def take(sign_off: SignOff) -> Page:
    pairs = ((assessed.situation, assessed.curve) for assessed in _comparison(sign_off.result).curves)
    result = sign_off.result
    scene = accident_pictures.scene_of(result, result.decided).model_dump()
    if scene["accidents"]:
        scene["accidents"] = in_each_language(
            lambda: [accident.model_dump() for accident in accident_pictures.accidents_of(result, result.decided)]
        )
    is_complete = result.project_map.is_complete_around(result.source)
    return {
        "brief": _stored(lambda: _brief(sign_off)),
        "suggestion": _stored(lambda: self_reliance.suggestion(result.source, is_complete)),
        "site": scenery.site_of(result),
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


def _part(page: Page, name: str) -> list[Block]:
    return [_block(block) for block in in_this_language(page[name])] if name in page else []


def _scene(page: Page) -> accident_pictures.Scene:
    if not (stored := page.get("scene")):
        return accident_pictures.Scene()
    return accident_pictures.Scene(**stored | {"accidents": in_this_language(stored["accidents"])})


def accidents(page: Page, level: int = 3) -> list[Block]:
    return accident_pictures.section(_scene(page), level)


def _charts(page: Page) -> list[Block]:
    source, curves = Source(**page["source"]), []
    for index, stored in enumerate(page["curves"]):
        situation = Situation(kind=stored["kind"], name=stored["name"])
        curve = curve_from(stored["shape"], stored["points"])
        curves.append(Assessed(situation, source.kind, curve, series_style(index)))
    return source_results.figures(Comparison(source, curves), curves[-1]) if curves else []


@dataclass(frozen=True)
class Layout:
    request: list[Block]  # These are always in view.
    suggestion: list[Block]  # These stand with the score Z.
    working: list[Block]  # These may be folded.


def layout(page: Page) -> Layout:
    """Every notice is in view, so that no caveat is folded away."""
    (facts, *verdicts), *sections = stored_sections(page)
    brief = _part(page, "brief")
    worst, others = scenery.pictures(_scene(page), page.get("site"))
    request = [*(brief or [facts]), *verdicts]
    for section in sections:
        if notices := [block for block in section if isinstance(block, Notice)]:
            request += [*(block for block in section[:1] if isinstance(block, Heading)), *notices]
    working = [block for section in sections for block in section if not isinstance(block, Notice)]
    folded = [*([facts] if brief else []), *_charts(page), *working, *others]
    return Layout([*request, *worst], _part(page, "suggestion"), folded)


def blocks(page: Page) -> list[Block]:
    parts = layout(page)
    return [*parts.request, *parts.suggestion, *parts.working]


def lines(page: Page) -> list[str]:
    """Return the page as text, without its charts."""
    texts = []
    for block in blocks(page):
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
