"""The parts of annex VII of the Bkl, as far as what grisk knows of a source tells them apart."""

from enum import StrEnum

from projects.law.distances import Standard


class AnnexPart(StrEnum):
    LPG = "A 1a"
    PROPANE = "A 7"
    FIXED = "A or B"
    BASISNET = "C"
    PIPELINE = "D 2"
    ANY_SITE = "A, B or E"
    UNKNOWN = "none, or not known"

    @classmethod
    def of_standard(cls, standard: str) -> "AnnexPart":
        if standard == Standard.BASISNET:
            return cls.BASISNET
        return {"lpg": cls.LPG, "propane": cls.PROPANE}[standard.partition("_")[0]]

    @property
    def counts_outdoor_site(self) -> bool | None:
        """Tell whether article 5.9, paragraph 2, names this part. It is None where that depends on the activity."""
        if self in (AnnexPart.LPG, AnnexPart.BASISNET, AnnexPart.PIPELINE):
            return True
        return False if self == AnnexPart.PROPANE else None

    @property
    def is_site(self) -> bool:
        """Article 5.16 moves the limit of these to the boundary of a risicogebied, and not that of C or D 2."""
        return self in (AnnexPart.LPG, AnnexPart.PROPANE, AnnexPart.FIXED, AnnexPart.ANY_SITE)
