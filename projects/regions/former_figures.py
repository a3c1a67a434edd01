"""The key figures of release 0.1.0. An upgraded region counts with them until its administrator takes the new ones."""

from collections.abc import Mapping
from dataclasses import replace

from django.utils.translation import gettext_lazy as _

from projects.common.references import NOT_FOUND
from projects.regions.references import REFERENCES

_BUILDING_RULE = _("Bouwbesluit 2012, article 1.2: a building rule, not a figure for risk")
_DIFFERENT = {
    "m2_shop": (30, NOT_FOUND),
    "m2_industry": (100, NOT_FOUND),
    "m2_education": (8, _BUILDING_RULE),
    "m2_meeting": (8, _BUILDING_RULE),
    "m2_cells": (20, _BUILDING_RULE),
    "m2_care": (8, _BUILDING_RULE),
    "care_night": (100, NOT_FOUND),
    "m2_lodging": (20, _BUILDING_RULE),
    "lodging_day": (100, NOT_FOUND),
}
# Without these, a small dwelling counts as any other, and the persons in a sports building are unknown.
LACKING = ("small_dwelling_persons", "m2_sport")

FORMER_REFERENCES = {key: reference for key, reference in REFERENCES.items() if key not in LACKING} | {
    key: replace(REFERENCES[key], value=value, source=source) for key, (value, source) in _DIFFERENT.items()
}


def with_implied(stored: Mapping[str, float]) -> dict[str, float]:
    """Add the figures that 0.1.0 counted with but did not store: cells as lodging, and everybody present."""
    if "m2_lodging" not in stored:
        return dict(stored)
    return {"m2_cells": stored["m2_lodging"], "care_night": 100, "lodging_day": 100, **stored}
