"""`python -m scripts.run start` serves the demo, and `test` runs the tests. Both first install what they need.

Further arguments go to `grisk demo` or to pytest. `test --quick` leaves out the browser and the other slow tests.
"""

import os
import shutil
import signal
import subprocess
import sys

from scripts.install import PYTHON, ROOT, install


def _become(*arguments: str) -> None:
    command = [str(PYTHON), "-m", *arguments]
    os.environ["PATH"] = os.pathsep.join([str(PYTHON.parent), os.environ.get("PATH", "")])
    if os.name != "nt":
        os.execv(PYTHON, command)
    # Windows cannot replace a process. Ctrl+C reaches the child too, which must get the time to stop.
    signal.signal(signal.SIGINT, lambda number, frame: None)
    sys.exit(subprocess.run(command).returncode)


def _install_browser() -> None:
    if not (os.environ.get("GRISK_TEST_BROWSER") or any(map(shutil.which, ("chromium-headless-shell", "chromium")))):
        subprocess.run([PYTHON, "-m", "playwright", "install", "chromium"], check=True)


def start(arguments: list[str]) -> None:
    install(dev=False)
    _become("grisk", "demo", *arguments)


def test(arguments: list[str]) -> None:
    install(dev=True)
    if arguments[:1] == ["--quick"]:
        arguments = ["-m", "not slow", *arguments[1:]]
    else:
        _install_browser()
    os.environ.pop("PYTHONDONTWRITEBYTECODE", None)  # The tests start grisk many times.
    os.environ["OPENBLAS_NUM_THREADS"] = "1"  # Each core already runs tests.
    os.environ["PYTHONUTF8"] = "1"  # Windows would read the tests' files in its own code page.
    _become("pytest", "-n", "auto", "--maxprocesses", "4", "--dist", "worksteal", *arguments)


def main() -> None:
    commands = {"start": start, "test": test}
    if len(sys.argv) < 2 or sys.argv[1] not in commands:
        sys.exit(__doc__)
    os.chdir(ROOT)
    commands[sys.argv[1]](sys.argv[2:])


if __name__ == "__main__":
    main()
