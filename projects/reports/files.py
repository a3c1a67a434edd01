"""The files of a report."""

from collections.abc import Iterator, Mapping
from dataclasses import replace

from projects.common.blocks import Block
from projects.dossiers.models import Project
from projects.reports import document, excel, pdf
from projects.reports.chapters import blocks_of
from projects.reports.data import ReportData
from projects.reports.document import Document, Draw, Version
from projects.reports.models import Edition, Format


def render(tree: Document, file_format: str) -> bytes:
    from projects.reports import word  # It imports python-docx, which is slow to load.

    return {Format.PDF: pdf, Format.DOCX: word, Format.XLSX: excel}[Format(file_format)].render(tree)


def draft_file(data: ReportData, edition: str, file_format: str) -> bytes:
    """The spreadsheet holds the tables of the full report, whatever the edition."""
    edition = Edition.FULL if file_format == Format.XLSX else edition
    return render(document.build(data.project, blocks_of(data, edition), edition=edition), file_format)


def final_files(
    project: Project, editions: Mapping[Edition, list[Block]], full: Document, version: Version, draw: Draw
) -> Iterator[tuple[Edition, Format, bytes]]:
    """All files are made when the version is finalised, so that no later release can make them differently."""
    version = replace(version, checksum=full["checksum"])
    for edition, blocks in editions.items():
        tree = full
        if edition != Edition.FULL:
            tree = document.stamped(document.build(project, blocks, version, edition, draw), version.checksum)
        for file_format in Format:
            if edition == Edition.FULL or file_format != Format.XLSX:
                yield edition, file_format, render(tree, file_format)
