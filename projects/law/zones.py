from collections.abc import Collection

from django.db import models
from django.utils.translation import gettext_lazy as _

from projects.common.wording import joined


class AreaKind(models.TextChoices):
    PLAN = "plan", _("Plan area")
    PR_5 = "pr_5", _("PR 10⁻⁵ contour")
    PR_6 = "pr_6", _("PR 10⁻⁶ contour")
    PR_7 = "pr_7", _("PR 10⁻⁷ contour")
    PR_8 = "pr_8", _("PR 10⁻⁸ contour")
    VERY_VULNERABLE = "very", _("Distance to very vulnerable buildings")
    FIRE = "fire", _("Fire area (brandaandachtsgebied)")
    EXPLOSION = "explosion", _("Explosion area (explosieaandachtsgebied)")
    TOXIC = "toxic", _("Toxic cloud area (gifwolkaandachtsgebied)")
    INFLUENCE = "influence", _("Area of influence (invloedsgebied)")
    RISK_AREA = "risk_area", _("Risicogebied externe veiligheid")


PR_KINDS = (AreaKind.PR_5, AreaKind.PR_6, AreaKind.PR_7, AreaKind.PR_8)
ATTENTION_KINDS = (AreaKind.FIRE, AreaKind.EXPLOSION, AreaKind.TOXIC)
TOXIC_CAP = 1500  # Article 5.12 of the Bkl cuts a toxic cloud area off at this many metres.
WITHOUT_SOURCE = (AreaKind.PLAN, AreaKind.RISK_AREA)  # These areas belong to no source.

_IN_A_SENTENCE = {
    AreaKind.PR_5: _("the PR 10⁻⁵ contour"),
    AreaKind.PR_6: _("the PR 10⁻⁶ contour"),
    AreaKind.PR_7: _("the PR 10⁻⁷ contour"),
    AreaKind.PR_8: _("the PR 10⁻⁸ contour"),
    AreaKind.VERY_VULNERABLE: _("the distance for very vulnerable buildings"),
    AreaKind.FIRE: _("the fire area"),
    AreaKind.EXPLOSION: _("the explosion area"),
    AreaKind.TOXIC: _("the toxic cloud area"),
    AreaKind.INFLUENCE: _("the area of influence"),
}


def zones_in_words(kinds: Collection[AreaKind], with_strip: bool = False) -> str:
    """Name zones inside a sentence, from the source outwards."""
    strip = [_("the belemmeringengebied")] if with_strip else []
    return joined([*strip, *(name for kind, name in _IN_A_SENTENCE.items() if kind in kinds)])
