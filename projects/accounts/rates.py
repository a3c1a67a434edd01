"""Counting a caller's requests by the minute."""

from time import time

from django.db.models import F

from projects.accounts.models import RequestCount


def seconds_to_wait(caller: str, per_minute: int) -> int:
    """Count one request. Returns 0 if it is within the rate; a rate of 0 is no limit."""
    if not per_minute:
        return 0
    minute, second = divmod(int(time()), 60)
    below_limit = RequestCount.objects.filter(minute=minute, caller=caller, count__lt=per_minute)
    # One statement checks and counts, so two processes cannot both take the last place.
    if below_limit.update(count=F("count") + 1):
        return 0
    if RequestCount.objects.get_or_create(minute=minute, caller=caller)[1]:
        RequestCount.objects.filter(minute__lt=minute - 1).delete()
    return 0 if below_limit.update(count=F("count") + 1) else 60 - second
