from django.db import models
from django.utils.translation import gettext_lazy as _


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


PR_KINDS = (AreaKind.PR_5, AreaKind.PR_6, AreaKind.PR_7, AreaKind.PR_8)
ATTENTION_KINDS = (AreaKind.FIRE, AreaKind.EXPLOSION, AreaKind.TOXIC)
TOXIC_CAP = 1500  # Article 5.12 of the Bkl cuts a toxic cloud area off at this many metres.
