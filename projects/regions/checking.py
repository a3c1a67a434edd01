"""Where each value that ships unconfirmed can be checked."""

from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from projects.regions.references import SERVICE_FIGURES

_MAL = "Mal Groepsrisico (2009), bijlage 1"
_BKL = "Besluit kwaliteit leefomgeving, bijlage VII"
_HART = "RIVM, Handleiding Risicoanalyse Transport"
_HANDREIKING = "Handreiking verantwoordingsplicht groepsrisico (2007)"

WHERE_TO_CHECK: dict[str, StrOrPromise] = {
    **{figure.key: _("The key figures of the BAG Populatieservice") for figure in SERVICE_FIGURES},
    **dict.fromkeys(("density_rural", "density_quiet", "density_busy", "density_high"), _HANDREIKING),
    "pupil_persons": _HANDREIKING,
    "outdoors_night": _("Purple Book (PGS 3), table 5.3"),
    "discount_2026": _("The national government's present rules for an MKBA"),
    **dict.fromkeys(("lpg_fire", "lpg_explosion", "lpg_toxic", "basisnet_fire", "basisnet_explosion"), _BKL),
    "lpg_coating": _("RIVM's calculation method for LPG stations"),
    "lpg_table_2b": _("RIVM's Stappenplan for LPG stations (2008), table 2b"),
    **dict.fromkeys(("z_classes", "care_along_route", "special_contour"), _MAL),
    "pipe_lethality": _("The distances that the pipeline's operator gives"),
    **dict.fromkeys(("rail_accidents", "road_accidents"), _HART),
    "fire_effects": _("Yellow Book (PGS 2), chapter 6"),
}
