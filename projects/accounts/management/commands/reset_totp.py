from django.core.management.base import CommandError

from projects.accounts import totp
from projects.accounts.management.accounts import AccountCommand
from projects.accounts.models import User


class Command(AccountCommand):
    help = "Remove the second factor of someone who has lost it, and end their sessions."

    def change(self, user: User) -> str:
        if not totp.is_on(user):
            raise CommandError(f"{user.email} has no second factor.")
        totp.switch_off(user)
        return f"{user.email} can now log in without a code, and set up a new app."
