"""The motivation: at most five pages in the municipality's voice, with the full report as its annex.

It uses headings, paragraphs, lists and figures alone, so that the Word file can be pasted into a toelichting.
"""

from django.utils.translation import gettext as _

from projects.common.blocks import Block, Heading, Paragraph
from projects.reports.chapters.motivation import advice, caveats, measures, plan, risk, threshold, zones
from projects.reports.chapters.motivation.prose import Prose
from projects.reports.data import ReportData


def _own_words(text: str) -> list[Block]:
    return [Paragraph(text or _("Not written yet."))]


def motivation(data: ReportData) -> list[Block]:
    prose = Prose(data)
    chapters = [
        (_("The plan and the risk sources"), [*plan.plan(data), *zones.sources(data, prose)]),
        (_("The zones and what the law asks"), zones.zones(data, prose)),
        (_("What one accident would do"), risk.accidents(data, prose)),
        (_("The height of the group risk"), risk.height(data, prose)),
        (_("Threshold and MKBA"), threshold.threshold(data)),
        (_("The advice and the response to it"), advice.advice(data, prose)),
        (_("The voorschriftengebied"), zones.voorschriftengebied(data, prose)),
        (_("Measures"), [*measures.measures(prose), *prose.take_rest()]),
        (_("Caveats"), caveats.caveats(data, prose)),
        (_("Reasoning"), _own_words(data.justification.reasoning)),
        (_("Conclusion"), _own_words(data.justification.conclusion)),
    ]
    return [block for title, blocks in chapters if blocks for block in (Heading(title, 1), *blocks)]
