"""In which situations something exists, as a list of situation keys.

An alternative is like the plan unless its key is listed; then it is the opposite. So a new alternative starts as the
plan is.
"""

from collections.abc import Collection, Sequence

from django import forms
from django.utils.translation import gettext as _

from projects.dossiers.models import Situation

EXISTING = ("baseline", "plan")
PLANNED = ("plan",)


def exists_in(presence: Collection[str], situation: Situation) -> bool:
    listed = situation.key in presence
    return listed != ("plan" in presence) if situation.is_alternative else listed


def in_words(presence: Collection[str], situations: Sequence[Situation]) -> str:
    return ", ".join(str(situation) for situation in situations if exists_in(presence, situation)) or _("None")


class PresenceField(forms.MultipleChoiceField):
    """A tick for each situation. Ticks and presence turn into each other by the same rule."""

    def __init__(self, situations: Sequence[Situation], presence: Collection[str]) -> None:
        self.situations = situations
        super().__init__(
            label=_("Exists in"),
            choices=[(situation.key, str(situation)) for situation in situations],
            initial=self._flipped(presence),
            widget=forms.CheckboxSelectMultiple({"class": "inline"}),
        )

    def _flipped(self, keys: Collection[str]) -> list[str]:
        return [situation.key for situation in self.situations if exists_in(keys, situation)]

    def clean(self, value: list[str]) -> list[str]:
        return self._flipped(super().clean(value))
