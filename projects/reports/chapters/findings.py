"""The chapters that follow the route: decision, sources, advice, threshold, MKBA and reasoning."""

from dataclasses import replace

from django.utils.translation import gettext as _

from projects.advice import results as advice_results
from projects.advice import signing_page, threshold_results
from projects.common.blocks import Block, Bullets, Facts, Figure, Heading, MapFigure, Notice, Paragraph, Table
from projects.common.maps import Map
from projects.common.maps.paper import frame
from projects.dossiers.models import Situation
from projects.mkba import results as mkba_results
from projects.mkba.catalogue.entries import national
from projects.mkba.catalogue.vocabulary import MODEL_WRITTEN, NO_LEGAL_ADVICE
from projects.reports.case import Case
from projects.reports.models import OptionalChapter
from projects.room import mapping
from projects.room import results as room_results
from projects.sources.models import ORIENTATION_VALUES
from projects.studies.source_results import zones_details, zones_verdict
from projects.studies.spatial.method import Spatial
from projects.surroundings import layers
from projects.surroundings import results as population


def _explanation(case: Case, situation: Situation) -> str:
    effects = case.weighing.effects if case.weighing and case.weighing.has_result else []
    measures = [str(measure) for each in effects if each.situation == situation for measure in each.chosen_measures()]
    if situation.description or not measures:
        return situation.explanation
    return _("The project situation with: %(measures)s.") % {"measures": "; ".join(measures)}


def decision(case: Case) -> list[Block]:
    blocks: list[Block] = [
        Heading(_("The decision"), 1),
        Facts(case.project.facts()),
        Heading(_("Situations compared")),
        Facts([(str(each), _explanation(case, each)) for each in case.situations]),
    ]
    if left_out := "; ".join(str(OptionalChapter(key).label) for key in case.settings.left_out):
        blocks.append(Paragraph(_("Left out of this report: %(chapters)s.") % {"chapters": left_out}, "small"))
    return blocks


def surroundings(case: Case) -> list[Block]:
    if not case.has_map:
        return []
    project, screening = case.project, case.screening
    situation = screening.situation if screening else case.situations[1]
    view = layers.base_map(project, _("Map: %(situation)s") % {"situation": situation})
    blocks: list[Block] = [Heading(_("The plan and its surroundings"), 1)]
    if screening and screening.has_plan:
        blocks += [
            Paragraph(_("Do the risk sources matter for this plan?"), "lead"),
            zones_verdict(case.project_map, case.results, case.decided),
        ]
    blocks.append(MapFigure(layers.with_people_on_paper(view, project, situation, frame(view))))
    return [
        *blocks,
        *(zones_details(case.project_map, case.results, case.decided) if screening else []),
        *population.account(project),
    ]


def sources(case: Case) -> list[Block]:
    blocks: list[Block] = [Heading(_("Risk sources and group risk"), 1)]
    for standing in case.standings:
        source, result = standing.source, standing.result
        facts = dict(standing.source_facts()[1:]) | {_("Orientation value"): str(ORIENTATION_VALUES[source.kind])}
        blocks += [Heading(source.name), Facts(list(facts.items())), result.verdict(), *result.details()]
    return blocks if case.standings else [*blocks, Paragraph(_("There are no risk sources yet."))]


def _on_paper(case: Case, blocks: list[Block], situation: Situation | None = None) -> list[Block]:
    """A map on screen fetches its buildings. On paper it must hold them."""

    def complete(view: Map) -> MapFigure:
        drawn = replace(view, layers=[layer for layer in view.layers if layer.shapes], more_url="")
        return MapFigure(layers.with_people_on_paper(drawn, case.project, situation or case.situations[1], frame(view)))

    return [complete(block.map) if isinstance(block, MapFigure) else block for block in blocks]


def room(case: Case) -> list[Block]:
    if not any(each.method.key == Spatial.key for each in case.studies):
        return []
    found = mapping.current(case.project)
    situation = found[1].scenes[0].situation if found else case.decided
    blocks = _on_paper(case, room_results.room_blocks(*found), situation) if found else []
    blocks += room_results.together(case.results, situation)
    return [Heading(_("Room to build"), 1), *blocks] if blocks else []


def _in_words(block: Block) -> object:
    """A stored curve is rounded, so its chart is known by its words and not by its points."""
    return (block.chart.title, block.chart.alt) if isinstance(block, Figure) else block


