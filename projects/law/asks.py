"""Whether a plan may be built, and what the law asks of it. This takes plain facts, so nothing need be stored.

Reports print these sentences, so none addresses the reader.
"""

from collections.abc import Collection, Iterator
from dataclasses import dataclass, replace
from typing import Any

from django.utils.translation import gettext as _

from projects.common.blocks import Notice
from projects.law import bkl
from projects.law.zones import ATTENTION_KINDS, AreaKind, zones_in_words


@dataclass(frozen=True, kw_only=True)
class Facts:
    """How a plan stands to one source, or to several together."""

    touched: Collection[AreaKind] = ()
    unknown: Collection[AreaKind] = ()  # These zones could not be tested.
    is_old_law: bool = False
    is_bopa: bool = False
    is_for_source: bool = False  # The decision is a permit for the source itself.
    is_within_old_reach: bool = False  # The old law asks for a justification at this distance, whatever the zones.
    breaks_limit: bool = False
    breaks_standard: bool = False
    touches_limit: bool = False  # The plan area lies partly where a limit for the PR holds.
    touches_strip: bool = False
    breaks_strip: bool = False
    touches_risk_area: bool = False
    breaks_risk_area: bool = False
    has_objects: bool = True  # If not, only the plan's outline is known.
    adds_inside: bool = False  # It adds buildings or sites for which article 5.15 holds.
    is_exempt_inside: bool = False  # It adds some in an aandachtsgebied, but article 5.15 holds for none.
    spares_sources: bool = False  # It only keeps activities that were already lawful, so article 5.15 does not hold.
    has_very_vulnerable: bool = False
    counts_outdoor_site: bool | None = True  # Article 5.9, paragraph 2, names the source. None means that it may.
    must_designate: bool = False  # A very vulnerable building is permitted where the municipality designates.
    is_national: bool = False  # It touches a brandvoorschriftengebied by national rule.
    is_all_national: bool = False  # It touches no other fire area.
    has_uncovered_uses: bool = False  # Table 4.90 of the Bbl may set no rules for one of its uses.

    @classmethod
    def of_one_use(cls, touched: Collection[AreaKind], vulnerability: str, **more: Any) -> "Facts":
        """Give the facts of a plan that is one building, which is "very" vulnerable, "vulnerable" or "limited"."""
        is_very, is_limited = vulnerability == "very", vulnerability == "limited"
        limits = {AreaKind.PR_5, AreaKind.PR_6, *([AreaKind.VERY_VULNERABLE] if is_very else [])}
        is_inside = not limits.isdisjoint(touched)
        facts = cls(touched=touched, has_very_vulnerable=is_very, **more)
        return replace(
            facts,
            is_all_national=facts.is_national,
            touches_limit=is_inside,
            breaks_limit=is_inside and not is_limited,
            breaks_standard=is_inside and is_limited,
            breaks_strip=facts.touches_strip and not is_limited,
            adds_inside=facts.touches(*ATTENTION_KINDS),
            must_designate=is_very
            and (AreaKind.EXPLOSION in touched or (AreaKind.FIRE in touched and not facts.is_national)),
        )

    def touches(self, *kinds: AreaKind) -> bool:
        return any(kind in self.touched for kind in kinds)

    @property
    def is_barred(self) -> bool:
        return self.breaks_limit or self.breaks_strip or self.breaks_risk_area


def where_it_lies(touched: Collection[AreaKind], source: object, touches_strip: bool = False) -> str:
    """Name the zones of one source that the plan lies in. It is empty if there are none that the law tests."""
    tested = [kind for kind in touched if kind not in (AreaKind.PR_7, AreaKind.PR_8)]
    if not (zones := zones_in_words(tested, touches_strip)):
        return ""
    if source is None:
        return _("The plan lies within %(zones)s.") % {"zones": zones}
    return _("The plan lies within %(zones)s of %(source)s.") % {"zones": zones, "source": source}


def may_be_built(facts: Facts, text: str = "") -> Notice:
    """Give the answer as a title above `text`. It is about external safety, and never calls a risk acceptable."""
    if facts.is_barred:
        if facts.is_old_law:
            return Notice(text, "warning", _("Probably not: vulnerable objects lie too near a risk source."))
        return Notice(text, "warning", _("No, the Bkl does not allow the plan in this form."))
    if AreaKind.PR_6 in facts.unknown or (facts.unknown and not what_it_asks(facts)):
        return Notice(text, "info", _("That cannot be said yet."))
    if what_it_asks(facts):
        return Notice(text, "info", _("Yes, but the law sets conditions."))
    return Notice(text, "good", _("Yes, the plan lies outside the zones in which the law sets conditions."))


