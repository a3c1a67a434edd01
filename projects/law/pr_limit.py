"""What each regime says of objects inside the PR 10⁻⁶ contour."""

from typing import NamedTuple

from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise


class PrSentences(NamedTuple):
    over_the_limit: StrOrPromise
    need_reasons: StrOrPromise
    plan_touches: StrOrPromise


OMGEVINGSWET = PrSentences(
    _("These objects break the limit of article 5.7 of the Bkl."),
    _("These objects need reasons: for them PR 10⁻⁶ is a standard value (article 5.11 of the Bkl)."),
    _(
        "The plan touches PR 10⁻⁶. What it permits there counts even if it is not built, so it must rule out "
        "vulnerable buildings and sites inside the contour."
    ),
)
OLD_LAW = PrSentences(
    _("These vulnerable objects lie inside PR 10⁻⁶, where the old law's limit holds."),
    _("These objects of limited vulnerability lie inside PR 10⁻⁶, and need a test against the old law."),
    _("What the plan permits within PR 10⁻⁶ must be tested against the old law's limit."),
)
