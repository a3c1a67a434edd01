import re
import threading
import time
from collections.abc import Callable, Mapping
from concurrent.futures import Future
from enum import StrEnum
from typing import NamedTuple

from django.db import connections
from django.utils import translation


class State(StrEnum):
    OK = "ok"
    OFF = "off"
    NOTE = "note"
    FAILED = "FAILED"


class Finding(NamedTuple):
    state: State
    text: str

    def line(self, name: str) -> str:
        text = re.sub(r"(?<=://)\S*@", "...@", " ".join(self.text.split()))
        return f"{self.state:<7}{name}: {text}"


Check = Callable[[], Finding]


def _run(check: Check, outcome: Future[Finding]) -> None:
    try:
        with translation.override("en"):
            finding = check()
    except Exception as error:  # The error's text may hold a secret.
        finding = Finding(State.FAILED, f"The check broke off with {type(error).__name__}. Look at its settings.")
    connections.close_all()
    outcome.set_result(finding)


def run_together(checks: Mapping[str, Check], seconds: float) -> dict[str, Finding]:
    """Each check has a thread, so one that hangs holds up neither the others nor the end of the command."""
    deadline, findings = time.monotonic() + seconds, {}
    outcomes: dict[str, Future[Finding]] = {name: Future() for name in checks}
    for name, check in checks.items():
        threading.Thread(target=_run, args=(check, outcomes[name]), daemon=True).start()
    for name, outcome in outcomes.items():
        try:
            findings[name] = outcome.result(max(deadline - time.monotonic(), 0))
        except TimeoutError:
            findings[name] = Finding(State.FAILED, f"No answer in {seconds:g} s. Check its address and the firewall.")
    return findings
