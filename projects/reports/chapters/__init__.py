"""The chapters of the justification, in their order."""

from projects.common.blocks import Block
from projects.reports.case import Case
from projects.reports.chapters import appendices, findings, summary

CHAPTERS = (
    summary.summary,
    findings.decision,
    findings.surroundings,
    findings.sources,
    findings.studies,
    findings.advice,
    findings.threshold,
    findings.room,
    findings.mkba,
    findings.reasoning,
    appendices.curves,
    appendices.settings,
    appendices.methods,
)


def blocks_of(case: Case) -> list[Block]:
    return [block for chapter in CHAPTERS for block in chapter(case)]
