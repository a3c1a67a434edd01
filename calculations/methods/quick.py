"""These names are kept for programs that were written against release 0.1.0."""

from calculations.methods import METHODS

__all__ = ["run_hand_method", "run_lpg", "run_lpg_zoning"]

run_hand_method, run_lpg, run_lpg_zoning = METHODS["hand-method"], METHODS["lpg"], METHODS["lpg-zoning"]
