"""A page may tell its user what to do and what is unconfirmed. A report does neither, though it has the same blocks."""

from collections.abc import Iterable
from dataclasses import replace

from projects.common.blocks import Block, Bullets, DefinitionList, Heading, Notice, Paragraph, Table


class OnScreen(str):
    """This text is for the pages. A report prints `paper` in its place, which is nothing unless it is given.

    It can be any whole text of a block: a paragraph, a line, a value or a cell. Only `joined` keeps it in a longer one.
    """

    paper: str

    def __new__(cls, text: object, paper: object = "") -> "OnScreen":
        marked = super().__new__(cls, text)
        marked.paper = str(paper)
        return marked


def printed(text: str) -> str:
    return text.paper if isinstance(text, OnScreen) else text


def joined(texts: Iterable[str], separator: str = " ") -> OnScreen:
    texts = list(texts)
    return OnScreen(separator.join(filter(None, texts)), separator.join(filter(None, map(printed, texts))))


def _printed_block(block: Block) -> Block | None:
    match block:
        case Paragraph() | Heading():
            return replace(block, text=printed(block.text)) if printed(block.text) else None
        case Notice():
            notice = replace(block, text=printed(block.text), title=printed(block.title))
            return notice if notice.text or notice.title else None
        case Bullets():
            return Bullets(lines) if (lines := list(filter(None, map(printed, block.lines)))) else None
        case DefinitionList():
            rows = [(label, printed(text)) for label, text in block.rows if printed(text) or not text]
            return DefinitionList(rows) if rows else None
        case Table():
            return replace(block, rows=[replace(row, cells=list(map(printed, row.cells))) for row in block.rows])
    return block


def on_paper(blocks: Iterable[Block]) -> list[Block]:
    """Leave out what is for the screen alone, and each heading that then has nothing under it."""
    backwards: list[Block] = []
    kept = [block for block in map(_printed_block, blocks) if block is not None]
    for block in reversed(kept):
        following = backwards[-1] if backwards else Heading("", 1)
        if not (isinstance(block, Heading) and isinstance(following, Heading) and following.level <= block.level):
            backwards.append(block)
    return backwards[::-1]
