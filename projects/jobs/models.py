from django.db import models
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from projects.accounts.models import User
from projects.common.descriptions import in_this_language
from projects.common.files.results import File
from projects.dossiers.models import Project


class Upload(models.Model):
    """A file between its upload and its import. It is kept in the database, so that every process can reach it."""

    project = models.ForeignKey(Project, models.CASCADE, related_name="uploads")
    name = models.CharField(max_length=150)
    content = models.BinaryField()
    time = models.DateTimeField(default=timezone.now)

    def __str__(self) -> str:
        return self.name or str(_("pasted text"))

    def file(self) -> File:
        return File(self.name, bytes(self.content))


class Reading(models.Model):
    """A job has read this large upload whole. Checking and storing it need not do so again."""

    upload = models.OneToOneField(Upload, models.CASCADE, related_name="+")
    kind = models.CharField(max_length=30)
    language = models.CharField(max_length=5)
    answers = models.JSONField()
    form = models.TextField()  # The page's form was sent like this.
    result = models.TextField()  # It is JSON, with text from the file that a JSON column could refuse.
    items = models.BinaryField()

    def __str__(self) -> str:
        return self.kind


class Job(models.Model):
    class State(models.TextChoices):
        QUEUED = "queued", _("Waiting to start")
        RUNNING = "running", _("Running")
        DONE = "done", _("Done")
        FAILED = "failed", _("Failed")
        CANCELLED = "cancelled", _("Cancelled")

    OPEN = (State.QUEUED, State.RUNNING)

    project = models.ForeignKey(Project, models.CASCADE, related_name="jobs")
    user = models.ForeignKey(User, models.PROTECT, related_name="+")
    language = models.CharField(max_length=5)
    kind = models.CharField(max_length=30)
    titles = models.JSONField()
    input = models.JSONField(default=dict)
    upload = models.ForeignKey(Upload, models.SET_NULL, null=True, related_name="+")
    next_url = models.CharField(max_length=200)

    state = models.CharField(max_length=10, choices=State, default=State.QUEUED)
    percent = models.PositiveSmallIntegerField(default=0)
    last_heartbeat = models.DateTimeField(default=timezone.now, db_column="heard")
    notes = models.JSONField(default=list)  # They say what it did, or why it failed.
    result = models.JSONField(null=True)

    class Meta:
        ordering = ["-pk"]

    def __str__(self) -> str:
        return in_this_language(self.titles)

    def get_absolute_url(self) -> str:
        return self.project.url("job", self.pk)

    @property
    def is_open(self) -> bool:
        return self.state in self.OPEN
