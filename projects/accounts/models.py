import hashlib
from typing import Any, ClassVar

from django.contrib.auth.base_user import AbstractBaseUser, BaseUserManager
from django.db import models
from django.http import HttpRequest
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

ERASED_DOMAIN = ".erased.invalid"


class UserManager(BaseUserManager["User"]):
    def get_by_natural_key(self, username: str | None) -> "User":
        return self.get(email=(username or "").lower())

    def with_access(self) -> models.QuerySet["User"]:
        """Whoever is in no region keeps an account only as the name under their work."""
        members = self.filter(pk=models.OuterRef("pk"), memberships__isnull=False)
        return self.filter(models.Q(is_superuser=True) | models.Exists(members), is_active=True)

    def create_user(self, email: str, name: str, password: str | None = None, **extra: Any) -> "User":
        user = self.model(email=email.lower(), name=name, **extra)
        user.set_password(password)
        user.save()
        return user

    def create_superuser(self, email: str, name: str, password: str | None = None) -> "User":
        return self.create_user(email, name, password, is_superuser=True)


class User(AbstractBaseUser):
    email = models.EmailField(_("e-mail address"), unique=True)
    name = models.CharField(_("name"), max_length=120)
    is_active = models.BooleanField(default=True)
    # A superuser runs the installation. They appoint the members of any region, and have no other right by that.
    is_superuser = models.BooleanField(default=False)
    # Sessions and password links hold for one value of this, so raising it ends them all.
    access_version = models.PositiveIntegerField(default=0)
    # The administrators of these regions saw this account's invitation link, and so may hold its password.
    link_seen_in = models.JSONField(default=list)

    objects: ClassVar[UserManager] = UserManager()

    USERNAME_FIELD = EMAIL_FIELD = "email"
    REQUIRED_FIELDS = ["name"]

    def __str__(self) -> str:
        return self.name

    def get_session_auth_hash(self) -> str:
        return f"{super().get_session_auth_hash()}-{self.access_version}"

    def end_sessions(self) -> None:
        User.objects.filter(pk=self.pk).update(access_version=models.F("access_version") + 1)
        self.refresh_from_db(fields=["access_version"])

    @property
    def has_access(self) -> bool:
        return User.objects.with_access().contains(self)

    @property
    def is_new(self) -> bool:
        """Whether the user was invited and has not taken that up yet."""
        return not (self.has_usable_password() or self.last_login)

    @property
    def is_erased(self) -> bool:
        return self.email.endswith(ERASED_DOMAIN)

    @property
    def name_and_address(self) -> str:
        return self.name if self.is_erased else f"{self.name} ({self.email})"

    @property
    def address_digest(self) -> str:
        """It recognises whoever edited a project where their address may not be kept: in a file, or after erasing."""
        if self.is_erased:
            return self.email.partition("@")[0]
        return hashlib.sha256(self.email.casefold().encode()).hexdigest()

    def erased_address(self, keep_digest: bool) -> str:
        return f"{self.address_digest if keep_digest else 'nobody'}@{self.pk}{ERASED_DOMAIN}"

    def with_erased_accounts(self) -> models.QuerySet["User"]:
        """Return this account, and the erased ones that had its address and edited a project."""
        erased = models.Q(is_active=False, email__startswith=f"{self.address_digest}@")
        return User.objects.filter(models.Q(pk=self.pk) | erased)

    def locked(self) -> "User":
        """Read the account afresh, and lock it until the transaction ends."""
        return User.objects.select_for_update(no_key=True).get(pk=self.pk)


class Tries(models.Model):
    """Recent tries at something that may be guessed or overused. All web processes share them."""

    key = models.CharField(max_length=64, primary_key=True)  # It is a digest, as people mistype passwords as addresses.
    count = models.PositiveIntegerField(default=0)
    until = models.DateTimeField(db_index=True)

    def __str__(self) -> str:
        return self.key


class UnsentForm(models.Model):
    """A form that arrived after its author's session had ended, kept for them to send again."""

    user = models.ForeignKey(User, models.CASCADE, related_name="unsent_forms")
    title = models.TextField()
    path = models.TextField()
    fields = models.TextField()  # They are URL-encoded.
    had_files = models.BooleanField()
    kept = models.DateTimeField(default=timezone.now)

    class Meta:
        ordering = ["-pk"]

    def __str__(self) -> str:
        return self.path


class Token(models.Model):
    """A token lets a program act as its user, with the rights that the user has at that moment."""

    user = models.ForeignKey(User, models.CASCADE, related_name="tokens")
    name = models.CharField(_("name"), max_length=60)
    digest = models.CharField(max_length=64, unique=True)  # The token itself is never stored.
    made = models.DateTimeField(default=timezone.now)
    last_used = models.DateTimeField(null=True)
    last_day = models.DateField(_("valid up to and including"), null=True, blank=True)

    class Meta:
        ordering = ["-pk"]

    def __str__(self) -> str:
        return self.name

    @property
    def has_expired(self) -> bool:
        return self.last_day is not None and self.last_day < timezone.localdate()


class RequestCount(models.Model):
    """A caller's requests in one minute. All web processes share the count."""

    minute = models.BigIntegerField()  # Minutes are counted from 1970.
    caller = models.CharField(max_length=80)
    count = models.PositiveIntegerField(default=0)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["minute", "caller"], name="one_count_per_minute")]

    def __str__(self) -> str:
        return self.caller


class Request(HttpRequest):
    """The type of a request that got past the login."""

    user: User
