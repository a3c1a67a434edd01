"""Running long work in a process of its own.

On a thread, its searches for garbage and its long calls would stop all requests, and its memory would stay taken.
"""

import gc
import os
import pickle
import subprocess
import sys
from collections.abc import Callable
from contextlib import redirect_stdout
from typing import Any, TypeVar

import django
from django.core.exceptions import PermissionDenied
from django.db import InterfaceError, OperationalError
from django.utils import translation

from projects.common.errors import Refused

Result = TypeVar("Result")


def run(work: Callable[..., Result], *arguments: Any) -> Result:
    """The work gets the active language, and sees only what is committed. A refusal or an outage is raised here."""
    command = [sys.executable, "-P", "-m", __name__]
    environment = os.environ | {"PYTHONPATH": os.pathsep.join(sys.path)}
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, env=environment) as process:
        assert process.stdin and process.stdout
        with process.stdin:
            pickle.dump((translation.get_language(), work, arguments), process.stdin)
        try:
            result, error = pickle.load(process.stdout)
        except (EOFError, pickle.UnpicklingError):
            raise RuntimeError(f"The process for {work.__name__} ended with status {process.wait()}") from None
    if error:
        raise error
    return result


def _answer() -> tuple[Any, Exception | None]:
    if sys.platform != "win32":
        os.nice(5)  # Requests go first.
    gc.set_threshold(10_000)
    django.setup()
    language, work, arguments = pickle.load(sys.stdin.buffer)
    try:
        with translation.override(language):
            return work(*arguments), None
    except (Refused, PermissionDenied, OperationalError, InterfaceError) as error:
        return None, error


if __name__ == "__main__":
    with redirect_stdout(sys.stderr):
        answer = _answer()
    pickle.dump(answer, sys.stdout.buffer)
    gc.freeze()  # What ends with the process need not be searched for garbage.
