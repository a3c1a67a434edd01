"""A mail server on a free loopback port, which a test can start late."""

import email
import email.policy
import re
import socket
from contextlib import contextmanager

from aiosmtpd.controller import Controller
from aiosmtpd.smtp import AuthResult, LoginPassword


class Mailbox:
    def __init__(self):
        self.received, self.logins, self.refusal = [], [], ""
        self.accepts = None  # (user, password or token)
        # Bound but not listening: the port is ours, and refuses connections.
        self._reserved = socket.socket()
        self._reserved.bind(("127.0.0.1", 0))
        self.port = self._reserved.getsockname()[1]

    async def handle_RCPT(self, server, session, envelope, address, options):
        if address.startswith("unknown"):
            return "550 no such user"
        if address.startswith("outside"):
            return "550 5.7.54 Unable to relay"
        envelope.rcpt_tos.append(address)
        return "250 OK"

    async def handle_DATA(self, server, session, envelope):
        if self.refusal:
            return self.refusal
        self.received.append(email.message_from_bytes(envelope.content, policy=email.policy.default))
        return "250 OK"

    def authenticate(self, server, session, envelope, mechanism, data):
        self.logins.append((mechanism, data.login.decode(), data.password.decode()))
        return AuthResult(success=self.logins[-1][1:] == self.accepts, handled=False)

    async def auth_XOAUTH2(self, server, arguments):
        """The exchange is the one that Microsoft documents for SMTP."""
        said = re.fullmatch(b"user=(.+)\x01auth=Bearer (.+)\x01\x01", await server.challenge_auth(""))
        return self.authenticate(server, None, None, "XOAUTH2", LoginPassword(*said.groups()))

    @contextmanager
    def open(self, **options):
        self._reserved.close()
        controller = Controller(
            self,
            hostname="127.0.0.1",
            port=self.port,
            server_hostname="localhost",
            authenticator=self.authenticate,
            **options,
        )
        controller.start()
        try:
            yield self
        finally:
            controller.stop()
