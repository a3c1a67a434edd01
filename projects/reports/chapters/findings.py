"""The chapters that follow the workflow: decision, sources, advice, threshold, MKBA and reasoning."""

from dataclasses import replace
from typing import cast

from django.utils.translation import gettext as _

from projects.advice import results as advice_results
from projects.advice import signing_page, threshold_results
from projects.advice.sign_off import SignOff
from projects.common.blocks import Block, Bullets, DefinitionList, Figure, Heading, MapFigure, Notice, Paragraph, Table
from projects.common.maps import Map
from projects.common.maps.paper import frame
from projects.dossiers.models import Situation
from projects.mkba import results as mkba_results
from projects.mkba.catalogue.entries import national
from projects.mkba.catalogue.vocabulary import MODEL_WRITTEN, NO_LEGAL_ADVICE
from projects.reports.data import ReportData
from projects.reports.models import OptionalChapter
from projects.room import mapping
from projects.room import results as room_results
from projects.sources.models import ORIENTATION_VALUES
from projects.studies import accident_pictures
from projects.studies.source_results import zones_details, zones_verdict
from projects.studies.spatial.inputs import SpatialInput
from projects.studies.spatial.method import Spatial
from projects.studies.spatial.run_input import read_results, run_input_of
from projects.surroundings import layers
from projects.surroundings import results as population


def _explanation(data: ReportData, situation: Situation) -> str:
    measures = data.measure_names(situation)
    if situation.description or not measures:
        return situation.explanation
    return _("The project situation with: %(measures)s.") % {"measures": "; ".join(measures)}


def decision(data: ReportData) -> list[Block]:
    blocks: list[Block] = [
        Heading(_("The decision"), 1),
        Paragraph(_("This report is the annex to the motivation. It holds the input, the working and the advice.")),
        DefinitionList(data.project.describe()),
        Heading(_("Situations compared")),
        DefinitionList([(str(situation), _explanation(data, situation)) for situation in data.situations]),
    ]
    if left_out := "; ".join(str(OptionalChapter(key).label) for key in data.settings.left_out):
        blocks.append(Paragraph(_("Left out of this report: %(chapters)s.") % {"chapters": left_out}, "small"))
    return blocks


def plan_map(data: ReportData) -> MapFigure:
    situation = data.screening.situation if data.screening else data.project.plan
    view = layers.base_map(data.project, _("Map: %(situation)s") % {"situation": situation})
    return MapFigure(layers.with_people_on_paper(view, data.project, situation, frame(view)))


def surroundings(data: ReportData) -> list[Block]:
    if not data.has_map:
        return []
    project, screening = data.project, data.screening
    blocks: list[Block] = [Heading(_("The plan and its surroundings"), 1)]
    if screening and screening.has_plan:
        blocks += [
            Paragraph(_("Do the risk sources matter for this plan?"), "lead"),
            zones_verdict(data.project_map, data.results, data.decided),
        ]
    blocks.append(plan_map(data))
    return [
        *blocks,
        *(zones_details(data.project_map, data.results, data.decided) if screening else []),
        *population.account(project),
    ]


def sources(data: ReportData) -> list[Block]:
    blocks: list[Block] = [Heading(_("Risk sources and group risk"), 1)]
    for sign_off in data.sign_offs:
        source, result = sign_off.source, sign_off.result
        pairs = dict(sign_off.describe_source()[1:]) | {_("Orientation value"): str(ORIENTATION_VALUES[source.kind])}
        blocks += [Heading(source.name), DefinitionList(list(pairs.items())), result.verdict(), *result.details()]
        pictures = accident_pictures.section(accident_pictures.scene_of(result, data.decided), level=3)
        # On paper the maps come after all sentences, so that two of them fit on a page.
        blocks += sorted(pictures, key=lambda block: isinstance(block, MapFigure))
    return blocks if data.sign_offs else []


