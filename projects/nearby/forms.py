from typing import Any

from django.utils.translation import gettext_lazy as _

from projects.common.forms import ActionForm
from projects.common.quantities import METRES, NumberField
from projects.dossiers.models import Project
from projects.nearby import areas, fetching

MAX_REACH_M = 5000


class ReachForm(ActionForm):
    reach = NumberField(METRES.between(10, MAX_REACH_M), label=_("How far around?"))

    def __init__(self, data: Any, project: Project, kind: str) -> None:
        reach = areas.SOURCES_M if kind == fetching.SOURCES else areas.farthest_buildings_m(project)
        super().__init__(data, initial={"reach": min(reach, MAX_REACH_M)})
