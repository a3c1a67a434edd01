"""The numbers that were fitted to the distances in the Regeling basisnet, by scripts/fit_source_models.py."""

from typing import NamedTuple

__all__ = ["AGREEMENT", "FITS_TO_HALVES", "FITTED", "Agreement", "Fitted"]


class Fitted(NamedTuple):
    """The data fixes the single toxic reaches poorly, so none of them may be shown as an effect distance."""

    cloud: float  # All die this many metres from a rail wagon whose whole contents drift off and burn.
    plume: float  # This is how far a burning plume from a rail wagon reaches, in metres.
    calm_cloud: float  # In calm weather a burning cloud or plume reaches this many times as far.
    pool: float  # A pool fire kills out to this many times its radius.
    B2: float  # This and the next four are the reaches of the toxic clouds, in metres.
    B2_hot: float
    B3: float
    D3: float
    D4: float
    spread: float  # The larger it is, the more slowly a toxic cloud's lethality falls.
    road_fireball: float  # This share of a road tanker's contents burns in its fireball.


FITTED = Fitted(
    cloud=107,
    plume=99.8,
    calm_cloud=1.24,
    pool=1.2,
    B2=361,
    B2_hot=930,
    B3=2040,
    D3=86,
    D4=715,
    spread=1.19,
    road_fireball=0.647,
)
# Each of these saw only half of the routes. They serve to test the model on the other half.
FITS_TO_HALVES = (
    Fitted(
        cloud=97.6,
        plume=99.7,
        calm_cloud=1.32,
        pool=1.19,
        B2=326,
        B2_hot=818,
        B3=2010,
        D3=81.2,
        D4=609,
        spread=1.01,
        road_fireball=0.688,
    ),
    Fitted(
        cloud=98.8,
        plume=99.1,
        calm_cloud=1.34,
        pool=1.16,
        B2=371,
        B2_hot=920,
        B3=2010,
        D3=88.8,
        D4=728,
        spread=1.18,
        road_fireball=0.668,
    ),
)


class Agreement(NamedTuple):
    """How many computed distances lie within 10 m or 15% of the legal ones."""

    cases: int
    within: int
    within_left_out: int  # Here each half of the routes is computed with a fit to the other half.


# The keys are the model and the level of the PR. Most distances to 10⁻⁶ are 0, so that level proves little.
AGREEMENT = {
    ("rail", "1e-6"): Agreement(cases=239, within=239, within_left_out=239),
    ("rail", "1e-7"): Agreement(cases=239, within=233, within_left_out=232),
    ("rail", "1e-8"): Agreement(cases=239, within=230, within_left_out=216),
    ("road", "1e-6"): Agreement(cases=17, within=17, within_left_out=17),
    ("road", "1e-7"): Agreement(cases=17, within=17, within_left_out=17),
}
