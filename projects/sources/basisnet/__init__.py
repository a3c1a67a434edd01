"""The national network for the transport of hazardous substances. README.md says where its tables come from."""

from projects.sources.basisnet.choosing import NEAR_M, details_for, heaviest, line_codes, lines_near
from projects.sources.basisnet.tables import RAIL_CATEGORIES, Section, sections, table

__all__ = [
    "NEAR_M",
    "RAIL_CATEGORIES",
    "Section",
    "details_for",
    "heaviest",
    "line_codes",
    "lines_near",
    "sections",
    "table",
]
