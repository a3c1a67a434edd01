"""A large version is stored in pieces before it is finalised, since others wait for each transaction on SQLite."""

import json
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from datetime import timedelta

from django.db import DatabaseError, InterfaceError
from django.utils import timezone

from projects.reports.models import Bundle, Piece, Report, ReportFile

MOST_BYTES_AT_ONCE = 8_000_000
PIECE_BYTES = 1_000_000
PAUSE_SECONDS = 0.05
ABANDONED_AFTER = timedelta(hours=1)

Contents = dict[str, bytes]  # The key is the name of the pieces.


def take_out(report: Report, files: list[ReportFile]) -> Contents:
    """Empty the unsaved rows of a large version, and give what they held. A small version stays as it is."""
    contents = {Piece.DOCUMENT: json.dumps(report.document).encode()}
    contents |= {file.piece_name: bytes(file.content) for file in files}
    if sum(map(len, contents.values())) <= MOST_BYTES_AT_ONCE:
        return {}
    report.document = {"title": report.document["title"]}  # The downloads are named after it.
    for file in files:
        file.content = b""
    return contents


@contextmanager
def stored(project_id: int, contents: Contents) -> Iterator[Bundle | None]:
    """Give a bundle, which the block must give to a report. What a killed process left earlier is removed."""
    unused = Bundle.objects.filter(reports=None)
    for abandoned in unused.filter(started__lt=timezone.now() - ABANDONED_AFTER):
        abandoned.delete()
    if not contents:
        yield None
        return
    bundle = Bundle.objects.create(project_id=project_id)
    try:
        for name, content in contents.items():
            for start in range(0, len(content), PIECE_BYTES):
                bundle.pieces.create(name=name, content=content[start : start + PIECE_BYTES])
                time.sleep(PAUSE_SECONDS)
        yield bundle
    except Exception:
        with suppress(DatabaseError, InterfaceError):  # It is then removed as abandoned.
            unused.filter(pk=bundle.pk).delete()
        raise
