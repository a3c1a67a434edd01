"""Check that every pin in constraints.txt has a wheel wherever grisk says that it installs without a compiler.

uv lists each pin's files, from the index that pip is set to use. The variable UV names it if it is not on the PATH.
"""

import os
import shutil
import subprocess
import sys
import tomllib
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any
from urllib.parse import unquote, urlsplit

from packaging import tags
from packaging.markers import Marker
from packaging.utils import parse_wheel_filename

CONSTRAINTS = Path(__file__).resolve().parent.parent / "constraints.txt"
PYTHONS = ((3, 11), (3, 12), (3, 13), (3, 14), (3, 15))
_NAMES = {"linux": ("posix", "Linux"), "win32": ("nt", "Windows"), "darwin": ("posix", "Darwin")}


@dataclass(frozen=True)
class System:
    name: str
    platform: str
    machine: str
    wheel_platforms: list[str]
    pythons: Sequence[tuple[int, int]] = PYTHONS

    def markers(self, python: tuple[int, int]) -> dict[str, str]:
        version, (os_name, system) = "{}.{}".format(*python), _NAMES[self.platform]
        return {
            "python_version": version,
            "python_full_version": f"{version}.0",
            "implementation_name": "cpython",
            "platform_python_implementation": "CPython",
            "os_name": os_name,
            "platform_system": system,
            "sys_platform": self.platform,
            "platform_machine": self.machine,
        }

    def accepted(self, python: tuple[int, int]) -> set[tags.Tag]:
        name, platforms = "cp{}{}".format(*python), self.wheel_platforms
        return {*tags.cpython_tags(python, [name], platforms), *tags.compatible_tags(python, name, platforms)}


def _linux(machine: str) -> System:
    kinds = ["manylinux1", "manylinux2010", "manylinux2014", *(f"manylinux_2_{minor}" for minor in range(5, 29))]
    return System(f"Linux {machine} (glibc 2.28)", "linux", machine, [f"{kind}_{machine}" for kind in kinds])


def _mac(version: int, machine: str, pythons: Sequence[tuple[int, int]]) -> System:
    platforms = list(tags.mac_platforms((version, 0), machine))
    return System(f"macOS {version} {machine}", "darwin", machine, platforms, pythons)


SYSTEMS = [
    *map(_linux, ("x86_64", "aarch64")),
    System("Windows x64", "win32", "AMD64", ["win_amd64"]),
    # On an older macOS, no version of pyproj has wheels for the newer Pythons on both machines.
    *(
        _mac(version, machine, [python for python in PYTHONS if python <= newest])
        for version, newest in ((12, (3, 12)), (14, (3, 14)), (15, PYTHONS[-1]))
        for machine in ("x86_64", "arm64")
    ),
]


def _index_of_pip() -> list[str]:
    """uv does not read pip's settings."""
    for key in (":env:.index-url", "install.index-url", "global.index-url"):
        asked = subprocess.run([sys.executable, "-m", "pip", "config", "get", key], capture_output=True, text=True)
        if asked.returncode == 0:
            return ["--default-index", asked.stdout.strip()]
    return []


def _pins() -> list[dict[str, Any]]:
    if not (uv := shutil.which(os.environ.get("UV", "uv"))):
        sys.exit("This needs uv: run `pip install uv`, or set UV to its path.")
    command = [uv, "pip", "compile", str(CONSTRAINTS), "--no-deps", "--no-config", "--universal"]
    command += ["--python", sys.executable, "--python-version", "{}.{}".format(*PYTHONS[0]), "--format", "pylock.toml"]
    listed = subprocess.run([*command, *_index_of_pip()], capture_output=True, encoding="utf-8")
    if listed.returncode:
        sys.exit(listed.stderr)
    return list(tomllib.loads(listed.stdout)["packages"])


def _wheel_tags(pin: dict[str, Any]) -> set[tags.Tag]:
    names = (wheel.get("name") or Path(unquote(urlsplit(wheel["url"]).path)).name for wheel in pin.get("wheels", ()))
    return {tag for name in names for tag in parse_wheel_filename(name)[3]}


def gaps(pins: list[dict[str, Any]]) -> Iterator[str]:
    """`pins` are the packages of a pylock.toml."""
    offered = [_wheel_tags(pin) for pin in pins]
    for system in SYSTEMS:
        accepted = {python: system.accepted(python) for python in system.pythons}
        for pin, wheels in zip(pins, offered, strict=True):
            used = [
                python
                for python in system.pythons
                if "marker" not in pin or Marker(pin["marker"]).evaluate(system.markers(python))
            ]
            if lacking := ["{}.{}".format(*python) for python in used if accepted[python].isdisjoint(wheels)]:
                yield f"{pin['name']} {pin['version']} has no wheel for {system.name}, Python {', '.join(lacking)}"


def main() -> None:
    pins = _pins()
    if found := list(gaps(pins)):
        sys.exit("\n".join(found))
    print(f"All {len(pins)} pins have their wheels for {', '.join(system.name for system in SYSTEMS)}.")


if __name__ == "__main__":
    main()
