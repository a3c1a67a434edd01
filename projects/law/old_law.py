"""The decrees that hold for procedures begun before 2024. Each type of source falls under one of them."""

from collections.abc import Callable
from dataclasses import dataclass, replace

from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from calculations.checks import exceeds
from projects.law.articles import Article, Part, items, scope

BEVT_REACH = 200  # Article 8 of the Bevt holds within this many metres of the route.


@dataclass(frozen=True)
class ShortCut:
    """A part of the justification may be skipped where the risk is low or hardly rises."""

    topic: str
    rule: StrOrPromise
    rule_when_met: StrOrPromise
    allows_a_tenth: bool  # If so, a rise of exactly 10% is still small.

    def is_allowed(self, before: float, after: float) -> bool:
        """The arguments are ratios to the orientation value."""
        is_small = not exceeds(after, 1.1 * before) if self.allows_a_tenth else exceeds(1.1 * before, after)
        return not exceeds(after, 0.1) or (is_small and not exceeds(after))


@dataclass(frozen=True)
class Decree:
    # It takes the kind of decision, the topic of the short cut if that is allowed, and whether a source is near.
    article: Callable[[str, str, bool], Article]
    short_cut: ShortCut | None = None
    reach_m: float | None = None  # Within this distance the decree asks more, whatever the source's zones are.

    def is_beyond_reach(self, distance: float | None) -> bool:
        """A distance that the map cannot give counts as near."""
        return self.reach_m is not None and distance is not None and distance > self.reach_m


def _advice(article: str, paragraph: int) -> Part:
    return Part(gettext("%(article)s, paragraph %(number)s") % {"article": article, "number": paragraph}, "advice")


def _bevi(decision: str, short_cut: str, is_near: bool) -> Article:
    if decision == "permit":
        number, topics = "12", "density risk future_measures response self_rescue"
        rule = gettext("For establishments, article 12 of the Bevi says what the justification of a permit holds.")
    else:
        number = "13"
        topics = "density risk operator_measures decision_measures permit_conditions alternatives future_measures"
        topics += " response self_rescue"
        rule = gettext(
            "For establishments, article 13 of the Bevi says what the justification of a spatial decision holds."
        )
    title = gettext("Bevi, article %(number)s") % {"number": number}
    parts = [*items(number, topics), _advice(number, 3)]
    return Article("Bevi", title, scope(rule, decision in ("permit", "plan")), parts)


def _bevt(decision: str, short_cut: str, is_near: bool) -> Article:
    rule = gettext("For transport routes, articles 7 to 9 of the Bevt say what the justification holds.")
    rule += " " + gettext("Article 8 holds within 200 m of the route.")
    article_8 = items("8", "density risk decision_measures alternatives", short_cut)
    if not is_near:
        article_8 = [replace(part, lapsed=gettext("Does not apply: the plan lies beyond 200 m")) for part in article_8]
    parts = [*items("7", "response self_rescue"), *article_8, Part("9", "advice")]
    return Article("Bevt", gettext("Bevt, articles 7 to 9"), scope(rule, decision == "plan"), parts)


def _bevb(decision: str, short_cut: str, is_near: bool) -> Article:
    rule = gettext("For pipelines, article 12 of the Bevb says what the justification holds.")
    parts = [
        *items("12", "density risk"),
        *items("12", "operator_measures alternatives future_measures", short_cut, first="c"),
        *items("12", "response self_rescue", first="f"),
        _advice("12", 2),
    ]
    return Article("Bevb", gettext("Bevb, article 12"), scope(rule, decision == "plan"), parts)


BEVI = Decree(_bevi)
BEVT = Decree(
    _bevt,
    ShortCut(
        "short_route",
        _(
            "Article 8 of the Bevt holds within 200 m of the route. It may be skipped, with reasons, at or below 0.1 "
            "times the orientation value, or where the risk rises by at most a tenth and does not exceed that value. "
            "Articles 7 and 9 still apply."
        ),
        _(
            "Article 8 may be skipped at or below 0.1 times the orientation value, or where the risk rises by at most "
            "a tenth and does not exceed that value. The figures meet that condition."
        ),
        allows_a_tenth=True,
    ),
    BEVT_REACH,
)
BEVB = Decree(
    _bevb,
    ShortCut(
        "short_pipeline",
        _(
            "Article 12 of the Bevb drops items c to e at or below 0.1 times the orientation value, or where the risk "
            "rises by less than a tenth and does not exceed that value."
        ),
        _(
            "Items c to e may be skipped at or below 0.1 times the orientation value, or where the risk rises by less "
            "than a tenth and does not exceed that value. The figures meet that condition."
        ),
        allows_a_tenth=False,
    ),
)
DECREES = (BEVI, BEVT, BEVB)
