"""The exceptions of the Bkl that rest on something only the planner knows, with the conditions of each."""

from dataclasses import dataclass

from django.db import models
from django.utils.translation import gettext_lazy as _


class Ground(models.TextChoices):
    """Objects are stored with these keys, so a key never changes."""

    PERMITTED = "permitted", _("It was already lawfully permitted when article 5.15 took effect (Bkl 5.15a)")
    PRESENT = "present_2015", _("It was lawfully permitted and present on 1 April 2015 (Bkl 5.3a, paragraph 2)")
    ONCE_LIMITED = (
        "once_limited",
        _(
            "It is care without beds, or an outdoor event site for 5,000 or more people, that counted as of limited "
            "vulnerability and was permitted, as was the source, before the Bkl took effect (Bkl 5.3a, paragraphs 3 "
            "and 4)"
        ),
    )
    TIED = "tied", _("It houses an activity of annex VII, or has a functional tie with one (Bkl 5.5)")
    PIPELINE_TIE = "pipeline_tie", _("It has a functional tie with the pipeline (Bkl 5.5 and 5.19)")
    TEMPORARY = "temporary", _("The limit of PR 10⁻⁶ will be met within three years (Bkl 5.10)")
    BESIDE_TUNNEL = "beside_tunnel", _("It is a building that lies parallel to a tunnel (Bkl 5.7 and 5.11a)")
    CLOSED_TUNNEL = (
        "closed_tunnel",
        _("It is a building above a tunnel that is closed to bulk flammable gas and explosives (Bkl 5.7 and 5.11a)"),
    )
    OPEN_TUNNEL = (
        "open_tunnel",
        _("It lies above a tunnel that is open to bulk flammable gas and explosives (Bkl 5.8 and 5.11a)"),
    )
    BEFORE_AREA = "before_area", _("It was already permitted when the risicogebied was designated (Bkl 5.17)")
    NEEDED = "needed", _("It is necessary for the risicogebied, or for an activity in it (Bkl 5.17)")


class SourceGround(models.TextChoices):
    """Sources are stored with these keys, so a key never changes."""

    LAWFUL = (
        "lawful",
        _(
            "The activity was already lawful or permitted there when articles 5.2 and 5.15 took effect, and the "
            "decision permits nothing more (Bkl 5.3a, paragraph 1, and 5.15a, paragraph 1)"
        ),
    )
    LAWFUL_2025 = (
        "lawful_2025",
        _(
            "The activity was already lawful or permitted there when article III, under E, of the Verzamelbesluit "
            "Omgevingswet IenW milieu 2025 took effect, or is permitted under its article IX, paragraph 1, and the "
            "decision permits nothing more (Bkl 5.15a, paragraph 2)"
        ),
    )
    LISTED = (
        "listed",
        _(
            "The activity is one of annex VII, under E, 3 to 5.2, 6 to 9 or 11 to 13, such as a Seveso site, so a "
            "risicogebied can be designated for it (Bkl 5.16)"
        ),
    )


# These articles do not apply to a source for which the ground holds.
SPARED_ARTICLES: dict[str, tuple[str, ...]] = {
    SourceGround.LAWFUL: ("5.2", "5.15"),
    SourceGround.LAWFUL_2025: ("5.15",),
}
# Where one of these holds, articles 5.7 and 5.11 do not apply.
LIFT_THE_LIMIT = (
    Ground.PRESENT,
    Ground.TIED,
    Ground.PIPELINE_TIE,
    Ground.TEMPORARY,
    Ground.BESIDE_TUNNEL,
    Ground.CLOSED_TUNNEL,
)
# Where one of these holds, article 5.15 does not apply.
LIFT_THE_GROUP_RISK = (Ground.PERMITTED, Ground.PRESENT)


@dataclass(frozen=True, kw_only=True)
class Position:
    """How one object stands to one source."""

    is_very_vulnerable: bool
    is_limited: bool
    is_new: bool
    may_be_care_or_events: bool
    is_inside_limit: bool
    is_shown_outside_pr_5: bool  # A contour that is not known shows nothing.
    is_in_attention_area: bool
    is_in_strip: bool
    is_above_route: bool
    is_in_risk_area: bool
    by_site: bool
    by_pipeline: bool
    by_basisnet: bool
    by_road_or_rail: bool


def grounds_for(at: Position) -> list[Ground]:
    """Give the grounds that bear on a rule which the object meets, and whose own conditions can hold."""
    is_vulnerable = not at.is_very_vulnerable and not at.is_limited
    by_tunnel = at.by_road_or_rail and at.is_inside_limit
    conditions = {
        Ground.PERMITTED: at.is_new and at.is_in_attention_area,
        Ground.PRESENT: at.by_basisnet and not at.is_new and at.is_inside_limit,
        Ground.ONCE_LIMITED: at.may_be_care_or_events and not at.is_limited and at.is_inside_limit,
        Ground.TIED: at.by_site and not at.is_very_vulnerable and at.is_inside_limit,
        Ground.PIPELINE_TIE: at.by_pipeline
        and not at.is_very_vulnerable
        and (at.is_inside_limit or (at.is_in_strip and is_vulnerable)),
        Ground.TEMPORARY: is_vulnerable and at.is_inside_limit and at.is_shown_outside_pr_5,
        Ground.BESIDE_TUNNEL: by_tunnel and not at.is_above_route,
        Ground.CLOSED_TUNNEL: by_tunnel and at.is_above_route,
        Ground.OPEN_TUNNEL: at.by_road_or_rail and at.by_basisnet and at.is_above_route,
        Ground.BEFORE_AREA: at.is_in_risk_area and at.is_limited,
        Ground.NEEDED: at.is_in_risk_area and not at.is_very_vulnerable,
    }
    return [ground for ground, holds in conditions.items() if holds]
