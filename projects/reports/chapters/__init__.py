"""The chapters of the justification, in their order."""

from projects.common.blocks import Block
from projects.reports.case import Case
from projects.reports.chapters import appendices, findings, law, summary
from projects.reports.models import Edition, OptionalChapter

# Each with the setting that can leave it out.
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
    (law.law, None),
    (findings.reasoning, None),
    (appendices.curves, OptionalChapter.CURVES),
    (appendices.settings, None),
    (appendices.methods, OptionalChapter.METHODS),
)


def blocks_of(case: Case, edition: str = Edition.FULL) -> list[Block]:
    if edition == Edition.SUMMARY:
        return summary.summary(case, alone=True)
    if edition == Edition.ADVICE:
        return findings.advice(case, alone=True)
    return [block for chapter, key in CHAPTERS if key not in case.settings.left_out for block in chapter(case)]
