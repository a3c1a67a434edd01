"""What can be said of a pipeline whose frequency is unknown. Its upper bound is never shown as the risk."""

from dataclasses import dataclass

from django.utils.translation import gettext as _

from calculations.checks import exceeds
from projects.common import formats
from projects.common.blocks import Notice
from projects.dossiers.models import Situation
from projects.sources.results import in_situation, no_group_risk


@dataclass(frozen=True)
class UpperBound:
    ratio: float  # This is the largest ratio to the orientation value, at the highest possible frequency.
    frequency: float
    deaths: float  # So many die in a rupture at the worst place.
    holds: bool  # The planner has confirmed that the pipe has no PR 10⁻⁶ contour.

    @property
    def settles(self) -> bool:
        """Where no rupture takes ten lives, the frequency does not matter."""
        return not self.ratio or (self.holds and not exceeds(self.ratio, 1))

    @property
    def critical_frequency(self) -> float | None:
        """At this frequency the curve touches the orientation value."""
        return self.frequency / self.ratio if self.ratio else None

    def finding(self, situation: Situation) -> Notice:
        shown = {"deaths": formats.deaths(self.deaths), "ratio": formats.ratio(self.ratio)}
        shown["situation"] = in_situation(situation)
        if self.critical_frequency is None:
            return Notice(no_group_risk(situation), "info", _("The pipeline's failure frequency does not matter here."))
        rupture = _("%(situation)s, a rupture that ignites at the worst place takes about %(deaths)s lives.") % shown
        if self.settles:
            text = _(
                "The orientation value is not exceeded, even at the highest frequency that a pipe without a PR 10⁻⁶ "
                "contour can have. This is an upper bound, and the real risk is probably far lower."
            )
            title = _("The group risk is at most %(ratio)s times the orientation value.") % shown
            return Notice(f"{rupture} {text}", "info", title)
        question = _(
            "The orientation value would be reached at %(frequency)s such ruptures per km per year. The operator can "
            "say whether the real frequency is lower."
        ) % {"frequency": formats.scientific(self.critical_frequency)}
        unconfirmed = [] if self.holds else [_("It is not confirmed that the pipe has no PR 10⁻⁶ contour.")]
        title = _("Not tested: the pipeline's failure frequency is not known.")
        return Notice(" ".join([rupture, question, *unconfirmed]), "warning", title)
