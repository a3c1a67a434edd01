"""The scenarios, the four factors and their classes (Mal Groepsrisico, bijlage 1), in words."""

from dataclasses import dataclass

from django.db import models
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise


class ScenarioType(models.TextChoices):
    """A signature's checksum holds the scenarios in this order, so a new one goes last."""

    BLEVE = "bleve", _("BLEVE or explosion")
    TOXIC_GAS = "toxic_gas", _("Toxic gas cloud")
    POOL_FIRE = "pool_fire", _("Pool fire")
    WAREHOUSE_FIRE = "warehouse_fire", _("Warehouse fire with toxic smoke")
    JET_FIRE = "jet_fire", _("Jet fire")


JET_FIRE_READING = _(
    "The Mal Groepsrisico gives no offset for a jet fire. grisk uses that of a BLEVE, the strictest, because a jet "
    "fire also develops fast."
)


@dataclass(frozen=True)
class Factor:
    symbol: str
    name: StrOrPromise
    question: StrOrPromise
    classes: tuple[StrOrPromise, ...]  # The worst comes first.
    route_classes: dict[int, StrOrPromise]  # A transport route has other words for these classes.

    def __str__(self) -> str:
        return f"{self.name} ({self.symbol})"


FACTORS = {
    "z": Factor(
        "Z",
        _("Self-reliance"),
        _("How near to the source do less self-reliant people stay?"),
        (
            _("Less self-reliant people stay inside the PR 10⁻⁷ contour."),
            _(
                "The nearest less self-reliant people stay between the PR 10⁻⁷ and 10⁻⁸ contours, or a care home or "
                "school lies inside the 1% lethality limit (for a route, within 200 m)."
            ),
            _("The nearest less self-reliant people stay between the PR 10⁻⁸ contour and the 1% lethality limit."),
            _("No less self-reliant people stay inside the 1% lethality limit, and people can be warned in time."),
        ),
        {
            2: _("The nearest less self-reliant people stay between the PR 10⁻⁸ contour and 200 m from the route."),
            3: _("No less self-reliant people stay within 200 m of the route."),
        },
    ),
    "b": Factor(
        "B",
        _("Controllability"),
        _("How fast can the emergency services reach the site?"),
        (
            _("It takes more than 15 minutes, or there is only one access route."),
            _("It takes 8 to 15 minutes, and there are two access routes."),
            _("It takes at most 8 minutes, and there are two access routes."),
        ),
        {},
    ),
    "ic": Factor(
        "IC",
        _("Intervention capacity"),
        _(
            "Who is needed, in the first hour, to meet the Leidraad operationele prestaties "
            "and to stabilise all T1 casualties?"
        ),
        (
            _("The region and its direct neighbours together cannot cope in the first hour."),
            _("The region copes in the first hour with help from its direct neighbours."),
            _("The region copes in the first hour by itself."),
        ),
        {},
    ),
    "bc": Factor(
        "BC",
        _("Treatment capacity"),
        _("Where can all T1 and T2 casualties be treated?"),
        (
            _("Hospitals abroad are needed at once."),
            _("It takes hospitals throughout the country."),
            _("The region and its direct neighbours can treat them all."),
            _("The region can treat them all by itself."),
        ),
        {},
    ),
}

Z_CLASSES_UNCONFIRMED = _(
    "Unconfirmed: the PR contours in the classes of Z (10⁻⁷ and 10⁻⁸) have not been checked against the printed "
    "Mal Groepsrisico. The region can confirm or change them."
)

LESS_SELF_RELIANT_USES = (
    _("primary schools and special education"),
    _("childcare and day centres"),
    _("hospitals and other care institutions"),
    _("prisons"),
    _("asylum seekers' centres"),
    _("residential and office towers"),
    _("stadiums"),
    _("theatres and cinemas"),
    _("function halls and community centres"),
    _("crematoria and funeral homes"),
    _("places of worship"),
)
SELF_RELIANT_USES = _(
    "Self-reliant are the people in dwellings, offices, businesses, shops, restaurants, secondary and higher "
    "education, railway and fire stations, car parks, marinas, allotments, campsites, farmland and places for sport "
    "and recreation. Neither list is exhaustive."
)
