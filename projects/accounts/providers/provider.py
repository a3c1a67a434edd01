import hashlib
import re
from dataclasses import dataclass, field
from urllib.parse import quote_plus, urlsplit

from django.urls import reverse
from django.utils.translation import gettext as _

LONGEST_KEY, LONGEST_QUOTE = 191, 400

# These are the errors of Microsoft Entra ID that an operator can mend.
ENTRA_ADVICE = {
    "7000215": "Set {prefix}CLIENT_SECRET to the secret's value, not its ID.",
    "7000222": "The secret has expired. Make a new one in Entra, and set {prefix}CLIENT_SECRET.",
    "700016": "Check that {prefix}CLIENT_ID is an application in the tenant of {prefix}ISSUER.",
    "90002": "Check the tenant's ID in {prefix}ISSUER.",
    "50011": "Register GRISK_URL{callback} as a redirect URI of the platform Web.",
    "50105": "Have the tenant's administrator assign this person to the application.",
    "65001": "Have the tenant's administrator grant consent for the application.",
    "53003": "Ask the tenant's administrator which Conditional Access policy blocks this person.",
}


def as_key(text: str) -> str:
    """An issuer or a subject may be longer than allauth's columns."""
    return text if len(text) <= LONGEST_KEY else hashlib.sha256(text.encode()).hexdigest()


@dataclass(frozen=True)
class Provider:
    name: str  # It is empty for the provider of GRISK_OIDC_ISSUER.
    issuer: str
    client_id: str
    secret: str = field(repr=False)
    domains: tuple[str, ...]  # Only a sole provider can have none, and then covers every address.
    given_label: str
    trusts_email: bool

    @property
    def label(self) -> str:
        return self.given_label or (self.domains[0] if self.domains else self.issuer)

    @property
    def key(self) -> str:
        """Identities are stored under the issuer, so a name that is given to another issuer inherits none."""
        return as_key(self.issuer)

    @property
    def prefix(self) -> str:
        return f"GRISK_OIDC_{self.name.upper()}_" if self.name else "GRISK_OIDC_"

    @property
    def tenant(self) -> str:
        """The tenant's ID, if this is Microsoft Entra ID."""
        found = re.fullmatch(r"/([0-9a-f]{8}(?:-[0-9a-f]{4}){3}-[0-9a-f]{12})/(v2\.0)?", urlsplit(self.issuer).path)
        return found[1] if found else ""

    @property
    def start_path(self) -> str:
        return reverse("provider_start", args=[self.name]) if self.name else reverse("oidc_start")

    @property
    def callback_path(self) -> str:
        """Each provider has its own, so that one cannot be handed a code that another gave out (RFC 9700, 4.4)."""
        return reverse("provider_callback", args=[self.name]) if self.name else reverse("oidc_callback")

    def covers(self, email: str) -> bool:
        return not self.domains or email.rpartition("@")[2].lower() in self.domains

    def quote(self, text: str) -> str:
        """Make text from outside fit for a page or a log: one short line, without the secret."""
        for secret in (self.secret, quote_plus(self.secret)):
            text = re.sub(rf"(?<!\w){re.escape(secret)}(?!\w)", "...", text)
        return " ".join("".join(each if each.isprintable() else " " for each in text[:LONGEST_QUOTE]).split())


class Refusal(Exception):
    """The user reads `message`, and the operator `cause` and `advice`. Both read what the provider `said`."""

    def __init__(self, cause: str, advice: str, message: str = "", said: str = "") -> None:
        super().__init__(cause)
        self.cause, self.advice, self.message, self.said = cause, advice, message, said

    def for_user(self, provider: Provider) -> str:
        message = provider.quote(self.message) or _(
            "Your organisation's login gave an answer that grisk cannot accept. Tell whoever runs this installation."
        )
        if not self.said:
            return message
        return message + " " + _("Its own message is: %(error)s") % {"error": provider.quote(self.said)}

    def for_operator(self, provider: Provider) -> str:
        code = re.search(r"AADSTS(\d+)", self.said)
        advice = ENTRA_ADVICE.get(code[1] if code else "", self.advice)
        said = f' It said: "{provider.quote(self.said)}".' if self.said else ""
        advice = advice.format(prefix=provider.prefix, callback=provider.callback_path)
        # The log outlives an erased account, so it holds only the domain of an address.
        return re.sub(r"[^\s'\"]+@", "...@", f"{provider.quote(self.cause)}.{said} {advice}")
