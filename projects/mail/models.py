from django.db import models
from django.utils import timezone


class Letter(models.Model):
    """A mail that has not been delivered yet."""

    to = models.EmailField()
    subject = models.CharField(max_length=200)
    body = models.TextField()
    written = models.DateTimeField(default=timezone.now)
    due = models.DateTimeField(default=timezone.now, db_index=True)  # This is the time of the next try.

    def __str__(self) -> str:
        return self.subject
