"""The link with which a new user chooses a password. It works once."""

from django.contrib.auth.tokens import default_token_generator
from django.urls import reverse
from django.utils.http import urlsafe_base64_encode

from projects.accounts.models import User


def invitation_path(user: User) -> str:
    return reverse(
        "invitation", args=[urlsafe_base64_encode(str(user.pk).encode()), default_token_generator.make_token(user)]
    )
