from collections.abc import Iterable
from dataclasses import dataclass, field

from projects.common.wording import joined


@dataclass(frozen=True)
class Draft:
    sentences: list[str] = field(default_factory=list)
    suffices: bool = False  # If so, the sentences answer the topic by themselves.
    step: str = ""  # This is the URL name of the step that must fill it, where no words of the planner can.
    is_complete: bool = False  # If so, the sentences answer the topic once the planner takes the drafts over.
    binding: list[str] = field(default_factory=list)  # These follow the planner's words, which cannot undo them.
    caveats: list[str] = field(default_factory=list)  # A report prints these once, apart from the prose.

    @property
    def text(self) -> str:
        return " ".join(self.sentences)

    @property
    def needs_words(self) -> bool:
        """Only the planner can know the rest."""
        return not (self.suffices or self.step or self.is_complete)


def in_quotes(names: Iterable[object]) -> str:
    return joined(f"“{name}”" for name in names)


def closed(text: str) -> str:
    """End what somebody typed with a full stop, so that the next sentence can follow it."""
    text = text.strip()
    return text if text.endswith((".", "!", "?")) else f"{text}."
