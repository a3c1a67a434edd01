"""A reader takes and gives these types. The upload pages and `grisk read` need nothing else."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Generic, TypeVar

T = TypeVar("T")
Bounds = tuple[float, float, float, float]

MAX_FILE_BYTES = 150_000_000


@dataclass(frozen=True)
class File:
    name: str  # The user gave it this name. A paste has none.
    content: bytes


@dataclass(frozen=True)
class Options:
    # These are the user's corrections, by the key of a Choice. One that is not among its options is passed over.
    answers: Mapping[str, str] = field(default_factory=dict)
    first_rows: int | None = None
    within: Bounds | None = None  # These bounds are in RD. What lies outside is left out, and counted in a note.
    progress: Callable[[float], None] = lambda share: None  # It takes 0 to 1, and may raise to cancel.


@dataclass(frozen=True)
class Choice:
    """The reader decides or asks such things as the layer, the role of a column and the decimal mark."""

    key: str
    label: str
    options: Sequence[tuple[str, str]]  # Each is a value, never empty, with its label.
    value: str  # It is empty while it is an open question.


@dataclass(frozen=True)
class Incomplete:
    """A download says that it holds only a part of what was asked for."""

    held: int
    total: int | None  # Some services only say that there is more.


@dataclass
class ReadResult(Generic[T]):
    """With a `problem` there are no items, but the choices and the sample are filled as far as reading came."""

    items: list[T] = field(default_factory=list)
    choices: list[Choice] = field(default_factory=list)
    head: list[str] = field(default_factory=list)  # These are the file's columns, which `sample` fills.
    sample: list[list[str]] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)  # They say what was repaired, merged or left out.
    is_partial: bool = False  # It is set when `first_rows` cut the reading short.
    incomplete: Incomplete | None = None
    problem: str = ""  # It names the cause, with the row.

    @property
    def choices_by_key(self) -> dict[str, Choice]:
        """A choice that was made twice counts as it was made last."""
        return {choice.key: choice for choice in self.choices}
