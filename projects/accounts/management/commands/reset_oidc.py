from django.core.management.base import CommandError

from projects.accounts.management.accounts import AccountCommand
from projects.accounts.models import User


class Command(AccountCommand):
    help = "Untie someone from their account at the identity provider, and end their sessions."

    def change(self, user: User) -> str:
        if not user.oidc_subject:
            raise CommandError(f"{user.email} is not tied to an identity provider.")
        User.objects.filter(pk=user.pk).update(oidc_issuer="", oidc_subject="")
        user.end_sessions()
        return f"{user.email} will be matched by e-mail address at the next login."
