from django.core.management.base import CommandError

from projects.accounts import factors
from projects.accounts.management.accounts import AccountCommand
from projects.accounts.models import User


class Command(AccountCommand):
    help = "Remove the app and passkeys of someone who has lost them, and end their sessions."

    def change(self, user: User) -> str:
        if not factors.is_on(user):
            raise CommandError(f"{user.email} has no second factor.")
        factors.remove(user, factors.of(user, factors.APP, factors.PASSKEY))
        return f"{user.email} can now log in without a code, and set up a new app or passkey."
