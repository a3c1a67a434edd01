"""How often something may be tried before a pause. The counts that lead to a lock-out are all here."""

import math
from dataclasses import dataclass
from datetime import timedelta

from django.db.models import F
from django.http import HttpRequest
from django.utils import timezone
from django.utils.crypto import salted_hmac
from django.utils.translation import ngettext

from projects.accounts.models import Tries
from projects.common.errors import Refused

PAUSE = timedelta(minutes=15)


@dataclass(frozen=True)
class Limit:
    name: str
    most: int

    def _key(self, *who: object) -> str:
        return salted_hmac(f"grisk.{self.name}", ascii(who), algorithm="sha256").hexdigest()

    def count(self, *who: object) -> None:
        """Call this before checking the answer, or tries sent together would all get through."""
        now, key = timezone.now(), self._key(*who)
        Tries.objects.filter(until__lte=now).delete()
        while not Tries.objects.filter(key=key, count__lt=self.most).update(count=F("count") + 1, until=now + PAUSE):
            tries = Tries.objects.get_or_create(key=key, defaults={"until": now + PAUSE})[0]
            if tries.count >= self.most:
                minutes = max(1, math.ceil((tries.until - timezone.now()).total_seconds() / 60))
                message = ngettext(
                    "There have been too many tries. Wait %(minutes)s minute, and then try again.",
                    "There have been too many tries. Wait %(minutes)s minutes, and then try again.",
                    minutes,
                )
                raise Refused(message % {"minutes": minutes})

    def forget(self, *who: object) -> None:
        Tries.objects.filter(key=self._key(*who)).delete()


# A network address alone locks nobody out: a whole town hall shares one.
PASSWORDS_FROM_ONE_PLACE = Limit("password-place", 5)
PASSWORDS_FROM_ANYWHERE = Limit("password", 25)
CODES = Limit("code", 5)
RESETS_FOR_ONE_PERSON = Limit("reset", 3)
RESETS_FROM_ONE_PLACE = Limit("reset-place", 50)
INVITATIONS = Limit("invitation", 3)


def ip_address(request: HttpRequest) -> str:
    """The address never comes from a header, which anyone can write."""
    return request.META.get("REMOTE_ADDR", "")


def count_password(request: HttpRequest, email: str) -> None:
    PASSWORDS_FROM_ONE_PLACE.count(email.lower(), ip_address(request))
    PASSWORDS_FROM_ANYWHERE.count(email.lower())


def forget_passwords(request: HttpRequest, email: str) -> None:
    PASSWORDS_FROM_ONE_PLACE.forget(email.lower(), ip_address(request))
    PASSWORDS_FROM_ANYWHERE.forget(email.lower())
