from django.contrib.auth.backends import ModelBackend

from projects.accounts.models import User


class MembersOnly(ModelBackend):
    def get_user(self, user_id: int) -> User | None:
        """Django calls this at each request, so a session ends with its user's last membership."""
        return User.objects.with_access().filter(pk=user_id).first()
