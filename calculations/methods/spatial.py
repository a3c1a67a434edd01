"""These names are kept for programs that were written against release 0.1.0."""

from calculations.methods import run_spatial
from calculations.methods.plugins.spatial import MAX_PROBES

__all__ = ["MAX_PROBES", "run_spatial"]
