"""Install grisk and its pinned dependencies in .venv; with --dev, the test tools too. A second run is quick."""

import hashlib
import os
import subprocess
import sys
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
VENV = ROOT / ".venv"
PYTHON = VENV / ("Scripts/python.exe" if os.name == "nt" else "bin/python")


def install(dev: bool) -> None:
    if sys.version_info < (3, 11):  # noqa: UP036
        sys.exit(f"grisk needs Python 3.11 or later; this is {sys.version.split()[0]}. Run a newer one, or set PYTHON.")
    extra = "[dev]" if dev else ""
    # The translations are compiled on installing, so a change in them counts too.
    inputs = [ROOT / "pyproject.toml", ROOT / "constraints.txt", *sorted(ROOT.glob("grisk/locale/*/*/*.po"))]
    digest = hashlib.sha256(b"".join([bytes(ROOT), *(path.read_bytes() for path in inputs)])).hexdigest()
    stamp = VENV / "installed"
    if stamp.exists() and stamp.read_text() in (digest + extra, digest + "[dev]"):
        return
    print(f"Installing into {VENV}. The first time, this takes a minute or two.", flush=True)
    if not PYTHON.exists() or subprocess.run([PYTHON, "-m", "pip", "--version"], capture_output=True).returncode:
        venv.create(VENV, with_pip=True)
    command = [str(PYTHON), "-m", "pip", "install", "--quiet", "--constraint", "constraints.txt", "-e", "." + extra]
    if subprocess.run(command, cwd=ROOT).returncode:
        sys.exit("Installing failed; see pip's message above.")
    stamp.write_text(digest + extra)


if __name__ == "__main__":
    install(dev="--dev" in sys.argv)
