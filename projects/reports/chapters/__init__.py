"""The chapters of the justification, in their order."""

from projects.common.blocks import Block
from projects.reports.chapters import appendices, choices, findings, law, summary
from projects.reports.chapters.motivation import motivation
from projects.reports.data import ReportData
from projects.reports.models import Edition, OptionalChapter
from projects.surroundings.population import everyone

# Each chapter comes with the setting that can leave it out.
CHAPTERS = (
    (summary.summary, None),
    (findings.decision, None),
    (findings.surroundings, None),
    (findings.sources, None),
    (findings.studies, OptionalChapter.STUDIES),
    (findings.advice, None),
    (findings.threshold, None),
    (findings.room, OptionalChapter.ROOM),
    (findings.mkba, None),
    (choices.choices, None),
    (law.law, None),
    (findings.reasoning, None),
    (appendices.curves, OptionalChapter.CURVES),
    (appendices.settings, None),
    (appendices.methods, OptionalChapter.METHODS),
)


def blocks_of(data: ReportData, edition: str = Edition.FULL) -> list[Block]:
    if data.has_map and edition != Edition.SUMMARY:
        everyone(data.project)  # Each source has its maps, which then need no query.
    if edition == Edition.MOTIVATION:
        return motivation(data)
    if edition == Edition.SUMMARY:
        return summary.summary(data, alone=True)
    if edition == Edition.ADVICE:
        return findings.advice(data, alone=True)
    return [block for chapter, key in CHAPTERS if key not in data.settings.left_out for block in chapter(data)]
