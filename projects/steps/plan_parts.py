"""A part of the plan is a use with the one amount that fits it, such as 40 dwellings."""

from dataclasses import dataclass, replace
from typing import Any

from django import forms
from django.utils.translation import gettext, ngettext
from django.utils.translation import gettext_lazy as _

from projects.common import formats
from projects.common.quantities import AREA, NUMBER, NumberField
from projects.surroundings import uses
from projects.surroundings.models import PopulationObject
from projects.surroundings.uses import AMOUNTS, Use

USES = {use.value: use.label for use in Use if use != Use.UNKNOWN}
_AMOUNT_OF: dict[str, str] = {
    **dict.fromkeys(USES, "persons"),
    Use.DWELLING: "dwellings",
    **dict.fromkeys((Use.SCHOOL, Use.EDUCATION, Use.CHILDCARE), "pupils"),
    **dict.fromkeys((Use.OFFICE, Use.SHOP, Use.INDUSTRY), "floor_area"),
}
AMOUNT_ASKED_WHEN = {
    name: ("use", [use for use, amount in _AMOUNT_OF.items() if amount == name]) for name in _AMOUNT_OF.values()
}
_COUNT = replace(NUMBER.between(1, 1e5), whole=True)


@dataclass(frozen=True)
class Part:
    use: str
    amount: float

    @classmethod
    def from_form(cls, given: dict[str, Any]) -> "Part":
        return cls(given["use"], given[_AMOUNT_OF[given["use"]]])

    @classmethod
    def of(cls, item: PopulationObject) -> "Part | None":
        """Return None for an object that one amount does not describe."""
        name = _AMOUNT_OF.get(item.use, "")
        given = {name: amount for name, amount in item.amounts().items() if amount is not None}
        if item.is_given:
            given |= {"persons": item.day or 0} if item.day == item.night else {"day": item.day or 0}
        return cls(item.use, given[name]) if list(given) == [name] else None

    @property
    def initial(self) -> dict[str, Any]:
        return {"use": self.use, _AMOUNT_OF[self.use]: self.amount}

    def put_in(self, item: PopulationObject) -> PopulationObject:
        """The classes that a planner set by hand stay while the use does."""
        name = _AMOUNT_OF[self.use]
        has_usual_class = item.vulnerability == uses.vulnerability_of(item.use, item.floor_area, bool(item.dwellings))
        for amount_name in AMOUNTS:
            setattr(item, amount_name, self.amount if amount_name == name else None)
        item.is_given = name == "persons"
        item.day = item.night = self.amount if item.is_given else None
        if item.use != self.use or has_usual_class:
            item.vulnerability = uses.vulnerability_of(self.use, item.floor_area, bool(item.dwellings))
        if item.use != self.use:
            item.use, item.self_reliant = self.use, uses.is_self_reliant(self.use)
        return item

    def __str__(self) -> str:
        count, name = round(self.amount), _AMOUNT_OF[self.use]
        shown = {"use": USES[self.use], "count": formats.exact(self.amount)}
        if name == "dwellings":
            return ngettext("%(count)s dwelling", "%(count)s dwellings", count) % shown
        if name == "floor_area":
            return f"{shown['use']} ({AREA.write(self.amount)})"
        shown["use"] = gettext("Primary school") if self.use == Use.SCHOOL else shown["use"]
        if self.use == Use.CHILDCARE:
            return ngettext("Childcare for %(count)s child", "Childcare for %(count)s children", count) % shown
        if name == "pupils":
            return ngettext("%(use)s for %(count)s pupil", "%(use)s for %(count)s pupils", count) % shown
        return ngettext("%(use)s for %(count)s person", "%(use)s for %(count)s persons", count) % shown


def part_fields() -> dict[str, forms.Field]:
    return {
        "use": forms.ChoiceField(label=_("What is planned?"), choices=list(USES.items()), initial=Use.DWELLING.value),
        "dwellings": NumberField(_COUNT, label=_("Number of dwellings")),
        "pupils": NumberField(_COUNT, label=_("Number of pupils or children")),
        "floor_area": NumberField(AREA.between(1, 1e6), label=_("Floor area")),
        "persons": NumberField(_COUNT, label=_("Most persons at once"), help_text=_("They count by day and at night.")),
    }
