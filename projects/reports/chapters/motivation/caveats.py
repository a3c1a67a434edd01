"""What is unknown or estimated. A gap or a statement stands in full, and any other kind of caveat once."""

from collections.abc import Iterator

from django.utils.translation import gettext as _

from projects.common.blocks import Block, Bullets
from projects.common.verdicts import Caveat
from projects.common.wording import joined
from projects.reports.chapters import appendices
from projects.reports.chapters.motivation.prose import Prose
from projects.reports.chapters.motivation.wording import names, paragraph
from projects.reports.data import ReportData

IN_FULL_UP_TO = 2  # So many wordings of one kind are printed before the rest is left to the annex.
# The prose on these topics names the same objects, whatever the planner writes.
_IN_THE_PROSE = {"pr_limit": "pr_breach", "pr_standard": "pr_standard", "pipeline_strip": "pipeline_strip"}


def _wording(caveat: Caveat) -> str:
    if not caveat.reason:
        return caveat.text
    statement = _("The municipality states: %(claim)s Its reason: %(reason)s")
    return f"{caveat.text} {statement % {'claim': caveat.claim, 'reason': caveat.reason}}"


def _of_one_kind(sources: dict[str, list[str]], is_gap: bool, has_several: bool) -> Iterator[str]:
    wordings = list(sources)
    shown = wordings if is_gap or len(wordings) <= IN_FULL_UP_TO else wordings[:1]
    rest = [name for wording in wordings[len(shown) :] for name in sources[wording]]
    for wording in shown:
        line = (
            f"{wording} " + _("This concerns %(sources)s.") % {"sources": names(sources[wording], 2)}
            if has_several
            else wording
        )
        if rest:
            line += " " + _("The annex has a like caveat for %(sources)s.") % {"sources": names(rest, 2)}
        yield line


def _lines(prose: Prose) -> list[str]:
    """Those that block come first, and then the statements."""
    told = [kind for kind, topic in _IN_THE_PROSE.items() if topic in prose.items]
    kinds: dict[tuple[bool, bool, str], dict[str, list[str]]] = {}
    for result in prose.results:
        for caveat in (caveat for caveat in result.verdict().caveats if caveat.kind not in told):
            sources = kinds.setdefault((caveat.is_blocking, caveat.is_gap, caveat.kind), {})
            sources.setdefault(_wording(caveat), []).append(result.source.name)
    ordered = sorted(kinds, key=lambda kind: kind[:2], reverse=True)
    return [line for kind in ordered for line in _of_one_kind(kinds[kind], kind[1], len(prose.results) > 1)]


def _unconfirmed(data: ReportData) -> str:
    if not (values := appendices.matter_most(data)):
        return ""
    text = _("Of the unconfirmed values that the annex lists, the outcome rests on %(values)s.")
    return text % {"values": joined(values)}


def caveats(data: ReportData, prose: Prose) -> list[Block]:
    lines = _lines(prose)
    return [*([Bullets(lines)] if lines else []), *paragraph(_unconfirmed(data))]