def studies(case: Case) -> list[Block]:
    """A chapter for each method at each source, without the charts and tables that the source already has."""
    blocks: list[Block] = []
    for each in case.studies:
        own = next(x for x in case.results if x.source == each.setting.source)
        shown = [_in_words(block) for block in own.details() if isinstance(block, Figure | Table)]
        result = [block for block in each.result() if _in_words(block) not in shown]
        blocks += [
            Heading(f"{each.method.name}: {each.setting.source}", 1),
            *each.for_comparison(),
            *_on_paper(case, result),
        ]
        if others := each.other_outcomes():
            blocks += [Heading(_("Alternatives")), Facts(others)]
        blocks += [Heading(_("Input")), Facts(each.facts()), Paragraph(each.method.publication, "small")]
    return blocks


def _deleted_sources(case: Case) -> list[Block]:
    blocks: list[Block] = []
    for source in case.deleted_sources:
        text = _("This source was deleted from the project after advice was asked, so it counts in no result.")
        if source.is_imported:
            text += " " + _("These lines came with a copy or an import, and no signature here stands behind them.")
        title = advice_results.outcome_sentence(source.outcome) if source.outcome else ""
        heading = _("%(source)s (deleted)") % {"source": source}
        blocks += [Heading(heading), Notice(text, "warning", title), Facts(source.facts())]
    return blocks


def advice(case: Case, alone: bool = False) -> list[Block]:
    """Alone it holds all that the fire service saw, since the other chapters are not there."""
    blocks: list[Block] = [Heading(_("Advice of the fire service"), 1)]
    for standing in case.standings:
        blocks.append(Heading(standing.source.name))
        if standing.is_signed:
            blocks += advice_results.signed_advice(standing, level=3)
            blocks += [Heading(_("What was signed for"), 3), *advice_results.as_signed(standing, whole=alone)]
            verdict = standing.result.verdict()
            if alone and verdict.as_notice() not in blocks:
                blocks += [Heading(_("The group risk as it stands now"), 3), verdict]
        else:
            blocks.append(Notice(str(standing.state.label), "warning", _("There is no signed advice.")))
            blocks += signing_page.sections(standing)[0] if alone or standing.review else []
    blocks += [] if case.standings else [Paragraph(_("There are no risk sources yet."))]
    return [*blocks, *_deleted_sources(case)]


def _closed() -> Paragraph:
    return Paragraph(_("This chapter follows when the fire service has signed for every risk source."))


def threshold(case: Case) -> list[Block]:
    result = threshold_results.threshold_result(case.assessments) if case.assessments else [_closed()]
    return [Heading(_("Threshold"), 1), *result]


def mkba(case: Case) -> list[Block]:
    blocks: list[Block] = [Heading(_("Costs and benefits (MKBA)"), 1)]
    weighing = case.weighing
    if not weighing:
        return [*blocks, _closed()]
    if weighing.decision:
        blocks.append(Facts(weighing.decision.facts()))
    if not (weighing.is_made and weighing.analysis):
        return [*blocks, Bullets(weighing.missing())]
    blocks += [Heading(_("Result")), *mkba_results.result(weighing)]
    blocks += [Heading(_("Starting points")), Facts(weighing.analysis.facts())]
    if measures := list(case.project.measures.prefetch_related("sources")):
        blocks.append(Heading(_("Measures")))
        blocks += [block for each in measures for block in (Heading(each.name, 3), Facts(each.facts()[1:]))]
        if any(each.catalogue_key in national() for each in measures):
            blocks.append(
                Paragraph(
                    " ".join(
                        [_("Some of these come from grisk's catalogue."), str(MODEL_WRITTEN), str(NO_LEGAL_ADVICE)]
                    ),
                    "small",
                )
            )
    if entered := [(str(each), facts) for each in weighing.effects if (facts := each.facts())]:
        blocks.append(Heading(_("Effects in each situation")))
        blocks += [block for name, facts in entered for block in (Heading(name, 3), Facts(facts))]
    return blocks


def reasoning(case: Case) -> list[Block]:
    own, unwritten = case.justification, _("Not written yet.")
    blocks: list[Block] = [
        Heading(_("Reasoning and conclusion"), 1),
        Heading(_("Reasoning")),
        Paragraph(own.reasoning or unwritten),
        Heading(_("Conclusion")),
    ]
    if own.chosen:
        blocks.append(Facts([(_("Situation chosen"), str(own.chosen))]))
    if case.assessments and case.decided.is_alternative:
        blocks.append(Paragraph(advice_results.cover_of_alternative(case.standings), "small"))
    return [*blocks, Paragraph(own.conclusion or unwritten)]
