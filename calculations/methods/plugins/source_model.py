from typing import Annotated, Any

from calculations.methods import Method
from calculations.methods.reading import ReadBy
from calculations.source_models.assessment import assess
from calculations.source_models.inputs import SourceModel
from calculations.source_models.reading import read_model

__all__ = ["METHOD"]

_INPUT: Any = Annotated[SourceModel, ReadBy(read_model)]
METHOD = Method(_INPUT, assess, {"model": "rail", "amounts": {"A": 2150, "C3": 2900}, "switches": True})
