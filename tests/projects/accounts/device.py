"""A device with one passkey, which answers as the Web Authentication standard describes, and the steps with it."""

import hashlib
import json
import secrets

from allauth.mfa.webauthn.internal.auth import WebAuthn
from cryptography.hazmat.primitives import hashes
from cryptography.hazmat.primitives.asymmetric import ec
from django.utils.http import urlsafe_base64_encode as encode
from fido2 import cbor
from fido2.cose import ES256

from tests import world
from tests.projects.accounts.signing_in import PASSWORD, with_password

PRESENT, VERIFIED, WITH_KEY = 0x01, 0x04, 0x40
HOST, NEW, CODE, LOGIN = "grisk.example.org", "/two-step/passkeys/new/", "/login/code/", "/login/passkey/"


class Device:
    def __init__(self, host="localhost"):
        self.key, self.id, self.host = ec.generate_private_key(ec.SECP256R1()), secrets.token_bytes(16), host
        self.origin = f"http://{host}" if host == "localhost" else f"https://{host}"

    def _client_data(self, kind, options):
        challenge = options["publicKey"]["challenge"]
        return json.dumps({"type": f"webauthn.{kind}", "challenge": challenge, "origin": self.origin}).encode()

    def _data(self, flags):
        return hashlib.sha256(self.host.encode()).digest() + bytes([flags]) + bytes(4)

    def _answer(self, **response):
        return json.dumps({"type": "public-key", "id": encode(self.id), "rawId": encode(self.id), "response": response})

    def create(self, options):
        self.user_handle = options["publicKey"]["user"]["id"]
        public_key = cbor.encode(ES256.from_cryptography_key(self.key.public_key()))
        data = self._data(PRESENT | VERIFIED | WITH_KEY) + bytes(16) + len(self.id).to_bytes(2) + self.id + public_key
        attestation = cbor.encode({"fmt": "none", "attStmt": {}, "authData": data})
        client_data = self._client_data("create", options)
        return self._answer(clientDataJSON=encode(client_data), attestationObject=encode(attestation))

    def get(self, options, flags=PRESENT | VERIFIED):
        data, client_data = self._data(flags), self._client_data("get", options)
        signature = self.key.sign(data + hashlib.sha256(client_data).digest(), ec.ECDSA(hashes.SHA256()))
        parts = {"clientDataJSON": client_data, "authenticatorData": data, "signature": signature}
        return self._answer(userHandle=self.user_handle, **{name: encode(part) for name, part in parts.items()})

    def add_to(self, user):
        credential = json.loads(self.create({"publicKey": {"challenge": "", "user": {"id": ""}}}))
        return WebAuthn.add(user, "Fictief", credential).instance


def add(browser, device, **proof):
    if proof:
        assert browser.save(browser.get(NEW).url, **proof).url == NEW
    credential = device.create(browser.get(NEW).context["passkey_options"])
    return browser.post(NEW, {"name": "Laptop", "credential": credential})


def with_passkey(user, device):
    return add(world.Browser(with_password(user)), device, password=PASSWORD).context["codes"]


def use(browser, device, url):
    return browser.post(url, {"credential": device.get(browser.get(url).context["passkey_options"])})


def alone(device, wanted="/tokens/", **options):
    browser = world.Browser()
    asked = browser.get(LOGIN, headers={"Accept": "application/json"}).json()["request_options"]
    return browser, browser.post(LOGIN, {"credential": device.get(asked, **options), "next": wanted}, follow=True)
