"""The measures and the voorschriftengebieden, with what the municipality has chosen for each."""

from django.utils.text import capfirst
from django.utils.translation import gettext as _

from projects.common import formats
from projects.common.blocks import Block, DefinitionList, Heading, Paragraph
from projects.common.descriptions import yes_no
from projects.measures.results import DRAFT_RULE, MeasureChoice
from projects.reports import stock_phrases
from projects.reports.data import ReportData
from projects.reports.designations import ChosenDesignation


def _measure(measure: MeasureChoice) -> list[Block]:
    decisions = {
        True: _("The municipality takes this measure."),
        False: _("The municipality does not take this measure."),
        None: _("The municipality has not decided on this measure."),
    }
    pairs = [(_("Choice"), decisions[measure.is_taken]), (_("Advised by the fire service"), yes_no(measure.is_advised))]
    if measure.is_taken:
        pairs += [(_("Effect"), measure.effect), (_("How it is secured"), measure.securing)]
        pairs.append((_("Draft rule"), measure.rule))
    else:
        pairs.append((_("Reason"), stock_phrases.translated(measure.reason)))
    return [Heading(str(measure), 3), DefinitionList([(label, text) for label, text in pairs if text])]


def _designation(designation: ChosenDesignation) -> list[Block]:
    if designation.is_national:
        choice = _("It holds by national rule.")
    else:
        choice = str(designation.choice.label) if designation.choice else _("No choice has been made.")
    areas = [
        (_("Part of the plan in the aandachtsgebied"), designation.area),
        (_("Part where the designation is mandatory"), designation.mandatory_area),
        (_("Part that is designated"), designation.geometry),
    ]
    pairs = [
        (_("Choice"), choice),
        *([(_("Reason"), designation.reason)] if designation.reason else []),
        *((label, f"{formats.fixed(shape.area)} m²") for label, shape in areas if shape.area),
    ]
    return [Heading(capfirst(designation.name), 3), DefinitionList(pairs)]


def choices(data: ReportData) -> list[Block]:
    shown = [measure for measure in data.measures if measure.is_taken or measure in data.measures_to_answer]
    measures = [] if data.is_abandoned else shown
    blocks: list[Block] = []
    if measures:
        blocks += [Heading(_("Measures")), *(block for measure in measures for block in _measure(measure))]
    if any(measure.is_taken and measure.rule for measure in measures):
        blocks.append(Paragraph(str(DRAFT_RULE), "small"))
    if data.designations:
        blocks.append(Heading(_("Voorschriftengebieden")))
        blocks += [block for designation in data.designations for block in _designation(designation)]
    return [Heading(_("The municipality's choices"), 1), *blocks] if blocks else []
