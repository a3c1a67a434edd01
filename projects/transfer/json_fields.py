"""The layout of what the database keeps as JSON. A study's input is not here, since its method has a model for it."""

from collections.abc import Collection

from django.conf import settings

from calculations import curves
from projects.common.quantities import FACTOR, Quantity
from projects.room.models import Against, Pattern
from projects.transfer.checks import ANY_JSON, VERBATIM, Check, list_of, number, one_of, optional, record

POINTS = list_of(list_of(number(Quantity(high=curves.MAX_N)), 2, 2), curves.MAX_POINTS)
FOUND_SOURCES = list_of(
    record({"register_id": VERBATIM, "name": VERBATIM, "distance": optional(number(Quantity(high=1e7)))})
)


def room_options(situations: Collection[str], sources: Collection[str]) -> Check:
    fields = {
        "situation": one_of(situations),
        "source": optional(one_of(sources)),
        "pattern": one_of(Pattern.values),
        "against": one_of(Against.values),
        "fraction": optional(number(FACTOR.between(1e-4, 100))),
    }
    return record(fields)


_LANGUAGES = [code for code, _name in settings.LANGUAGES]
WORDS = record(dict.fromkeys(_LANGUAGES, record({"title": VERBATIM, "changes": list_of(list_of(VERBATIM, 3, 3))})))
DESCRIPTIONS = record(dict.fromkeys(_LANGUAGES, list_of(list_of(VERBATIM, 2, 2))))


def report_data(sources: Collection[str]) -> Check:
    """The monitoring reads the levels and the caveats. The rest is only kept."""
    level = record(dict.fromkeys(("indicator", "ratio"), number(Quantity(high=1e30))))
    levels = record({"baseline": level, "chosen": level}, may_lack=("baseline", "chosen"))
    caveats = record(dict.fromkeys(_LANGUAGES, list_of(VERBATIM)))
    studies = record({}, others=ANY_JSON)
    fields = {
        "id": optional(one_of(sources)),
        "name": VERBATIM,
        "levels": levels,
        "studies": studies,
        "caveats": caveats,
    }
    source = record(fields, may_lack=["caveats"], others=ANY_JSON)
    return record({"sources": list_of(source), "content_checksum": VERBATIM}, others=ANY_JSON)


# The page that shows a stored report checks the rest, and takes only what it knows.
REPORT = record({"title": VERBATIM}, others=ANY_JSON)
