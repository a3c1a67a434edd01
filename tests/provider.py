"""An OpenID Connect provider on a free loopback port. It logs in whoever `person` describes, without asking."""

import base64
import hashlib
import json
import secrets
import threading
import time
from contextlib import contextmanager
from functools import cache
from http.server import BaseHTTPRequestHandler, HTTPServer
from urllib.parse import parse_qsl, urlencode, urlsplit

import jwt
from cryptography.hazmat.primitives.asymmetric import rsa

CLIENT, SECRET = "grisk", "fictional-secret"


@cache
def key(name):
    return rsa.generate_private_key(65537, 2048)


class Provider(HTTPServer):
    def __init__(self):
        super().__init__(("127.0.0.1", 0), Handler)
        self.url = f"http://127.0.0.1:{self.server_port}"
        self.person, self.user_info, self.grants = {}, {}, {}
        self.signs_with, self.takes_secret_in_form, self.is_down = "published", False, False
        self.settings = {
            "GRISK_OIDC_ISSUER": self.url,
            "GRISK_OIDC_CLIENT_ID": CLIENT,
            "GRISK_OIDC_CLIENT_SECRET": SECRET,
        }

    def authorize(self, url):
        """Where the browser is sent back to."""
        asked, code = dict(parse_qsl(urlsplit(url).query)), secrets.token_hex()
        self.grants[code] = asked
        return f"{asked['redirect_uri']}?{urlencode({'code': code, 'state': asked['state']})}"

    def tokens(self, form, authorization):
        asked = self.grants.pop(form["code"], None)
        challenge = base64.urlsafe_b64encode(hashlib.sha256(form["code_verifier"].encode()).digest()).rstrip(b"=")
        if self.takes_secret_in_form:
            is_client = (form.get("client_id"), form.get("client_secret")) == (CLIENT, SECRET)
        else:
            is_client = authorization == "Basic " + base64.b64encode(f"{CLIENT}:{SECRET}".encode()).decode()
        given = challenge.decode(), form["redirect_uri"]
        if not (asked and is_client and given == (asked["code_challenge"], asked["redirect_uri"])):
            return None
        now = int(time.time())
        claims = {"iss": self.url, "aud": CLIENT, "iat": now, "exp": now + 60, "nonce": asked["nonce"]} | self.person
        return {"access_token": "access", "id_token": jwt.encode(claims, key(self.signs_with), "RS256", {"kid": "1"})}

    def document(self, path):
        if path == "/keys":
            public = jwt.algorithms.RSAAlgorithm.to_jwk(key("published").public_key(), as_dict=True)
            return {"keys": [public | {"kid": "1"}]}
        if path == "/me":
            return self.user_info or self.person
        return {
            "issuer": self.url,
            "authorization_endpoint": f"{self.url}/authorize",
            "token_endpoint": f"{self.url}/token",
            "userinfo_endpoint": f"{self.url}/me",
            "jwks_uri": f"{self.url}/keys",
        } | ({"token_endpoint_auth_methods_supported": ["client_secret_post"]} if self.takes_secret_in_form else {})


class Handler(BaseHTTPRequestHandler):
    def answer(self, status, body=None, **headers):
        if self.server.is_down:
            return  # closes the connection without a word
        self.send_response(status)
        for name, value in headers.items():
            self.send_header(name, value)
        self.end_headers()
        self.wfile.write(json.dumps(body).encode())

    def do_GET(self):
        if self.path.startswith("/authorize"):
            self.answer(302, Location=self.server.authorize(self.path))
        else:
            self.answer(200, self.server.document(self.path))

    def do_POST(self):
        form = dict(parse_qsl(self.rfile.read(int(self.headers["Content-Length"])).decode()))
        tokens = self.server.tokens(form, self.headers["Authorization"])
        self.answer(200 if tokens else 400, tokens or {"error": "invalid_grant"})

    def log_message(self, *arguments):
        pass


@contextmanager
def running():
    with Provider() as provider:
        threading.Thread(target=provider.serve_forever, args=[0.01], daemon=True).start()
        try:
            yield provider
        finally:
            provider.shutdown()
