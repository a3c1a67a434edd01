"""Verdicts with their caveats, and the statements that lift a blocking one."""

from typing import Any

from django.http import Http404

from grisk.api.bridge import filled
from grisk.api.fields import Boolean, Id, Object, Text
from grisk.api.paging import page_of
from grisk.api.views import Data, ProjectView, operation
from projects.common import verdicts
from projects.studies import actions
from projects.studies.caveat_views import GapForm
from projects.studies.source_results import SourceResult, result_of, source_results


class Caveat(Object):
    key = Text("It changes with the figures that the caveat is about.", read_only=True)
    kind = Text("What it is about, such as `uncovered` or `zones`. Later releases can add kinds.", read_only=True)
    text = Text(read_only=True)
    remedy = Text("What the planner can do about it.", read_only=True)
    blocking = Boolean("Then there is no verdict, and no finalising.", source="is_blocking", read_only=True)
    claim = Text("What the planner may state to lift it. Empty if no statement can.", read_only=True)
    reason = Text("The reason given with that statement. Send an empty text to take the statement back.")


class Verdict(Object):
    title = Text()
    text = Text()
    blocked = Boolean("A caveat blocks, so no figure beside this may be taken as a verdict.", source="is_blocked")
    caveats = Caveat(many=True)


class SourceVerdict(Object):
    source_id = Id(source="source")
    situation_id = Id("The alternative that is chosen, or else the project situation.", source="decided")
    verdict = Verdict()


class VerdictList(ProjectView):
    @operation("list_verdicts", page_of(SourceVerdict))
    def get(self) -> Any:
        """List the verdict on each source with its caveats, the worst first."""
        return sorted(source_results(self.project), key=SourceResult.severity)


class CaveatDetail(ProjectView):
    def gap(self) -> verdicts.Caveat:
        gaps = result_of(self.part(self.project.sources, "source")).every_gap()
        if gap := next((gap for gap in gaps if gap.claim and gap.key == self.kwargs["caveat"]), None):
            return gap
        raise Http404

    @operation("get_caveat", Caveat)
    def get(self) -> Any:
        """Read a caveat that a statement can lift."""
        return self.gap()

    @operation("change_caveat", Caveat)
    def patch(self, given: Data) -> Any:
        """Make the caveat's claim your statement, by giving a reason.

        The fire service signs statements, so this voids its signature.
        """
        gap = self.gap()
        if reason := given.get("reason", gap.reason):
            form = filled(GapForm(None, self.project, gap), {"answer": "state", "reason": reason})
            reason = form.cleaned_data["reason"]
        actions.save_statement(self.user, self.part(self.project.sources, "source"), gap.key, reason)
        return self.gap()
