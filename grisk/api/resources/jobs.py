"""Imports, fetches from the registers and calculations on the map go on after the request that starts them."""

from typing import Any

from rest_framework.serializers import BooleanField, CharField, ChoiceField, IntegerField, ListField, Serializer

from grisk.api.pagination import page_of
from grisk.api.views import ProjectView, operation
from projects.jobs import actions, models


class Job(Serializer):
    id = IntegerField()
    kind = CharField(help_text="Such as `population`. Later releases can add kinds.")
    title = CharField(source="__str__")
    state = ChoiceField(models.Job.State.choices, help_text="Only a job that is `done` has stored anything.")
    is_open = BooleanField(help_text="It waits or runs, so read it again in a moment.")
    percent = IntegerField()
    notes = ListField(child=CharField(), help_text="What it did or why it failed, in the language that started it.")


class JobList(ProjectView):
    @operation("list_jobs", page_of(Job))
    def get(self) -> Any:
        """List a project's jobs, the newest first."""
        actions.open_jobs(self.project)  # This ends those that were interrupted.
        return self.project.jobs.defer("input", "result")


class _Job(ProjectView):
    def job(self) -> models.Job:
        return actions.checked(self.get_related(self.project.jobs.defer("result"), "job"))


class JobDetail(_Job):
    @operation("get_job", Job)
    def get(self) -> Any:
        """Read how far a job is, and what it did."""
        return self.job()


class Cancel(_Job):
    @operation("cancel_job", Job)
    def post(self) -> Any:
        """Cancel a job. One that has ended stays as it is, so look at the state."""
        actions.cancel(self.user, self.job())
        return self.job()


class Retry(_Job):
    @operation("retry_job", Job, status=202)
    def post(self) -> Any:
        """Try a failed or cancelled job again, as a new job."""
        return actions.retry(self.user, self.job())
