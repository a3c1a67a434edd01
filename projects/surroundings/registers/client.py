"""One guarded GET, and the ways in which a map service can fail."""

import json
import threading
import time
from collections.abc import Mapping
from concurrent.futures import Future
from dataclasses import dataclass
from http.client import HTTPException, IncompleteRead
from typing import Any
from urllib.error import HTTPError, URLError
from urllib.parse import quote, urlencode, urlsplit
from urllib.request import HTTPRedirectHandler, ProxyHandler, Request, build_opener

from django.conf import settings
from django.utils.translation import gettext as _
from django_stubs_ext import StrOrPromise

MAX_BYTES = 32 * 2**20
_LOOPBACK = ("127.0.0.1", "::1", "localhost")


class RegisterError(Exception):
    """For the planner: names the service and the cause."""


class _TooLarge(Exception):
    pass


class _Elsewhere(Exception):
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
        url: str = getattr(settings, self.setting)
        if not url:
            raise self.error(_("this service is switched off. An administrator can set %s.") % self.setting)
        try:
            parts = urlsplit(url)
            is_web = parts.scheme in ("http", "https") and parts.hostname and parts.port != 0
        except ValueError:
            is_web = False
        if not is_web:
            raise self.error(_("%s is not an http or https address.") % self.setting)
        return url

    def get(self, url: str, max_bytes: int = MAX_BYTES) -> bytes:
        """The whole body of an HTTP 200, within the time-out."""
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
        except HTTPError as error:
            error.close()
            raise self.error(_("the service answered with error %d.") % error.code) from error
        except _Elsewhere as error:
            raise self.error(_("the service has moved. An administrator can change %s.") % self.setting) from error
        except _TooLarge as error:
            raise self.error(_("the answer is larger than %d MB.") % (max_bytes // 2**20)) from error
        except IncompleteRead as error:
            raise self.incomplete() from error
        except (OSError, HTTPException, ValueError) as error:
            if isinstance(error.reason if isinstance(error, URLError) else error, TimeoutError):
                raise self.too_slow() from error
            raise self.error(_("the service could not be reached.")) from error

    def get_json(self, parameters: Mapping[str, str | int], path: str = "") -> dict[str, Any]:
        base = urlsplit(self.url())
        query = "&".join(filter(None, (base.query, urlencode(parameters, quote_via=quote))))
        body = self.get(base._replace(path=base.path.rstrip("/") + path if path else base.path, query=query).geturl())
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


class _SameHost(HTTPRedirectHandler):
    def redirect_request(self, req: Request, fp: Any, code: int, msg: str, headers: Any, newurl: str) -> Request | None:
        fp.close()  # or urllib reads the redirect's body, without a limit
        if urlsplit(newurl)[:2] != urlsplit(req.full_url)[:2]:
            raise _Elsewhere
        return super().redirect_request(req, fp, code, msg, headers, newurl)


def _download(url: str, timeout: float, max_bytes: int) -> bytes:
    deadline = time.monotonic() + timeout
    proxies = ProxyHandler({} if urlsplit(url).hostname in _LOOPBACK else None)
    request = Request(url, headers={"User-Agent": "grisk"})
    with build_opener(proxies, _SameHost).open(request, timeout=timeout) as response:
        if response.status != 200:
            raise HTTPError(url, response.status, response.reason, response.headers, None)
        body = bytearray()
        while chunk := response.read1(2**16):
            body += chunk
            if len(body) > max_bytes:
                raise _TooLarge
            if time.monotonic() > deadline:
                raise TimeoutError
        if response.length:  # promised, and never sent
            raise IncompleteRead(b"", response.length)
    return bytes(body)
