from typing import Any

from django.core.management.base import BaseCommand, CommandError, CommandParser

from projects.accounts.models import User


class AccountCommand(BaseCommand):
    """A command that changes the account with a given e-mail address."""

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("address", help="the account's e-mail address")

    def handle(self, address: str, **options: Any) -> str:
        user = User.objects.filter(email=address.lower()).first()
        if user is None:
            raise CommandError(f"There is no account for {address}.")
        return self.change(user)

    def change(self, user: User) -> str:
        raise NotImplementedError
