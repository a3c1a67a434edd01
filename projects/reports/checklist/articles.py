"""Which articles hold for a project, and for which of its sources."""

from dataclasses import replace
from typing import NamedTuple

from django.utils.translation import gettext as _

from projects.advice.models import Outcome
from projects.common.wording import source_names
from projects.dossiers.models import Project
from projects.law import bkl
from projects.law.articles import Article, Part
from projects.law.old_law import DECREES, Decree
from projects.reports.project_data import ProjectData
from projects.sources.models import Source
from projects.surroundings.screening import short_justification


class ApplicableArticle(NamedTuple):
    article: Article
    sources: list[Source]


def near_sources(data: ProjectData, sources: list[Source]) -> list[Source]:
    """Return the sources that do not lie beyond the reach of their decree."""
    findings = data.screening.findings if data.screening else []
    distances = {finding.hazard.source: finding.distance for finding in findings}
    return [source for source in sources if not source.source_type.decree.is_beyond_reach(distances.get(source))]


def _applicable(article: Article, sources: list[Source]) -> ApplicableArticle:
    if without_rules := [source.name for source in sources if not source.source_type.has_rules]:
        text = _(
            "grisk holds no rules for the type of %(sources)s. That this list is followed there is grisk's choice."
        )
        article = replace(article, scope=article.scope + " " + text % {"sources": source_names(without_rules)})
    return ApplicableArticle(article, sources)


def _under_decree(data: ProjectData, decree: Decree, sources: list[Source]) -> ApplicableArticle:
    """One answer covers all sources of an article, so each of them must allow the short cut."""
    near = near_sources(data, sources)
    results = [result for result in data.results if result.source in near]
    is_short = near and all(
        not result.is_blocked() and short_justification(result.source, data.decided) for result in results
    )
    short_cut = decree.short_cut.topic if decree.short_cut and is_short else ""
    return _applicable(decree.article(data.project.decision, short_cut, bool(near)), sources)


def _statutes(data: ProjectData) -> list[ApplicableArticle]:
    sources = [result.source for result in data.results]
    if data.project.regime == Project.Regime.OMGEVINGSWET:
        findings = data.screening.findings if data.screening else []
        is_breached = any(len(finding.over_the_limit) or len(finding.barred_from_risk_area) for finding in findings)
        has_strip = any(finding.hazard.strip for finding in findings)
        spared = [number for number in ("5.2", "5.15") if findings and all(row.is_spared(number) for row in findings)]
        return [_applicable(bkl.article(data.project.decision, is_breached, has_strip, spared), sources)]
    by_decree = [(decree, [source for source in sources if source.source_type.decree is decree]) for decree in DECREES]
    return [_under_decree(data, decree, covered) for decree, covered in by_decree if covered]


def _response_to_advice(data: ProjectData) -> list[ApplicableArticle]:
    """The advice on a source that was deleted counts too."""
    outcomes = {advice.outcome for advice in data.sign_offs} | {source.outcome for source in data.deleted_sources}
    topics = {Outcome.AGAINST: "departure", Outcome.CONDITIONS: "conditions"}
    parts = [Part(str(outcome.label), topic) for outcome, topic in topics.items() if outcome in outcomes]
    parts += [Part(_("Measures"), "advised_measures")] if data.measures_to_answer else []
    if not parts or data.is_abandoned:
        return []
    scope = _("Departing from the fire service's advice needs a reason. It is grisk that asks for this.")
    return [ApplicableArticle(Article(_("Advice:"), _("The response to the advice"), scope, parts), [])]


def articles_of(data: ProjectData) -> list[ApplicableArticle]:
    return [*_statutes(data), *_response_to_advice(data)]
