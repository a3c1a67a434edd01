from typing import Any

from django.core.exceptions import PermissionDenied
from django.http import HttpResponse
from django.utils.translation import gettext as _
from rest_framework.serializers import CharField, IntegerField, ListField, Serializer

from grisk.api.fields import refuse
from grisk.api.resources.jobs import Job
from grisk.api.views import ProjectView, View, operation
from projects.common.downloads import download
from projects.common.errors import Refused
from projects.common.files.results import File
from projects.regions.actions import regions_in_role
from projects.transfer import actions, archive


class ImportedProject(Serializer):
    project_id = IntegerField(source="project.pk")
    job = Job(allow_null=True, help_text="A large project stays empty until this is done. The job then has the notes.")
    notes = ListField(child=CharField())


class Export(ProjectView):
    @operation("export_project", media_types=[archive.CONTENT_TYPE])
    def get(self) -> HttpResponse:
        """Download the whole project as one file."""
        content = actions.export_project(self.user, self.project)
        return download(content, archive.CONTENT_TYPE, archive.EXTENSION, self.project.name)


class Import(View):
    def check_access(self, writes: bool) -> None:
        if not regions_in_role(self.user, "is_planner"):
            raise PermissionDenied(_("Only planners can make a project."))

    @operation("import_project", ImportedProject, status=201, takes_file=True)
    def post(self) -> Any:
        """Make a new project from an exported one, which is the body. Its signatures come in as history only."""
        try:
            return actions.import_project(self.user, File("", self.file()))
        except Refused as refusal:
            refuse(str(refusal))