def _with_buildings(data: ReportData, blocks: list[Block], situation: Situation | None = None) -> list[Block]:
    """A map on screen fetches its buildings. On paper it must hold them."""

    def complete(view: Map) -> MapFigure:
        drawn = replace(view, layers=[layer for layer in view.layers if layer.shapes], more_url="")
        return MapFigure(layers.with_people_on_paper(drawn, data.project, situation or data.project.plan, frame(view)))

    return [complete(block.map) if isinstance(block, MapFigure) else block for block in blocks]


def room(data: ReportData) -> list[Block]:
    if not any(study.method.key == Spatial.key for study in data.studies):
        return []
    room_map = mapping.current(data.project)
    situation = room_map[1].scenes[0].situation if room_map else data.decided
    blocks = _with_buildings(data, room_results.room_blocks(*room_map), situation) if room_map else []
    blocks += room_results.together(data.results, situation)
    return [Heading(_("Room to build"), 1), *blocks] if blocks else []


def _in_words(block: Block) -> object:
    """A stored curve is rounded, so its chart is known by its words and not by its points."""
    return (block.chart.title, block.chart.alt) if isinstance(block, Figure) else block


def _without_row(block: Block, text: str) -> Block:
    return DefinitionList([row for row in block.rows if row[1] != text]) if isinstance(block, DefinitionList) else block


def studies(data: ReportData) -> list[Block]:
    """Give a chapter for each method at each source, without the verdict and figures that the source already has."""
    blocks: list[Block] = []
    on_the_map = [study for study in data.studies if study.method.key == Spatial.key]
    runnable = [study for study in on_the_map if not study.verdict().is_blocked]
    read_results([run_input_of(study.context, cast(SpatialInput, study.data), data.project.plan) for study in runnable])
    for study in data.studies:
        of_source = next(result for result in data.results if result.source == study.context.source)
        shown = [_in_words(block) for block in of_source.details() if isinstance(block, Figure | Table)]
        shown.append(of_source.verdict())
        told = of_source.verdict().title
        result = [_without_row(block, told) for block in study.result() if _in_words(block) not in shown]
        blocks.append(Heading(f"{study.method.name}: {study.context.source}", 1))
        blocks += [*study.for_comparison(), *_with_buildings(data, result)]
        if others := [pair for pair in study.other_outcomes() if pair[1] != str(of_source.verdict())]:
            blocks += [Heading(_("Alternatives")), DefinitionList(others)]
        blocks += [Heading(_("Input")), DefinitionList(study.describe()), Paragraph(study.method.publication, "small")]
    return blocks


def _deleted_sources(data: ReportData) -> list[Block]:
    blocks: list[Block] = []
    for source in data.deleted_sources:
        text = _("This source was deleted from the project after advice was asked, so it counts in no result.")
        if source.is_imported:
            text += " " + _("These lines came with a copy or an import, and no signature here stands behind them.")
        title = advice_results.outcome_sentence(source.outcome) if source.outcome else ""
        heading = _("%(source)s (deleted)") % {"source": source}
        blocks += [Heading(heading), Notice(text, "warning", title), DefinitionList(source.describe())]
    return blocks


def _not_yet_told(data: ReportData, sign_off: SignOff, blocks: list[Block]) -> list[Block]:
    """Leave out the verdict and the facts that the earlier chapters give in the same words."""
    told = {*data.project.describe(), *sign_off.describe_source(), (_("Risk source"), sign_off.source.name)}
    told.add((_("The decision"), data.project.description))
    verdict = sign_off.result.verdict().as_notice()
    return [
        DefinitionList([row for row in block.rows if row not in told]) if isinstance(block, DefinitionList) else block
        for block in blocks
        if block != verdict
    ]


