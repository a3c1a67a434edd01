"""What an object without a name is called. The label of its use is a choice in a list, and does not fit a sentence."""

from django.utils.translation import gettext_lazy as _
from django.utils.translation import ngettext

from projects.common import formats
from projects.surroundings.uses import Use

_TITLES = dict(Use.choices) | {
    Use.INDUSTRY: _("Business"),
    Use.SCHOOL: _("School"),
    Use.EDUCATION: _("Educational building"),
    Use.CHILDCARE: _("Day centre"),
    Use.CARE: _("Care institution"),
    Use.LODGING: _("Lodging house"),
    Use.MEETING: _("Meeting place"),
    Use.SPORT: _("Leisure facility"),
    Use.OTHER: _("Object with another use"),
}


def title(use: str) -> str:
    return str(_TITLES[use])


def counted(use: str, count: int) -> str:
    texts: dict[str, str] = {
        Use.DWELLING: ngettext("a residential building", "%(count)s residential buildings", count),
        Use.OFFICE: ngettext("an office", "%(count)s offices", count),
        Use.SHOP: ngettext("a shop", "%(count)s shops", count),
        Use.INDUSTRY: ngettext("a business", "%(count)s businesses", count),
        Use.SCHOOL: ngettext("a school", "%(count)s schools", count),
        Use.EDUCATION: ngettext("an educational building", "%(count)s educational buildings", count),
        Use.CHILDCARE: ngettext("a day centre", "%(count)s day centres", count),
        Use.CARE: ngettext("a care institution", "%(count)s care institutions", count),
        Use.LODGING: ngettext("a lodging house", "%(count)s lodging houses", count),
        Use.CELLS: ngettext("a prison", "%(count)s prisons", count),
        Use.MEETING: ngettext("a meeting place", "%(count)s meeting places", count),
        Use.SPORT: ngettext("a leisure facility", "%(count)s leisure facilities", count),
        Use.OTHER: ngettext("an object with another use", "%(count)s objects with another use", count),
        Use.UNKNOWN: ngettext("an object of unknown use", "%(count)s objects of unknown use", count),
    }
    return texts[use] % {"count": formats.fixed(count)}
