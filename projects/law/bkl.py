"""The Besluit kwaliteit leefomgeving (Bkl), which holds under the Omgevingswet."""

from collections.abc import Collection

from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from projects.common.blocks import Block, Bullets, Notice, Paragraph
from projects.law.articles import Article, Part, items, scope
from projects.law.zones import AreaKind

STRIP = gettext_lazy("Strip along the pipeline (belemmeringengebied)")


def article(decision: str, is_breached: bool) -> Article:
    """`is_breached` says whether a vulnerable object lies inside PR 10⁻⁶."""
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
    ]
    return Article("Bkl", "Besluit kwaliteit leefomgeving (Bkl)", scope(rule, decision == "plan"), parts)


def voorschriftengebied(touched: Collection[AreaKind], is_mandatory: bool, is_national: bool = False) -> list[Block]:
    """Say what article 5.14 asks of a plan that touches these zones."""
    asks = {
        AreaKind.FIRE: _(
            "In the fire area a building then needs a shell that resists fire for 60 minutes, a facade and roof of "
            "class A2, escape exits away from the source, and a structure that resists fire."
        ),
        AreaKind.EXPLOSION: _("In the explosion area a building then needs glazing that throws no shards."),
    }
    if not (lines := [text for kind, text in asks.items() if kind in touched]):
        return []
    if is_mandatory:
        text = _(
            "A voorschriftengebied must be designated where the plan permits a very vulnerable building (article 5.14 "
            "of the Bkl). Elsewhere the municipality may leave it out or make it smaller."
        )
    else:
        text = _(
            "The area is designated as a voorschriftengebied, unless the municipality leaves it out or makes it "
            "smaller. It may, as long as the plan permits no very vulnerable building there (article 5.14 of the Bkl)."
        )
    source = _("These requirements are in articles 4.90 to 4.96 of the Besluit bouwwerken leefomgeving.")
    if is_national:
        national = _(
            "The fire area here is a brandvoorschriftengebied by national rule (article 2.24 of the "
            "Omgevingsregeling). The municipality cannot leave it out or make it smaller."
        )
        rest = _("For the other areas: %(rule)s") % {"rule": text} if AreaKind.EXPLOSION in touched else ""
        text = f"{national} {rest}".strip()
    return [Paragraph(text), Bullets(lines), Paragraph(source, "small")]


def strip_width(gas_pressure_bar: float | None) -> float:
    """Give the metres on each side of a pipeline's heart (article 5.18). Another product has no gas pressure."""
    return 4 if gas_pressure_bar is not None and 16 <= gas_pressure_bar <= 40 else 5


def strip_rule() -> str:
    return _(
        "In the strip along the pipeline the plan may permit no very vulnerable building, and no vulnerable one unless "
        "it has a functional tie with the pipeline. It must secure that other structures and activities there do not "
        "harm the pipeline's safety (article 5.19 of the Bkl)."
    )


def group_risk(adds_inside: bool, has_unknown_areas: bool, adds_objects: bool) -> list[Block]:
    """Say how article 5.15 can be met by a plan that touches an aandachtsgebied."""
    if adds_inside:
        title = _("Article 5.15 of the Bkl: route b.")
        text = _(
            "The plan permits buildings or sites in an aandachtsgebied. It must secure measures that protect the "
            "people there, or limit their number or the time that they are present."
        )
    elif has_unknown_areas:
        title = _("Article 5.15 of the Bkl: the route is still open.")
        text = _("Not every aandachtsgebied of this source is known, so route a cannot be shown to hold.")
    elif adds_objects:
        title = _("Article 5.15 of the Bkl: route a.")
        text = _(
            "None of the new objects lies in an aandachtsgebied of this source. The plan must see to it that none is "
            "permitted there."
        )
    else:
        title = _("Article 5.15 of the Bkl: the route is still open.")
        text = _(
            "Route a holds if the plan permits no buildings or sites in the area, and else route b. Draw them to see."
        )
    law = _(
        "The article asks the plan to take account of the yearly chance that ten or more people die. It does not "
        "apply to what was already lawfully permitted (5.15a). It holds no duty to calculate an FN curve, though a "
        "municipality or province may ask for one."
    )
    return [Notice(text, "info", title), Paragraph(law, "small")]
