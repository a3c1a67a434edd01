"""The planner can pick these sentences. They are stored as text, and printed in the report's language."""

from django.utils.translation import gettext_lazy as _

from projects.common.descriptions import in_each_language

MKBA = {
    "not_advised": _("No source exceeds its threshold and there is no special situation, so no MKBA is called for."),
    "no_rise": _("The plan does not raise the group risk."),
    "no_curve": _("Without an FN curve, the benefit of measures cannot be calculated."),
    "measures": _("The measures can be chosen without calculating costs and benefits."),
    "fixed": _("The plan's place and size are fixed, so there are no alternatives to compare."),
}
MAKING_MKBA = _("The municipality wants to weigh the costs and benefits of measures before it decides.")
DESIGNATION = {
    "out_of_proportion": _("The extra building costs are out of proportion to the protection gained."),
    "other_measures": _("The people there are protected by other measures."),
    "no_new_buildings": _("No new buildings are permitted there."),
}
MEASURE = {
    "out_of_proportion": _("The costs are out of proportion to the protection gained."),
    "not_possible": _("The site leaves no room for it."),
    "cannot_secure": _("This decision cannot secure it."),
}
ALL_CONDITIONS = _("The municipality takes over all of these conditions.")

_ALL = [*MKBA.values(), MAKING_MKBA, *DESIGNATION.values(), *MEASURE.values(), ALL_CONDITIONS]


def translated(text: str) -> str:
    """Give a picked sentence in the present language. The planner's own words stay as they are."""
    for phrases in in_each_language(lambda: [str(phrase) for phrase in _ALL]).values():
        if text in phrases:
            return str(_ALL[phrases.index(text)])
    return text


def is_stock(text: str) -> bool:
    return translated(text) in map(str, _ALL)
