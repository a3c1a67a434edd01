"""What is unknown or estimated. A gap or a statement stands in full, and any other kind of caveat once."""

from collections.abc import Iterator

from django.utils.translation import gettext as _

from projects.common.verdicts import Caveat
from projects.reports.chapters.motivation.wording import enumeration, quoted
from projects.reports.data import ReportData

IN_FULL_UP_TO = 2  # So many wordings of one kind are printed before the rest is left to the annex.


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
        names = enumeration(sources[wording], 2)
        line = f"{wording} " + _("This concerns %(sources)s.") % {"sources": names} if has_several else wording
        if rest:
            line += " " + _("The annex has a like caveat for %(sources)s.") % {"sources": enumeration(rest, 2)}
        yield line


def caveat_lines(data: ReportData) -> list[str]:
    """Those that block come first, and then the statements."""
    kinds: dict[tuple[bool, bool, str], dict[str, list[str]]] = {}
    for result in data.worst_first:
        for caveat in result.verdict().caveats:
            sources = kinds.setdefault((caveat.is_blocking, caveat.is_gap, caveat.kind), {})
            sources.setdefault(_wording(caveat), []).append(quoted(result.source))
    ordered = sorted(kinds, key=lambda kind: kind[:2], reverse=True)
    return [line for kind in ordered for line in _of_one_kind(kinds[kind], kind[1], len(data.results) > 1)]
