from calculations.lpg import zoning
from calculations.methods import Method

__all__ = ["METHOD"]

METHOD = Method(zoning.Input, lambda given: zoning.assess(**vars(given)), {"throughput_m3": 1500})
