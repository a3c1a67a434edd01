from projects.studies.hand.method import HandMethod
from projects.studies.lpg.method import LpgSteps
from projects.studies.method import Method
from projects.studies.spatial.method import Spatial
from projects.studies.zoning.method import LpgZoning

METHODS: dict[str, Method] = {method.key: method for method in (LpgSteps(), LpgZoning(), HandMethod(), Spatial())}
