from contextlib import suppress
from typing import Any

from django.core.exceptions import PermissionDenied
from django.shortcuts import get_object_or_404
from django.utils.translation import gettext as _
from drf_spectacular.utils import OpenApiParameter
from rest_framework.serializers import BooleanField, CharField, DateTimeField, IntegerField, Serializer

from grisk.api.fields import Boolean, Choice, Id, StrictSerializer, Text, refuse
from grisk.api.forms import validated
from grisk.api.pagination import page_of, paginate
from grisk.api.resources.account import User
from grisk.api.views import Data, ProjectView, View, operation
from projects.dossiers import actions, forms, models
from projects.dossiers.access import Role, Scope, bring_up_to_date, colleagues
from projects.dossiers.renewal import NotRenewed
from projects.overview import listing
from projects.regions.actions import regions_in_role
from projects.regions.models import Region
from projects.sources import searching

_NAMES = {"municipality_code": "municipality"}


class Project(StrictSerializer):
    id = Id(read_only=True)
    municipality_code = Text("Of a region in which you are a planner, such as GM0758.", source="municipality_id")
    region_code = Text(source="municipality.region_id", read_only=True)
    stage = Choice(listing.Stage.choices, read_only=True)
    archived = Boolean("Then nobody can change it.", read_only=True)
    changed_at = DateTimeField(source="changed", read_only=True)

    class Meta:
        model = models.Project
        columns = ("name", "case_number", "decision", "regime", "description")


class ParticipantRight(StrictSerializer):
    class Meta:
        model = models.Participant
        columns = ("right",)


class Participant(ParticipantRight):
    id = Id(read_only=True)
    user_id = Id("One of the project's colleagues.")
    name = Text(source="user.name", read_only=True)


class Situation(StrictSerializer):
    id = Id(read_only=True)
    kind = Choice(models.Situation.Kind.choices, read_only=True)
    name = Text("Only an alternative's name can be set.", source="__str__")

    class Meta:
        model = models.Situation
        columns = ("description",)


class Change(StrictSerializer):
    name = Text(source="label")
    before = Text()
    after = Text()


class Event(Serializer):
    id = IntegerField()
    made_at = DateTimeField(source="time")
    made_by = CharField(source="author")
    imported = BooleanField(
        help_text="It came with a project file, and no account here stands behind it.", source="is_imported"
    )
    title = CharField()
    changes = Change(many=True)


class ProjectList(View):
    @operation(
        "list_projects",
        page_of(Project),
        query=[
            OpenApiParameter("search", description="Words in the name, case number, municipality or a source."),
            OpenApiParameter("archived", bool, description="Without this, both kinds are listed."),
        ],
    )
    def get(self) -> Any:
        """List the projects that you may see, the last changed first."""
        query = self.request.query_params
        projects = searching.matching(listing.my_projects(Scope(self.user)), query.get("search", "")[:200])
        if query.get("archived", "true") not in ("true", "false"):
            refuse(_("Give true or false."), "archived")
        projects = projects.filter(archived=query["archived"] == "true") if "archived" in query else projects
        if projects.filter(renewal__isnull=False).exists():  # A program expects the stages that follow from its change.
            for project in paginate(self.request, projects)["results"]:
                with suppress(NotRenewed):
                    bring_up_to_date(project)
        return projects

    def check_access(self, writes: bool) -> None:
        self.regions = regions_in_role(self.user, "is_planner")
        if writes and not self.regions:
            raise PermissionDenied(_("Only planners can make a project."))

    @operation("create_project", Project, request=Project, status=201)
    def post(self, data: Data) -> Any:
        """Make a project, with its baseline and its project situation."""
        form = validated(forms.ProjectForm(None, self.regions), data, _NAMES)
        return _with_stage(self, actions.create_project(self.user, form.instance))


def _with_stage(view: View, project: models.Project) -> models.Project:
    return get_object_or_404(listing.my_projects(Scope(view.user)), pk=project.pk)


class ProjectDetail(ProjectView):
    @operation("get_project", Project)
    def get(self) -> Any:
        """Read a project."""
        return _with_stage(self, self.project)

    @operation("change_project", Project)
    def patch(self, data: Data) -> Any:
        """Change a project."""
        form = forms.ProjectForm(None, Region.objects.filter(pk=self.project.region.pk), instance=self.project)
        actions.save_project(self.user, validated(form, data, _NAMES).instance)
        return _with_stage(self, self.project)

    @operation("delete_project")
    def delete(self) -> None:
        """Delete a project that has no finalised report."""
        actions.delete_project(self.user, self.project)


class Archive(ProjectView):
    @operation("archive_project", Project)
    def post(self) -> Any:
        """Archive a project."""
        actions.archive_project(self.user, self.project)
        return _with_stage(self, self.project)


class Restore(ProjectView):
    write_role = Role.KEEPER

    @operation("restore_project", Project)
    def post(self) -> Any:
        """Restore a project from the archive."""
        actions.restore_project(self.user, self.project)
        return _with_stage(self, self.project)


class History(ProjectView):
    @operation("list_history", page_of(Event))
    def get(self) -> Any:
        """List a project's changes, the newest first."""
        return self.project.history.select_related("user")


class ColleagueList(ProjectView):
    read_role = Role.PLANNER

    @operation("list_colleagues", page_of(User))
    def get(self) -> Any:
        """List the planners who can take part."""
        return colleagues(self.project).order_by("name", "pk")


class _Participants(ProjectView):
    def save(self, participant: models.Participant, data: Data) -> models.Participant:
        validated(forms.ParticipantForm(instance=participant), data, {"user_id": "user"})
        actions.save_participant(self.user, participant)
        return participant


class ParticipantList(_Participants):
    @operation("list_participants", page_of(Participant))
    def get(self) -> Any:
        """List the participants."""
        return self.project.participants.select_related("user")

    @operation("create_participant", Participant, request=Participant, status=201)
    def post(self, data: Data) -> Any:
        """Invite a colleague."""
        return self.save(models.Participant(project=self.project), data)


class ParticipantDetail(_Participants):
    @operation("get_participant", Participant)
    def get(self) -> Any:
        """Read a participant."""
        return self.get_related(self.project.participants, "participant")

    @operation("change_participant", Participant, request=ParticipantRight)
    def patch(self, data: Data) -> Any:
        """Change a participant's right."""
        return self.save(self.get_related(self.project.participants, "participant"), data)

    @operation("delete_participant")
    def delete(self) -> None:
        """Remove a participant."""
        actions.remove_participant(self.user, self.get_related(self.project.participants, "participant"))


class _Situations(ProjectView):
    def save(self, situation: models.Situation, data: Data) -> models.Situation:
        return actions.save_situation(self.user, validated(forms.SituationForm(instance=situation), data).instance)


class SituationList(_Situations):
    @operation("list_situations", page_of(Situation))
    def get(self) -> Any:
        """List the baseline, the project situation and the alternatives."""
        return self.project.situations.all()

    @operation("create_situation", Situation, request=Situation, status=201)
    def post(self, data: Data) -> Any:
        """Add an alternative."""
        return self.save(models.Situation(project=self.project), data)


class SituationDetail(_Situations):
    @operation("get_situation", Situation)
    def get(self) -> Any:
        """Read a situation."""
        return self.get_related(self.project.situations, "situation")

    @operation("change_situation", Situation)
    def patch(self, data: Data) -> Any:
        """Change a situation."""
        return self.save(self.get_related(self.project.situations, "situation"), data)

    @operation("delete_situation")
    def delete(self) -> None:
        """Delete an alternative."""
        actions.delete_situation(self.user, self.get_related(self.project.situations, "situation"))
