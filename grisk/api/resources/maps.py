from typing import Any

from django.http import HttpResponse
from django.utils.translation import gettext as _

from grisk.api.fields import Choice, Id, Number, StrictSerializer
from grisk.api.forms import validated
from grisk.api.resources.jobs import Job
from grisk.api.views import Data, ProjectView, operation
from projects.reports.data import ReportData
from projects.reports.designations import as_layers
from projects.room import export, mapping
from projects.room.gis_files import MEDIA_TYPES, gis_download
from projects.room.models import Against, Pattern
from projects.room.views import RoomForm

_NAMES = {"situation_id": "situation", "source_id": "source"}


class RoomOptions(StrictSerializer):
    pattern = Choice(Pattern.choices, help_text="Who is added.")
    against = Choice(Against.choices, help_text="Up to which limit.")
    fraction = Number("Of the orientation value, if that is the limit.", required=False)
    situation_id = Id("On top of which they are added.")
    source_id = Id("Without it, all sources count that are calculated on the map.", required=False)


class RoomView(ProjectView):
    @operation("make_room_map", Job, request=RoomOptions, status=202)
    def post(self, data: Data) -> Any:
        """Make the map of the room to build. When the job is done, it is a layer of the results."""
        keys = {situation.pk: situation.key for situation in self.project.situations.all()}
        data["situation_id"] = keys.get(data["situation_id"], data["situation_id"])
        options = validated(RoomForm(None, self.project), data, _NAMES).cleaned_data
        return mapping.start(self.user, self.project, options)


class ResultsFile(ProjectView):
    @operation("download_results", media_types=list(MEDIA_TYPES.values()))
    def get(self) -> HttpResponse:
        """Download the calculated maps, as a GeoPackage in RD or as GeoJSON in longitude and latitude.

        The layer `left_out` names each source that has no result in them, which is not the same as no risk.
        """
        extension = self.path_choice("gis_format", MEDIA_TYPES)
        return gis_download(export.features_of(self.project), extension, self.project.name, _("Map"))


class DesignationsFile(ProjectView):
    @operation("download_designations", media_types=list(MEDIA_TYPES.values()))
    def get(self) -> HttpResponse:
        """Download the voorschriftengebieden, as a GeoPackage in RD or as GeoJSON in longitude and latitude.

        While a choice is open, only the part that the law makes mandatory is in it.
        """
        extension = self.path_choice("gis_format", MEDIA_TYPES)
        layers = as_layers(ReportData(self.project).designations)
        return gis_download(layers, extension, "voorschriftengebied", self.project.name)
