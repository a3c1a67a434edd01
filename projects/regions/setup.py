"""Making the first administrator of an empty installation."""

from django.db import transaction
from django.urls import reverse
from django.utils.crypto import constant_time_compare, salted_hmac
from django.utils.translation import gettext as _

from projects.accounts.models import User
from projects.common.errors import Refused
from projects.regions import actions
from projects.regions.models import Region


def _token() -> str:
    return salted_hmac("grisk.setup", "first administrator", algorithm="sha256").hexdigest()[:32]


def setup_path() -> str:
    """Only whoever started the server sees this, so no passer-by can claim the installation."""
    return reverse("setup", args=[_token()])


def is_open(token: str) -> bool:
    return constant_time_compare(token, _token()) and not User.objects.exists()


@transaction.atomic
def create_first_administrator(region: Region, email: str, name: str, password: str, is_planner: bool) -> User:
    list(Region.objects.select_for_update(no_key=True))  # Of two requests at once, only one may be the first.
    if User.objects.exists():
        raise Refused(_("This installation already has an administrator."))
    user = User.objects.create_superuser(email, name, password)
    actions.add_member(user, region, email, name, is_administrator=True, is_planner=is_planner)
    return user
