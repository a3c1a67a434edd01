"""An OpenID Connect provider on a free loopback port. It logs in whoever `person` describes, without asking."""

import base64
import hashlib
import json
import os
import secrets
import select
import threading
import time
from contextlib import contextmanager
from functools import cache
from http.server import BaseHTTPRequestHandler, HTTPServer
from unittest import mock
from urllib.parse import parse_qsl, quote_plus, urlencode, urlsplit

import jwt
from cryptography.hazmat.primitives.asymmetric import rsa

from grisk.provider_settings import read_providers

CLIENT, SECRET = "grisk", "fictional-secret"
ACCESS_TOKEN, ABSENT = "fictional-access-token", object()


@cache
def key(name):
    return rsa.generate_private_key(65537, 2048)


class Provider(HTTPServer):
    def __init__(self):
        super().__init__(("127.0.0.1", 0), Handler)
        self.url = f"http://127.0.0.1:{self.server_port}"
        self.person, self.user_info, self.grants = {}, {}, {}
        self.signs_with, self.takes_secret_in_form, self.is_down = "published", False, False
        self.issuer, self.secret, self.algorithm = self.url, SECRET, "RS256"
        self.discovery, self.moved, self.slow, self.asked_for = {}, set(), set(), []

    def environment(self, name="", **more):
        values = {"ISSUER": self.issuer, "CLIENT_ID": CLIENT, "CLIENT_SECRET": self.secret} | more
        return {"_".join(filter(None, ("GRISK_OIDC", name, what))): value for what, value in values.items()}

    def authorize(self, url):
        """Where the browser is sent back to."""
        asked, code = dict(parse_qsl(urlsplit(url).query)), secrets.token_hex()
        self.grants[code] = asked
        return f"{asked['redirect_uri']}?{urlencode({'code': code, 'state': asked['state']})}"

    def tokens(self, form, authorization):
        asked = self.grants.pop(form["code"], None)
        challenge = base64.urlsafe_b64encode(hashlib.sha256(form["code_verifier"].encode()).digest()).rstrip(b"=")
        if self.takes_secret_in_form:
            is_client = (form.get("client_id"), form.get("client_secret")) == (CLIENT, self.secret)
        else:
            is_client = (
                authorization == "Basic " + base64.b64encode(f"{CLIENT}:{quote_plus(self.secret)}".encode()).decode()
            )
        given = challenge.decode(), form["redirect_uri"]
        if not (asked and is_client and given == (asked["code_challenge"], asked["redirect_uri"])):
            return None
        now = int(time.time())
        claims = {"iss": self.issuer, "aud": CLIENT, "iat": now, "exp": now + 60, "nonce": asked["nonce"]}
        claims = {name: value for name, value in (claims | self.claims(asked)).items() if value is not ABSENT}
        signer = {"none": None, "HS256": self.secret * 2}.get(self.algorithm, key(self.signs_with))
        return {"access_token": ACCESS_TOKEN, "id_token": jwt.encode(claims, signer, self.algorithm, {"kid": "1"})}

    def claims(self, asked):
        return self.person

    def token_error(self, form):
        return 400, {"error": "invalid_grant"}

    def document(self, path):
        if path == "/keys":
            public = jwt.algorithms.RSAAlgorithm.to_jwk(key("published").public_key(), as_dict=True)
            return {"keys": [public | {"kid": "1"}]}
        if path == "/me":
            return self.user_info or self.person
        document = {
            "issuer": self.issuer,
            "authorization_endpoint": f"{self.url}/authorize",
            "token_endpoint": f"{self.url}/token",
            "userinfo_endpoint": f"{self.url}/me",
            "jwks_uri": f"{self.url}/keys",
        }
        if self.takes_secret_in_form:
            document["token_endpoint_auth_methods_supported"] = ["client_secret_post", "private_key_jwt"]
        return document | self.discovery


class Entra(Provider):
    """A tenant, after Microsoft's references for ID token claims, optional claims, UserInfo and error codes."""

    def __init__(self):
        super().__init__()
        self.tenant = f"00000000-0000-0000-0000-{self.server_port:012}"
        self.issuer, self.takes_secret_in_form = f"{self.url}/{self.tenant}/v2.0", True
        self.optional_claims = {"xms_edov", "acct"}

    def claims(self, asked):
        """There is never an email_verified. The address needs its scope, and xms_edov needs the address."""
        claims = {"ver": "2.0", "tid": self.tenant, "acct": 0, "xms_edov": True} | self.person
        left_out = {"email_verified", "xms_edov", "acct"} - self.optional_claims
        if "email" not in asked["scope"].split() or claims.get("email", ABSENT) is ABSENT:
            left_out |= {"email", "xms_edov"}
        return {name: value for name, value in claims.items() if name not in left_out}

    def token_error(self, form):
        if form.get("client_secret") == self.secret:
            return super().token_error(form)
        description = "AADSTS7000215: The secret is wrong.\r\nTrace ID: 0\r\nCorrelation ID: 0"
        return 401, {"error": "invalid_client", "error_description": description, "error_codes": [7000215]}

    def document(self, path):
        if path == "/me":
            return {name: self.person[name] for name in ("sub", "email")}
        return super().document(path)


class Handler(BaseHTTPRequestHandler):
    def answer(self, status, body=None, **headers):
        if self.server.is_down:
            return  # closes the connection without a word
        if self.path in self.server.slow and select.select([self.connection], [], [], 4)[0]:
            return  # The client gave up within these seconds.
        self.send_response(status)
        for name, value in headers.items():
            self.send_header(name, value)
        self.end_headers()
        self.wfile.write(json.dumps(body).encode())

    def do_GET(self):
        self.server.asked_for.append(self.path)
        if self.path in self.server.moved:
            self.answer(307, Location=f"{self.server.url}/elsewhere")
        elif self.path.startswith("/authorize"):
            self.answer(302, Location=self.server.authorize(self.path))
        else:
            self.answer(200, self.server.document(self.path))

    def do_POST(self):
        form = dict(parse_qsl(self.rfile.read(int(self.headers["Content-Length"])).decode()))
        self.server.asked_for.append(self.path)
        if self.path in self.server.moved:
            self.answer(307, Location=f"{self.server.url}/elsewhere")
        elif tokens := self.server.tokens(form, self.headers["Authorization"]):
            self.answer(200, tokens)
        else:
            self.answer(*self.server.token_error(form))

    def log_message(self, *arguments):
        pass


@contextmanager
def running(kind=Provider):
    with kind() as provider:
        threading.Thread(target=provider.serve_forever, args=[0.01], daemon=True).start()
        try:
            yield provider
        finally:
            provider.shutdown()


def configure(settings, environment):
    with mock.patch.dict(os.environ, environment):
        settings.GRISK_PROVIDERS = read_providers()