def advice(data: ReportData, alone: bool = False) -> list[Block]:
    """Printed alone, the advice holds all that the fire service saw, since the other chapters are not there."""
    blocks: list[Block] = [Heading(_("Advice of the fire service"), 1)]
    for sign_off in data.sign_offs:
        blocks.append(Heading(sign_off.source.name))
        if sign_off.is_signed:
            blocks += advice_results.signed_advice(sign_off, level=3)
            seen = advice_results.as_signed(sign_off, whole=alone)
            blocks.append(Heading(_("What was signed for"), 3))
            note = Paragraph(_("What reads the same in the earlier chapters is not repeated here."), "small")
            blocks += [] if alone else [note]
            blocks += seen if alone else _not_yet_told(data, sign_off, seen)
            verdict = sign_off.result.verdict()
            if alone and verdict.as_notice() not in blocks:
                blocks += [Heading(_("The group risk as it stands now"), 3), verdict]
        else:
            blocks.append(Notice(str(sign_off.state.label), "warning", _("There is no signed advice.")))
            request = signing_page.sections(sign_off)[0] if alone or sign_off.review else []
            blocks += request if alone else _not_yet_told(data, sign_off, request)
    blocks += [Paragraph(_("There are no risk sources yet."))] if alone and not data.sign_offs else []
    return [*blocks, *_deleted_sources(data)]


def threshold(data: ReportData) -> list[Block]:
    if not data.assessments:
        return []
    # Without a curve, the page shows the source's verdict, which stands in an earlier chapter here.
    told = [source.sign_off.result.verdict() for source in data.assessments if not source.scenarios]
    untested = Notice(_("Without an FN curve, the threshold cannot be tested."), "warning")
    result = threshold_results.threshold_result(data.assessments)
    return [Heading(_("Threshold"), 1), *(untested if block in told else block for block in result)]


def mkba(data: ReportData) -> list[Block]:
    blocks: list[Block] = [Heading(_("Costs and benefits (MKBA)"), 1)]
    weighing = data.weighing
    if not (weighing and weighing.decision):
        return []
    blocks.append(DefinitionList(weighing.decision.describe()))
    to_do = Bullets(weighing.missing())  # These lines tell the planner what to do, so a report leaves them out.
    if not (weighing.is_made and weighing.analysis):
        return [*blocks, *([Notice(_("The MKBA is not complete."), "warning")] if to_do.lines else [])]
    blocks += [Heading(_("Result")), *(block for block in mkba_results.result(weighing) if block != to_do)]
    blocks += [Heading(_("Starting points")), DefinitionList(weighing.analysis.describe())]
    if measures := list(data.project.measures.prefetch_related("sources")):
        blocks.append(Heading(_("Measures")))
        for measure in measures:
            blocks += [Heading(measure.name, 3), DefinitionList(measure.describe()[1:])]
        if any(measure.catalogue_key in national() for measure in measures):
            text = _("Some of these come from grisk's catalogue.")
            blocks.append(Paragraph(f"{text} {MODEL_WRITTEN} {NO_LEGAL_ADVICE}", "small"))
    if entered := [(str(effects), pairs) for effects in weighing.effects if (pairs := effects.describe())]:
        blocks.append(Heading(_("Effects in each situation")))
        blocks += [block for name, pairs in entered for block in (Heading(name, 3), DefinitionList(pairs))]
    return blocks


def reasoning(data: ReportData) -> list[Block]:
    justification, unwritten = data.justification, _("Not written yet.")
    if not (justification.reasoning or justification.conclusion or justification.chosen):
        return []
    blocks: list[Block] = [
        Heading(_("Reasoning and conclusion"), 1),
        Heading(_("Reasoning")),
        Paragraph(justification.reasoning or unwritten),
        Heading(_("Conclusion")),
    ]
    if justification.chosen:
        blocks.append(DefinitionList([(_("Situation chosen"), str(justification.chosen))]))
    if data.assessments and data.decided.is_alternative:
        blocks.append(Paragraph(advice_results.cover_of_alternative(data.sign_offs), "small"))
    return [*blocks, Paragraph(justification.conclusion or unwritten)]
