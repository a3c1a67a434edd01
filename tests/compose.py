"""What the Dockerfile and docker-compose.yml say, read so that a test can do the same without a container engine."""

import json
import re
import shutil
from pathlib import Path

import yaml

ROOT = Path(__file__).parents[1]
_VARIABLE = re.compile(r"\$\{(\w+):([-?])([^{}]*)\}")


class MissingVariable(Exception):
    pass


def _filled(node, variables):
    def value(match):
        name, kind, otherwise = match.groups()
        if not variables.get(name) and kind == "?":
            raise MissingVariable(otherwise)
        return variables.get(name, "").replace("$", "$$") or otherwise

    if isinstance(node, dict):
        return {key: _filled(each, variables) for key, each in node.items()}
    if isinstance(node, list):
        return [_filled(each, variables) for each in node]
    if isinstance(node, str):
        while _VARIABLE.search(node):
            node = _VARIABLE.sub(value, node)
        return node.replace("$$", "$")
    return node


def services(**variables):
    """`variables` stand for the .env file."""
    return _filled(yaml.safe_load((ROOT / "docker-compose.yml").read_text())["services"], variables)


def instructions(name):
    return re.findall(rf"^{name} (.*)", (ROOT / "Dockerfile").read_text(), re.MULTILINE)


def command(service):
    return service.get("command") or json.loads(instructions("CMD")[-1])


def environment(service):
    return dict(each.split("=", 1) for each in instructions("ENV")) | service["environment"]


def health_check(service):
    kind, *words = service["healthcheck"]["test"]
    return ["sh", "-c", *words] if kind == "CMD-SHELL" else words


def copy_sources(target):
    """What the COPY lines bring, less what .dockerignore keeps out."""
    patterns = (ROOT / ".dockerignore").read_text().split()

    def is_ignored(path):
        lineage = (path.relative_to(ROOT), *path.relative_to(ROOT).parents[:-1])
        return any(
            each.match(pattern[3:]) if pattern.startswith("**/") else ("/" / each).match(f"/{pattern}")
            for pattern in patterns
            for each in lineage
        )

    for *sources, place in (line.split() for line in instructions("COPY") if not line.startswith("--from")):
        (target / place).mkdir(parents=True, exist_ok=True)
        for source in (ROOT / name for name in sources):
            assert not is_ignored(source)
            if source.is_file():
                shutil.copy(source, target / place)
            else:
                shutil.copytree(
                    source,
                    target / place,
                    ignore=lambda folder, names: [name for name in names if is_ignored(Path(folder, name))],
                    dirs_exist_ok=True,
                )
