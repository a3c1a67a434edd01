"""The Besluit kwaliteit leefomgeving (Bkl), which holds under the Omgevingswet."""

from collections.abc import Collection
from dataclasses import replace

from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from projects.common.blocks import Block, Bullets, Paragraph
from projects.law.articles import Article, Part, items, scope
from projects.law.zones import AreaKind

STRIP = gettext_lazy("Strip along the pipeline (belemmeringengebied)")
PERMITS = ("bopa", "permit")  # Article 5.14 gives the power to designate to none of these decisions.


def article(decision: str, is_breached: bool, touches_strip: bool = False, spared: Collection[str] = ()) -> Article:
    """`is_breached` says whether a vulnerable object lies inside PR 10⁻⁶. The `spared` articles hold for no source."""
    rule = _(
        "Inside an aandachtsgebied, an omgevingsplan takes account of the yearly chance that ten or more "
        "people die (article 5.15 of the Besluit kwaliteit leefomgeving). It also takes account of preventing, "
        "limiting and fighting fires and disasters, of people's means to reach safety, and of medical aid "
        "(article 5.2)."
    )
    parts = [
        *items("5.2", "response self_rescue medical_aid"),
        Part("5.7", "pr_breach" if is_breached else "pr_limit"),
        Part("5.11", "pr_standard"),
        Part("5.14", "voorschriftengebied"),
        Part("5.15", "risk"),
        Part("5.15", "protection"),
        *([Part("5.19", "pipeline_strip")] if touches_strip else []),
    ]
    lapsed = _("This does not apply, since the decision only keeps an activity that was already lawful.")
    parts = [replace(part, lapsed=lapsed) if part.number.partition(",")[0] in spared else part for part in parts]
    if decision == "bopa":
        rule += " " + _(
            "The same rules hold for a permit that departs from the omgevingsplan, which is refused if it would break "
            "one (article 8.0b)."
        )
    is_covered = decision in ("plan", "omgevingsplan", "bopa")
    return Article("Bkl", "Besluit kwaliteit leefomgeving (Bkl)", scope(rule, is_covered), parts)


def building_requirements(touched: Collection[AreaKind]) -> list[Block]:
    """Say what a voorschriftengebied in these zones asks of a building."""
    asks = {
        AreaKind.FIRE: _(
            "In the fire area a building then needs a shell that resists fire for 60 minutes, a facade and roof of "
            "class A2, escape exits away from the source, and a structure that resists fire."
        ),
        AreaKind.EXPLOSION: _("In the explosion area a building then needs glazing that throws no shards."),
    }
    if not (lines := [text for kind, text in asks.items() if kind in touched]):
        return []
    source = _("These requirements are in articles 4.90 to 4.96 of the Besluit bouwwerken leefomgeving.")
    return [Bullets(lines), Paragraph(source, "small")]


def uncovered_uses_rule() -> str:
    return _(
        "Those requirements do not hold for light industry, an “overige gebruiksfunctie” or a structure that is no "
        "building (article 4.90 of the Bbl)."
    )


def ventilation_rule() -> str:
    return _(
        "Mechanical ventilation that can be switched off is a standard requirement for new buildings, and so no extra "
        "measure (article 4.124 of the Bbl)."
    )


def outdoor_site_rule(is_certain: bool) -> str:
    rule = _(
        "That distance also holds for the outdoor site of a very vulnerable building, such as a playground (article "
        "5.9, paragraph 2, of the Bkl)."
    )
    doubt = _("That paragraph names most activities, and out of caution this one is taken to be among them.")
    return rule if is_certain else f"{rule} {doubt}"


def how_it_is_designated(decision: str) -> str:
    if decision in PERMITS:
        return _(
            "A permit does not itself designate that area. That takes the omgevingsplan, which must record its "
            "geometric boundary (article 5.14 of the Bkl), and the building requirements hold only from then on."
        )
    return _("The omgevingsplan must record its geometric boundary (article 5.14, paragraph 4, of the Bkl).")


def unfounded_risk_area() -> str:
    return _(
        "It has not been established that the risicogebied holds an activity for which article 5.16, paragraph 1, of "
        "the Bkl allows one. Out of caution its restrictions are applied, and its exemptions are not."
    )


def risk_area_rule() -> str:
    return _(
        "A risicogebied allows no very vulnerable buildings. Other buildings and sites must be necessary there, or be "
        "of limited vulnerability and already permitted. The omgevingsplan records its geometric boundary, which PR "
        "10⁻⁶ may not cross, save that of the basisnet or a pipeline (articles 5.16 and 5.17 of the Bkl)."
    )


def strip_width(gas_pressure_bar: float | None) -> float:
    """Give the metres on each side of a pipeline's heart (article 5.18). Another product has no gas pressure."""
    return 4 if gas_pressure_bar is not None and 16 <= gas_pressure_bar <= 40 else 5


def strip_rule() -> str:
    return _(
        "In the strip along the pipeline the plan may permit no very vulnerable building, and no vulnerable one unless "
        "it has a functional tie with the pipeline. It must secure that other structures and activities there do not "
        "harm the pipeline's safety (article 5.19 of the Bkl)."
    )


def group_risk_note() -> str:
    return _(
        "Article 5.15 asks the plan to take account of the yearly chance that ten or more people die. Its second "
        "paragraph names ways that suffice in any case, and leaves room for others. It holds no duty to calculate an "
        "FN curve, though a municipality or province may ask for one."
    )
