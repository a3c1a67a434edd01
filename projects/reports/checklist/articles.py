"""Which articles hold for a project, and what each of them asks."""

from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

from django.utils.translation import gettext as _

from projects.advice.models import Outcome
from projects.dossiers.models import Project
from projects.sources.models import Source
from projects.surroundings.screening import BEVT_REACH, short_justification

if TYPE_CHECKING:
    from projects.reports.case import Case


@dataclass(frozen=True)
class Part:
    number: str  # as in "13, item h"
    topic: str
    short_cut: str = ""  # the topic whose reasons let the planner skip this part
    lapsed: str = ""  # why it does not apply


@dataclass(frozen=True)
class Article:
    law: str
    title: str
    scope: str
    sources: list[Source]
    parts: list[Part]


def _items(article: str, topics: str, short_cut: str = "", first: str = "a") -> list[Part]:
    """Lettered in the order of the topics."""
    text = _("%(article)s, item %(letter)s")
    return [
        Part(text % {"article": article, "letter": chr(ord(first) + index)}, topic, short_cut)
        for index, topic in enumerate(topics.split())
    ]


def _advice(article: str, paragraph: int) -> Part:
    return Part(_("%(article)s, paragraph %(number)s") % {"article": article, "number": paragraph}, "advice")


def _scope(case: "Case", rule: str, *covered: str) -> str:
    if case.project.decision in covered:
        return rule
    return rule + " " + _("That this list is followed for this kind of decision is grisk's choice.")


def _bkl(case: "Case", sources: list[Source]) -> Article:
    rule = _(
        "Inside an aandachtsgebied, an omgevingsplan takes account of the yearly chance that ten or more "
        "people die (article 5.15 of the Besluit kwaliteit leefomgeving). It also takes account of preventing, "
        "limiting and fighting fires and disasters, of people's means to reach safety, and of medical aid "
        "(article 5.2)."
    )
    scope = _scope(case, rule, Project.Decision.PLAN)
    is_breached = case.screening and any(len(each.over_the_limit) for each in case.screening.findings)
    parts = [
        *_items("5.2", "response self_rescue medical_aid"),
        Part("5.7", "pr_breach" if is_breached else "pr_limit"),
        Part("5.11", "pr_standard"),
        Part("5.14", "voorschriftengebied"),
        Part("5.15", "risk"),
        Part("5.15", "protection"),
    ]
    return Article("Bkl", "Besluit kwaliteit leefomgeving (Bkl)", _with_others(scope, sources), sources, parts)


def _with_others(scope: str, sources: list[Source]) -> str:
    if not (others := [each.name for each in sources if each.type == Source.Type.OTHER]):
        return scope
    text = _("grisk holds no rules for the type of %(sources)s. That this list is followed there is grisk's choice.")
    return scope + " " + text % {"sources": "; ".join(others)}


def _bevi(case: "Case", sources: list[Source]) -> Article:
    if case.project.decision == Project.Decision.PERMIT:
        number, topics = "12", "density risk future_measures response self_rescue"
        rule = _("For establishments, article 12 of the Bevi says what the justification of a permit holds.")
    else:
        number = "13"
        topics = "density risk operator_measures decision_measures permit_conditions alternatives future_measures"
        topics += " response self_rescue"
        rule = _("For establishments, article 13 of the Bevi says what the justification of a spatial decision holds.")
    scope = _with_others(_scope(case, rule, Project.Decision.PERMIT, Project.Decision.PLAN), sources)
    title = _("Bevi, article %(number)s") % {"number": number}
    return Article("Bevi", title, scope, sources, [*_items(number, topics), _advice(number, 3)])


def _short_cut(case: "Case", topic: str, sources: list[Source]) -> str:
    """One answer covers all sources of an article, so each of them must allow the short cut."""
    results = [result for result in case.results if result.source in sources]
    allowed = (not result.is_blocked() and short_justification(result.source, case.decided) for result in results)
    return topic if sources and all(allowed) else ""


def near_routes(case: "Case", routes: list[Source]) -> list[Source]:
    """A route whose distance the map cannot give counts as near."""
    findings = case.screening.findings if case.screening else []
    far = [each.hazard.source for each in findings if (each.distance or 0) > BEVT_REACH]
    return [each for each in routes if each not in far]


def _bevt(case: "Case", sources: list[Source]) -> Article:
    rule = _("For transport routes, articles 7 to 9 of the Bevt say what the justification holds.")
    rule += " " + _("Article 8 holds within 200 m of the route.")
    near = near_routes(case, sources)
    eight = _items("8", "density risk decision_measures alternatives", _short_cut(case, "short_route", near))
    if not near:
        eight = [replace(part, lapsed=_("Does not apply: the plan lies beyond 200 m")) for part in eight]
    parts = [*_items("7", "response self_rescue"), *eight, Part("9", "advice")]
    return Article("Bevt", _("Bevt, articles 7 to 9"), _scope(case, rule, Project.Decision.PLAN), sources, parts)


def _bevb(case: "Case", sources: list[Source]) -> Article:
    rule = _("For pipelines, article 12 of the Bevb says what the justification holds.")
    short_cut = _short_cut(case, "short_pipeline", sources)
    parts = [
        *_items("12", "density risk"),
        *_items("12", "operator_measures alternatives future_measures", short_cut, first="c"),
        *_items("12", "response self_rescue", first="f"),
        _advice("12", 2),
    ]
    return Article("Bevb", _("Bevb, article 12"), _scope(case, rule, Project.Decision.PLAN), sources, parts)


def _response_to_advice(case: "Case") -> list[Article]:
    """The advice on a source that was deleted counts too."""
    outcomes = {each.outcome for each in case.standings} | {each.outcome for each in case.deleted_sources}
    is_abandoned = case.justification.chosen == case.situations[0]
    topics = {Outcome.AGAINST: "departure", Outcome.CONDITIONS: "conditions"}
    parts = [Part(str(outcome.label), topic) for outcome, topic in topics.items() if outcome in outcomes]
    if not parts or is_abandoned:
        return []
    scope = _("Departing from the fire service's advice needs a reason. It is grisk that asks for this.")
    return [Article(_("Advice:"), _("The response to the advice"), scope, [], parts)]


def articles_of(case: "Case") -> list[Article]:
    return [*_statutes(case), *_response_to_advice(case)]


def _statutes(case: "Case") -> list[Article]:
    sources = [each.source for each in case.standings]
    if case.project.regime == Project.Regime.OMGEVINGSWET:
        return [_bkl(case, sources)]
    groups = (
        (_bevi, [each for each in sources if each.type not in Source.ROUTES]),
        (_bevt, [each for each in sources if each.type in Source.ROUTES and each.type != Source.Type.PIPELINE]),
        (_bevb, [each for each in sources if each.type == Source.Type.PIPELINE]),
    )
    return [article(case, own) for article, own in groups if own]
