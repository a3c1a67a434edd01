"""What a reader gives back. The upload pages and `grisk read` need nothing else."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Generic, TypeVar

T = TypeVar("T")
Bounds = tuple[float, float, float, float]

MAX_FILE_BYTES = 150_000_000


@dataclass(frozen=True)
class File:
    name: str  # as the user called it; empty for a paste
    content: bytes


@dataclass(frozen=True)
class Options:
    # The user's corrections, by the key of a Choice. One that is not among its options is passed over.
    answers: Mapping[str, str] = field(default_factory=dict)
    first_rows: int | None = None  # for a quick preview
    within: Bounds | None = None  # in RD; what lies outside is left out, and counted in a note
    progress: Callable[[float], None] = lambda share: None  # from 0 to 1; it may raise to cancel


@dataclass(frozen=True)
class Choice:
    """Something that the reader decided, or must be told: a layer, the role of a column, the decimal mark."""

    key: str
    label: str
    options: Sequence[tuple[str, str]]  # values with their labels; no value is empty
    value: str  # empty while it is an open question


@dataclass
class ReadResult(Generic[T]):
    """With a `problem` there are no items, but the choices and the sample are filled as far as reading came."""

    items: list[T] = field(default_factory=list)
    choices: list[Choice] = field(default_factory=list)
    head: list[str] = field(default_factory=list)  # the file's columns, and its first rows as short texts
    sample: list[list[str]] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)  # what was repaired, merged or left out
    is_partial: bool = False  # `first_rows` cut it short
    problem: str = ""  # the cause, with the row
