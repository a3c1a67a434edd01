from allauth.account.auth_backends import AuthenticationBackend

from projects.accounts.models import User


class MembersOnly(AuthenticationBackend):
    def get_user(self, user_id: int) -> User | None:
        """Django calls this at each request, so a session ends with its user's last membership."""
        return User.objects.with_access().filter(pk=user_id).first()