def of_the_outdoor_site(facts: Facts) -> Iterator[str]:
    if facts.touches_limit and facts.has_very_vulnerable and facts.counts_outdoor_site is not False:
        yield bkl.outdoor_site_rule(is_certain=bool(facts.counts_outdoor_site))


def _of_the_limits(facts: Facts) -> Iterator[str]:
    if facts.breaks_limit:
        yield _("Vulnerable buildings and sites must stay outside the limit of PR 10⁻⁶ (article 5.7 of the Bkl).")
    elif facts.touches_limit:
        yield _("The plan must rule out vulnerable buildings and sites within PR 10⁻⁶ (article 5.7 of the Bkl).")
    yield from of_the_outdoor_site(facts)
    if facts.breaks_standard:
        yield _("An object of limited vulnerability within PR 10⁻⁶ needs reasons (article 5.11 of the Bkl).")
    if facts.touches_strip or facts.breaks_strip:
        yield bkl.strip_rule()
    if facts.touches_risk_area or facts.breaks_risk_area:
        yield bkl.risk_area_rule()
    if facts.is_barred and facts.is_bopa:
        yield _("As long as the plan breaks this rule, the permit must be refused (article 8.0b of the Bkl).")


def of_the_areas(facts: Facts) -> Iterator[str]:
    """Say what articles 5.14 and 5.15 of the Bkl ask."""
    if not facts.touches(*ATTENTION_KINDS):
        return
    if facts.spares_sources:
        yield _("Article 5.15 of the Bkl, on the group risk, does not apply to what was already lawful there.")
    elif facts.is_exempt_inside and not facts.adds_inside:
        yield _("Article 5.15 of the Bkl, on the group risk, does not apply to what the plan adds there.")
    elif facts.adds_inside or not facts.has_objects or not set(ATTENTION_KINDS).isdisjoint(facts.unknown):
        yield _(
            "The decision must take account of the group risk (article 5.15 of the Bkl). It does so in any case if it "
            "secures protective measures, or limits the number of people or their stay."
        )
    else:
        yield _(
            "No new building or site lies in an aandachtsgebied. If the plan permits none there, it meets article "
            "5.15 of the Bkl in any case."
        )
    if facts.is_national:
        yield _(
            "The fire area is a brandvoorschriftengebied by national rule, which the municipality cannot waive "
            "(article 5.14, paragraph 5, of the Bkl)."
        )
    own = [AreaKind.EXPLOSION] if facts.is_all_national else [AreaKind.FIRE, AreaKind.EXPLOSION]
    if facts.must_designate:
        yield _(
            "Where the plan permits a very vulnerable building, a voorschriftengebied with extra building "
            "requirements must be designated (article 5.14 of the Bkl)."
        )
    elif facts.touches(*own):
        yield _(
            "The municipality designates a voorschriftengebied with extra building requirements, unless it decides "
            "to leave that out (article 5.14 of the Bkl)."
        )
    if (facts.is_bopa or facts.is_for_source) and facts.touches(*own):
        yield _("That takes the omgevingsplan, since a permit does not itself designate a voorschriftengebied.")
    if facts.has_uncovered_uses:
        yield bkl.uncovered_uses_rule()
    if AreaKind.TOXIC in facts.touched:
        yield bkl.ventilation_rule()


def _of_the_old_law(facts: Facts) -> Iterator[str]:
    if facts.breaks_limit or facts.breaks_standard or facts.touches_limit:
        yield _("What the plan permits within PR 10⁻⁶ must be tested against the old law's limit.")
    if facts.is_within_old_reach or facts.touches(AreaKind.INFLUENCE, AreaKind.PR_5, AreaKind.PR_6):
        yield _("The decision must justify the group risk, after advice from the safety region.")


def what_it_asks(facts: Facts) -> list[str]:
    if facts.is_old_law:
        return list(_of_the_old_law(facts))
    sentences = [*_of_the_limits(facts), *of_the_areas(facts)]
    if sentences and facts.is_bopa and not facts.is_barred:
        sentences.append(_("These rules hold for a BOPA too (article 8.0b of the Bkl)."))
    return sentences
