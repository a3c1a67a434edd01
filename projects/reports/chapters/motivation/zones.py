"""The risk sources, their zones on the map, and the tests that the law sets."""

from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from projects.common.blocks import Block
from projects.common.quantities import METRES
from projects.dossiers.models import Project
from projects.law.zones import AreaKind
from projects.nearby.record import search_sentences
from projects.reports.chapters import findings
from projects.reports.chapters.motivation.prose import Prose
from projects.reports.chapters.motivation.wording import names, paragraph
from projects.reports.data import ReportData
from projects.sources.models import Source
from projects.studies.legal_test import law_asks
from projects.surroundings import screening_results
from projects.surroundings.screening import Screening


def _whereabouts(data: ReportData, source: Source, is_alone: bool) -> str:
    finding = data.screening.finding_for(source) if data.screening else None
    if not finding or finding.distance is None:
        return ""
    if finding.distance < 1:
        return _("The plan borders on %(source)s, or covers it.") % {"source": source}
    shown = {"source": source, "distance": METRES.write(round(finding.distance))}
    if is_alone:
        return _("At its nearest, the plan lies %(distance)s from it.") % shown
    return _("At its nearest, the plan lies %(distance)s from %(source)s.") % shown


def sources(data: ReportData, prose: Prose) -> list[Block]:
    count, leading = len(prose.results), [result.source for result in prose.leading]
    if not count:
        assessed = _("No risk source has been assessed yet.")
    elif prose.is_narrowed:
        assessed = _(
            "The municipality has assessed %(count)s risk sources. The text below is about the gravest, %(sources)s. "
            "The table under the height of the group risk gives the others too, and the annex treats each in full."
        )
    else:
        assessed = ngettext(
            "The municipality has assessed one risk source: %(sources)s.",
            "The municipality has assessed two risk sources: %(sources)s.",
            count,
        )
    assessed %= {"count": count, "sources": names(leading)}
    places = [_whereabouts(data, source, is_alone=count == 1) for source in leading]
    return paragraph(*search_sentences(data.project), assessed, *places)


def _limits(prose: Prose) -> list[Block]:
    limit = _(
        "Article 5.7 of the Bkl sets a limit for vulnerable and very vulnerable buildings and for vulnerable sites: a "
        "yearly chance of death of one in a million (PR 10⁻⁶)."
    )
    standard = _("For buildings and sites of limited vulnerability, that is a standard value (article 5.11).")
    strip = _("Article 5.19 restricts building in the belemmeringengebied along a pipeline.")
    norms = {"pr_limit": limit, "pr_breach": limit, "pr_standard": standard, "pipeline_strip": strip}
    is_doubtful = any(caveat.kind == "former_lpg_distance" for row in prose.results for caveat in row.verdict().caveats)
    doubt = _("The distance to an LPG station is subject to a caveat, which follows below.") if is_doubtful else ""
    return [*(block for topic, norm in norms.items() for block in prose.take(topic, norm)), *paragraph(doubt)]


def _outside_the_contour(screening: Screening | None) -> str:
    """The old law's articles on the group risk ask nothing on the PR, so no prose tells this."""
    if not (screening and screening.is_old_law and screening.has_plan):
        return ""
    known = [finding for finding in screening.findings if AreaKind.PR_6 in finding.hazard.zones]
    outside = [finding.hazard.name for finding in known if not finding.touches(AreaKind.PR_5, AreaKind.PR_6)]
    return (
        _("The plan lies outside the PR 10⁻⁶ contour of %(sources)s.") % {"sources": names(outside)} if outside else ""
    )


def _asked(data: ReportData) -> list[str]:
    asked = law_asks(data.project_map, data.decided) if data.screening else []
    if data.project.regime == Project.Regime.OLD_LAW:
        return [*asked, *(article.scope for article, sources in data.checklist.articles if sources)]
    return asked or [
        _("Inside an aandachtsgebied, the decision must take account of the group risk (article 5.15 of the Bkl).")
    ]


def zones(data: ReportData, prose: Prose) -> list[Block]:
    """The map is that of the annex, so the two cannot differ and it is drawn once."""
    if not prose.results:
        return []
    screening = prose.narrowed.screening
    places = screening_results.places(screening) if screening else []
    blocks = paragraph(*places, _outside_the_contour(screening), *_asked(data))
    blocks += [findings.plan_map(data)] if data.has_map else []
    return [*blocks, *_limits(prose)]


def voorschriftengebied(data: ReportData, prose: Prose) -> list[Block]:
    """Where the plan lies in no fire or explosion area, the text on the aandachtsgebieden says so already."""
    item = prose.items.get("voorschriftengebied")
    blocks = prose.take("voorschriftengebied")
    return blocks if item and (data.designations or item.answer or not item.draft.suffices) else []
