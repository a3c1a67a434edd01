from collections.abc import Sequence

from projects.dossiers.models import Situation
from projects.sources.models import Source
from projects.studies.hand.method import HandMethod
from projects.studies.lpg.method import LpgSteps
from projects.studies.method import Applied, Method, Setting
from projects.studies.spatial.method import Spatial
from projects.studies.zoning.method import LpgZoning

METHODS: dict[str, Method] = {method.key: method for method in (LpgSteps(), LpgZoning(), HandMethod(), Spatial())}


def applied_to(source: Source, situations: Sequence[Situation]) -> list[Applied]:
    setting = Setting.of(source, situations)
    return [Applied(method, setting, data) for method in METHODS.values() if (data := method.load(setting))]
