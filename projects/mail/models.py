from django.db import models
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from projects.mail.causes import ADVICE, Cause


class Letter(models.Model):
    """A mail that has not been delivered."""

    class Kind(models.TextChoices):
        INVITATION = "invitation", _("Invitation")
        JOINING = "joining", _("Invitation")
        PASSWORD = "password", _("Forgotten password")
        NOTICE = "notice", _("Notification")

    to = models.EmailField()
    subject = models.CharField(max_length=200)
    body = models.TextField()
    kind = models.CharField(max_length=20, choices=Kind, default=Kind.NOTICE)
    region = models.CharField(max_length=4, blank=True, default="")  # The code is empty for mail about an account.
    written = models.DateTimeField(default=timezone.now)
    due = models.DateTimeField(default=timezone.now, db_index=True)  # This is the time of the next try.
    is_being_sent = models.BooleanField(default=False)  # Bringing its next try forward would send it twice.
    cause = models.CharField(max_length=20, blank=True, default="")  # A letter with a cause is stuck.
    reply = models.TextField(blank=True, default="")
    # The cause holds for all mail, and no mail has gone out since.
    stops_all = models.BooleanField(default=False)
    is_given_up = models.BooleanField(default=False)

    def __str__(self) -> str:
        return self.subject

    @property
    def advice(self) -> str:
        return str(ADVICE[Cause(self.cause)])
