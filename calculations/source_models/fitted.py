"""The numbers that were fitted to the distances in the Regeling basisnet."""

from typing import NamedTuple

__all__ = ["AGREEMENT", "FITTED", "Agreement", "Fitted"]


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


FITTED = Fitted(
    cloud=92, plume=100, calm_cloud=1.37, pool=1.2, B2=414, B2_hot=834, B3=1690, D3=87.5, D4=713, spread=1.16
)


class Agreement(NamedTuple):
    """How many computed distances lie within 10 m or 15% of the legal ones."""

    cases: int
    within: int
    within_left_out: int | None  # Here each half of the cases is computed with a fit to the other half.


# The keys are the model and the level of the PR. Most distances to 10⁻⁶ are 0, so that level proves little.
AGREEMENT = {
    ("rail", "1e-6"): Agreement(239, 239, 239),
    ("rail", "1e-7"): Agreement(239, 234, 232),
    ("rail", "1e-8"): Agreement(239, 231, 206),
    ("road", "1e-6"): Agreement(17, 17, None),
    ("road", "1e-7"): Agreement(17, 14, None),
}
