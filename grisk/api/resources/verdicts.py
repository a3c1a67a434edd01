"""These routes give the verdicts with their caveats, and take the statements that lift a blocking one."""

from typing import Any

from django.http import Http404
from rest_framework.serializers import IntegerField, Serializer

from grisk.api.fields import Boolean, StrictSerializer, Text
from grisk.api.forms import validated
from grisk.api.pagination import page_of
from grisk.api.views import Data, ProjectView, operation
from projects.common import verdicts
from projects.studies import actions
from projects.studies.caveat_views import GapForm
from projects.studies.source_results import SourceResult, result_of, source_results


class Caveat(StrictSerializer):
    key = Text("It changes with the figures that the caveat is about.", read_only=True)
    kind = Text("What it is about, such as `uncovered` or `zones`. Later releases can add kinds.", read_only=True)
    text = Text(read_only=True)
    remedy = Text("What the planner can do about it.", read_only=True)
    blocking = Boolean("Then there is no verdict, and no finalising.", source="is_blocking", read_only=True)
    claim = Text("What the planner may state to lift it. Empty if no statement can.", read_only=True)
    reason = Text("The reason given with that statement. Send an empty text to take the statement back.")


class Verdict(StrictSerializer):
    title = Text()
    text = Text()
    blocked = Boolean("A caveat blocks, so no figure beside this may be taken as a verdict.", source="is_blocked")
    caveats = Caveat(many=True)


class SourceVerdict(Serializer):
    source_id = IntegerField(source="source.pk")
    situation_id = IntegerField(
        help_text="The alternative that is chosen, or else the project situation.", source="decided.pk"
    )
    verdict = Verdict()


class VerdictList(ProjectView):
    @operation("list_verdicts", page_of(SourceVerdict))
    def get(self) -> Any:
        """List the verdict on each source with its caveats, the worst first."""
        return sorted(source_results(self.project), key=SourceResult.severity)


class CaveatDetail(ProjectView):
    def gap(self) -> verdicts.Caveat:
        gaps = result_of(self.get_related(self.project.sources, "source")).every_gap()
        if gap := next((gap for gap in gaps if gap.claim and gap.key == self.kwargs["caveat"]), None):
            return gap
        raise Http404

    @operation("get_caveat", Caveat)
    def get(self) -> Any:
        """Read a caveat that a statement can lift."""
        return self.gap()

    @operation("change_caveat", Caveat)
    def patch(self, data: Data) -> Any:
        """Make the caveat's claim your statement, by giving a reason.

        The fire service signs statements, so this voids its signature.
        """
        gap = self.gap()
        if reason := data.get("reason", gap.reason):
            form = validated(GapForm(None, self.project, gap), {"answer": "state", "reason": reason})
            reason = form.cleaned_data["reason"]
        actions.save_statement(self.user, self.get_related(self.project.sources, "source"), gap.key, reason)
        return self.gap()
