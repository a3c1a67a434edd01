from allauth.socialaccount.models import SocialAccount
from django.core.management.base import CommandError

from projects.accounts.management.accounts import AccountCommand
from projects.accounts.models import User


class Command(AccountCommand):
    help = "Untie someone from their account at the identity provider, and end their sessions."

    def change(self, user: User) -> str:
        removed, _by_table = SocialAccount.objects.filter(user=user).delete()
        if not removed:
            raise CommandError(f"{user.email} is not tied to an identity provider.")
        user.end_sessions()
        return f"{user.email} will be matched by e-mail address at the next login."
