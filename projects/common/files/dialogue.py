"""A reader offers its user choices, leaves notes, and may refuse the file."""

import unicodedata
from collections.abc import Callable, Iterable, Sequence
from typing import Any, TypeVar

from django.utils.translation import gettext as _

from projects.common import formats
from projects.common.files.results import Choice, Incomplete, Options, ReadResult

T = TypeVar("T")
NONE = "none"
_LISTED = 8


class Refusal(Exception):
    """The file cannot be read as it is. The message is for the user.

    A form's field has no choices to offer. So where the message asks for one, `in_a_field` says what to type instead.
    """

    def __init__(self, message: str, row: int | None = None, in_a_field: str = "") -> None:
        self.row, self.in_a_field = row, in_a_field or message
        super().__init__(message if row is None else _("Row %(row)s: %(message)s") % {"row": row, "message": message})


def short(value: object, length: int = 60) -> str:
    text = f"{value:.15g}" if isinstance(value, float) else " ".join(str(value)[: 4 * length].split())
    if "\0" in text or not text.isascii():  # No database stores NUL or half a character.
        text = unicodedata.normalize("NFC", text.replace("\0", "").encode(errors="replace").decode())
    return text if len(text) <= length else text[: length - 1] + "…"


def listed(values: Sequence[object]) -> str:
    return ", ".join(map(short, values[:_LISTED])) + (", …" if len(values) > _LISTED else "")


class Dialogue:
    def __init__(self, options: Options) -> None:
        self.options = options
        self.result: ReadResult[Any] = ReadResult()

    def choose(self, key: str, label: object, options: Iterable[tuple[str, object]], guess: str = "") -> str:
        """Give the user's answer, or else the guess. With neither the question is open, and the caller must refuse."""
        labels = {value: str(text) for value, text in options}
        answer = self.options.answers.get(key, "")
        value = answer if answer in labels else guess
        self.result.choices.append(Choice(key, str(label), list(labels.items()), value))
        return value

    def ask(self, key: str, label: object, options: Iterable[tuple[str, object]], problem: Refusal) -> str:
        if value := self.choose(key, label, options):
            return value
        raise problem

    def column(self, key: str, label: object, head: Sequence[str], guess: int | None) -> int | None:
        options = [*((name, name) for name in head), (NONE, _("None"))]
        value = self.choose(key, label, options, NONE if guess is None else head[guess])
        return None if value == NONE else head.index(value)

    def layer(self, key: str, names: Sequence[str], options: Iterable[tuple[str, object]] = ()) -> str:
        """Ask which layer to read, because of several layers none is the obvious one."""
        if len(names) == 1:
            return names[0]
        problem = Refusal(_("The file has several layers: %(names)s. Choose one.") % {"names": listed(names)})
        return self.ask(key, _("Layer"), options or [(name, short(name)) for name in names], problem)

    def ask_to_leave_out(self, label: object, problem: Refusal) -> None:
        """Refuse the file, unless the user agrees to leave out what has no place."""
        options = [("skip", _("Leave them out")), ("refuse", _("Do not read the file"))]
        if self.ask("unplaced", label, options, problem) != "skip":
            raise problem

    def note(self, text: str) -> None:
        if text not in self.result.notes:
            self.result.notes.append(text)

    def note_rows(self, what: str, rows: Sequence[int]) -> None:
        if len(rows):
            values = {"what": what, "count": formats.fixed(len(rows)), "rows": listed(rows)}
            self.note(_("%(what)s: %(count)s (row %(rows)s).") % values)

    def note_incomplete(self, held: int, total: int | None) -> None:
        self.result.incomplete = Incomplete(held, total)
        self.note(incomplete_in_words(self.result.incomplete))


def incomplete_in_words(incomplete: Incomplete) -> str:
    if incomplete.total is None:
        return _("The download is incomplete: it says that there are more objects than it holds.")
    counts = {"held": formats.fixed(incomplete.held), "total": formats.fixed(incomplete.total)}
    return _("The download is incomplete: it holds %(held)s of %(total)s objects.") % counts


def run_reader(read: Callable[[Dialogue], list[T]], options: Options) -> ReadResult[T]:
    dialogue = Dialogue(options)
    options.progress(0.0)
    try:
        dialogue.result.items = read(dialogue)
    except Refusal as refusal:
        dialogue.result.problem = str(refusal)
    else:
        options.progress(1.0)
    return dialogue.result
