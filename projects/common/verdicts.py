"""A verdict is a result with its caveats, which every page, file and API answer shows whole."""

from collections.abc import Iterable
from dataclasses import dataclass, field, replace

from django.utils.functional import cached_property
from django.utils.translation import gettext as _
from shapely.geometry.base import BaseGeometry

from projects.common.blocks import Notice
from projects.common.descriptions import checksum


@dataclass(frozen=True)
class Caveat:
    """A caveat is something that is unknown, estimated or untested in a result."""

    kind: str
    text: str  # A report prints this, so it does not address the reader.
    remedy: str = ""  # What the planner can do. Only the pages show it.
    remedy_url: str = ""
    is_gap: bool = False  # A gap blocks the verdict until it is filled or a statement lifts it.
    claim: str = ""  # What the planner may state to lift the gap. Without one, no statement can.
    # A statement is about these figures. They hold no words or ids, so a statement survives a copy.
    figures: object = None
    area: BaseGeometry | None = None  # Where the gap lies, if it lies on the map.
    reason: str = ""  # The reason that the planner gave with the statement.
    statement_url: str = ""

    @cached_property
    def key(self) -> str:
        """A statement is stored under this key, so it stops holding when the figures change."""
        return f"{self.kind}-{checksum(self.figures)[:10]}"

    @property
    def is_blocking(self) -> bool:
        return self.is_gap and not self.reason

    @property
    def statement(self) -> str:
        if not self.reason:
            return ""
        return _("The planner states: %(claim)s Reason: %(reason)s") % {"claim": self.claim, "reason": self.reason}

    def __str__(self) -> str:
        return f"{self.text} {self.statement}".strip()

    def about(self, name: object) -> "Caveat":
        """Give the caveat with the name of its source, for a verdict on several sources."""
        return replace(self, text=f"{name}: {self.text}")


@dataclass(frozen=True)
class Verdict(Notice):
    caveats: tuple[Caveat, ...] = ()
    type: str = field(default="verdict", init=False)

    @classmethod
    def of(cls, finding: Notice | None, caveats: Iterable[Caveat]) -> "Verdict":
        """A blocking caveat withholds a reassuring finding. An alarming one is still told."""
        ordered = tuple(sorted(caveats, key=lambda caveat: (not caveat.is_blocking, not caveat.is_gap)))
        if finding and not any(caveat.is_blocking for caveat in ordered):
            return cls.beside(finding, ordered)
        text = ""
        if finding and finding.tone == "warning":
            text = _("With what is known so far: %(finding)s") % {"finding": f"{finding.title} {finding.text}".strip()}
        return cls(text, "warning", _("There is no verdict yet."), ordered)

    @classmethod
    def beside(cls, finding: Notice, caveats: Iterable[Caveat]) -> "Verdict":
        """Add caveats to a finding that already says what they block. Only one without caveats is shown in green."""
        caveats = tuple(caveats)
        return cls(finding.text, "info" if caveats and finding.tone == "good" else finding.tone, finding.title, caveats)

    @classmethod
    def from_notice(cls, notice: Notice) -> "Verdict":
        """Undo `as_notice`, so that a page lists the caveats of a verdict that was stored as text."""
        text, *lines = f"\n{notice.text}".split("\n" + _("Caveat: %(caveat)s") % {"caveat": ""})
        return cls(text[1:], notice.tone, notice.title, tuple(Caveat("stored", line) for line in lines))

    @property
    def is_blocked(self) -> bool:
        return any(caveat.is_blocking for caveat in self.caveats)

    @property
    def caveat_lines(self) -> list[str]:
        return [_("Caveat: %(caveat)s") % {"caveat": caveat} for caveat in self.caveats]

    def __str__(self) -> str:
        return " ".join(filter(None, [self.title, self.text, *self.caveat_lines]))

    def as_notice(self) -> Notice:
        """Give the verdict for paper, which has no links to the remedies."""
        return Notice("\n".join(filter(None, [self.text, *self.caveat_lines])), self.tone, self.title)


def distinct(caveats: Iterable[Caveat]) -> list[Caveat]:
    by_key: dict[str, Caveat] = {}
    for caveat in caveats:
        by_key.setdefault(caveat.key, caveat)
    return list(by_key.values())
