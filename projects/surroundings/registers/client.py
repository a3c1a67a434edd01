"""This makes one guarded GET, and names the ways in which a map service can fail."""

import json
import ssl
import threading
import time
from collections.abc import Mapping
from concurrent.futures import Future
from contextlib import suppress
from dataclasses import dataclass
from typing import Any
from urllib.parse import quote, urlencode, urljoin, urlsplit

import requests
import urllib3
from django.conf import settings
from django.utils.translation import gettext as _
from django_stubs_ext import StrOrPromise

from projects.common.errors import Refused
from projects.regions.public_maps import service_url

MAX_BYTES = 32 * 2**20
MAX_REDIRECTS = 10
_LOOPBACK = ("127.0.0.1", "::1", "localhost")


class RegisterError(Refused):
    """The message is for the planner, and names the service and the cause."""


class _TooLarge(Exception):
    pass


class _OtherHost(Exception):
    pass


@dataclass(frozen=True)
class Service:
    name: StrOrPromise
    setting: str

    def error(self, cause: str) -> RegisterError:
        return RegisterError(f"{self.name}: {cause}")

    def unreadable(self) -> RegisterError:
        return self.error(_("the answer could not be read."))

    def incomplete(self) -> RegisterError:
        return self.error(_("the answer is incomplete. Try again later."))

    def too_slow(self) -> RegisterError:
        return self.error(_("the answer took too long. Try again later."))

    def outside(self) -> RegisterError:
        return self.error(_("this place lies outside the Netherlands."))

    def url(self) -> str:
        url = service_url(self.setting)
        if not url:
            raise self.error(_("this service is switched off. The administrator can switch the public maps on."))
        with suppress(ValueError):
            parts = urlsplit(url)
            if parts.scheme in ("http", "https") and parts.hostname and parts.port != 0:
                return url
        raise self.error(_("%s is not an http or https address.") % self.setting)

    def get(self, url: str, max_bytes: int = MAX_BYTES) -> bytes:
        """Fetch the whole body of an HTTP 200, within the time-out."""
        timeout = settings.GRISK_MAP_TIMEOUT
        answer: Future[bytes] = Future()

        def fetch() -> None:
            try:
                answer.set_result(_download(url, timeout, max_bytes))
            except Exception as error:
                answer.set_exception(error)

        # A socket's time-out starts again with every byte and leaves out the name look-up, so we wait from outside.
        threading.Thread(target=fetch, daemon=True).start()
        try:
            return answer.result(timeout)
        except (requests.HTTPError, requests.TooManyRedirects) as error:
            status = getattr(error.response, "status_code", 0)
            raise self.error(_("the service answered with error %d.") % status) from error
        except _OtherHost as error:
            raise self.error(_("the service has moved. An administrator can change %s.") % self.setting) from error
        except _TooLarge as error:
            raise self.error(_("the answer is larger than %d MB.") % (max_bytes // 2**20)) from error
        except urllib3.exceptions.ProtocolError as error:
            raise self.incomplete() from error
        except (TimeoutError, requests.Timeout, urllib3.exceptions.TimeoutError) as error:
            raise self.too_slow() from error
        except (OSError, ValueError, urllib3.exceptions.HTTPError) as error:
            raise self.error(_("the service could not be reached.")) from error

    def ask(self, parameters: Mapping[str, str | int], path: str = "") -> bytes:
        base = urlsplit(self.url())
        query = "&".join(filter(None, (base.query, urlencode(parameters, quote_via=quote))))
        return self.get(base._replace(path=base.path.rstrip("/") + path if path else base.path, query=query).geturl())

    def get_json(self, parameters: Mapping[str, str | int], path: str = "") -> dict[str, Any]:
        body = self.ask(parameters, path)
        try:
            answer = json.loads(body)
        except (ValueError, RecursionError) as error:
            if b"ExceptionReport" in body[:1000]:
                raise self.error(_("the service reported an error.")) from error
            raise self.unreadable() from error
        if not isinstance(answer, dict):
            raise self.unreadable()
        if answer.get("error") or answer.get("exceptions"):
            raise self.error(_("the service reported an error."))
        return answer


class _SystemCertificates(requests.adapters.HTTPAdapter):
    """Trust the machine's certificates too, because an organisation's proxy or mirror often has its own."""

    def build_connection_pool_key_attributes(self, *args: Any, **kwargs: Any) -> Any:
        host, pool = super().build_connection_pool_key_attributes(*args, **kwargs)
        return host, {**pool, "ssl_context": ssl.create_default_context()}


def _check_redirect(response: requests.Response, **kwargs: Any) -> None:
    if response.is_redirect:
        response.close()  # Otherwise requests reads the redirect's body, without a limit.
        if urlsplit(urljoin(response.url, response.headers["Location"]))[:2] != urlsplit(response.url)[:2]:
            raise _OtherHost


def _download(url: str, timeout: float, max_bytes: int) -> bytes:
    deadline, body = time.monotonic() + timeout, bytearray()
    with requests.Session() as session:
        # Of the environment only the proxies count, so that no password from .netrc goes to a service.
        session.trust_env, session.max_redirects = False, MAX_REDIRECTS
        if urlsplit(url).hostname not in _LOOPBACK:
            session.proxies = requests.utils.get_environ_proxies(url)
            session.proxies.pop("all", None)
        session.mount("https://", _SystemCertificates())
        session.headers.update({"User-Agent": "grisk", "Accept-Encoding": "identity"})
        with session.get(url, timeout=timeout, stream=True, hooks={"response": _check_redirect}) as response:
            if response.status_code != 200:
                raise requests.HTTPError(response=response)
            # Unlike iter_content, read1 gives what has come so far, so a dripping answer meets the deadline.
            while chunk := response.raw.read1(2**16, decode_content=False):
                body += chunk
                if len(body) > max_bytes:
                    raise _TooLarge
                if time.monotonic() > deadline:
                    raise TimeoutError
    return bytes(body)
