from typing import Any

from rest_framework.serializers import CharField, ChoiceField, IntegerField, ListField, Serializer

from grisk.api.fields import Choice, ListOf, Number, StrictSerializer, Text, refuse_choice
from grisk.api.forms import validated
from grisk.api.resources.jobs import Job
from grisk.api.views import Data, ProjectView, operation
from projects.dossiers.access import Role
from projects.nearby import actions, record
from projects.nearby.forms import ReachForm
from projects.nearby.results import SearchState, found_sources


class RegisterFetch(StrictSerializer):
    register = Choice(list(actions.TITLES_ON_REQUEST), help_text="`bag` adds buildings, and `rev` looks for sources.")
    reach = Number("How many metres around. The default is that of the page.", required=False)


class FoundSource(Serializer):
    key = CharField()
    name = CharField(source="entry.name")
    description = CharField(source="entry.description")
    types = ListField(child=CharField(), source="entry.types", help_text="With several, you must choose.")
    distance = IntegerField(allow_null=True, help_text="In metres from the plan. Null if either has no known place.")


class FoundSources(Serializer):
    state = ChoiceField(
        [state.value for state in SearchState], help_text="Only `done` is a search around the plan as it is now."
    )
    notes = ListField(child=CharField(), help_text="What the report says of the search.")
    candidates = FoundSource(many=True, help_text="Those that the project does not have, the nearest first.")


class ChosenSource(StrictSerializer):
    key = Text("Of a candidate.")
    type = Text("One of its types, if it has several.", required=False)


class ChosenSources(StrictSerializer):
    chosen = ListOf(ChosenSource(), min_length=1)


class AddedSources(Serializer):
    notes = ListField(child=CharField(), help_text="What the new sources still lack.")


class Fetch(ProjectView):
    @operation("fetch_from_register", Job, request=RegisterFetch, status=202)
    def post(self, data: Data) -> Any:
        """Ask a public register, if the administrator has switched the public maps on."""
        kind = data.pop("register")
        form = validated(ReachForm(None, self.project, kind), data)
        return actions.fetch(self.user, self.project, kind, form.cleaned_data["reach"])


class FoundSourcesView(ProjectView):
    read_role = Role.PLANNER

    @operation("get_found_sources", FoundSources)
    def get(self) -> Any:
        """Read what the last search of the REV found. An empty list does not show that there is no other source."""
        return vars(found_sources(self.project)) | {"notes": record.search_sentences(self.project)}

    @operation("add_found_sources", AddedSources, request=ChosenSources)
    def post(self, data: Data) -> Any:
        """Add sources that the REV gave, with their contours."""
        types = {candidate.key: candidate.entry.types for candidate in found_sources(self.project).candidates}
        for index, item in enumerate(data["chosen"]):
            if item.get("type") and (possible := types.get(item["key"])) and item["type"] not in possible:
                refuse_choice(possible, f"chosen.{index}.type")
        chosen = {item["key"]: item.get("type", "") for item in data["chosen"]}
        return {"notes": actions.add_found(self.user, self.project, chosen)}
