"""These names are kept for programs that were written against release 0.1.0."""

from calculations.methods import METHODS
from calculations.methods.reading import read_curve, read_kind

__all__ = ["read_curve", "read_kind", "run_fn_curve", "run_mkba", "run_threshold"]

run_fn_curve, run_threshold, run_mkba = METHODS["fn-curve"], METHODS["threshold"], METHODS["mkba"]
