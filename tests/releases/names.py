"""The names, beside those of the API, that others may build on."""

import argparse
import inspect
import pkgutil
import re
from functools import partial
from importlib import import_module
from pathlib import Path

from django.urls import URLResolver, get_resolver

import calculations
import grisk
from grisk.cli import build_parser


def parameters(function):
    """As `name`, with `=` after it if it has a default, and `*` before it if it cannot be given by position."""
    return [
        ("*" if parameter.kind >= parameter.KEYWORD_ONLY else "")
        + parameter.name
        + (
            "="
            if parameter.default is not parameter.empty
            or parameter.kind in (parameter.VAR_POSITIONAL, parameter.VAR_KEYWORD)
            else ""
        )
        for parameter in inspect.signature(function).parameters.values()
    ]


def _functions(owner, path, module):
    """A module that has `__all__` promises those names, also the ones that it takes from elsewhere."""
    public = getattr(owner, "__all__", None)
    for name in public or vars(owner):
        member = getattr(owner, name, None)
        if not public and (name.startswith("_") or getattr(member, "__module__", None) != module):
            continue
        if inspect.isclass(member):
            yield f"{path}.{name}", parameters(member) if inspect.isfunction(member.__init__) else []
            yield from _functions(member, f"{path}.{name}", member.__module__)
        elif inspect.isroutine(member) or isinstance(member, partial):
            yield f"{path}.{name}", parameters(member)


def _commands(parser, path):
    yield path
    for action in parser._actions:
        if isinstance(action, argparse._SubParsersAction):
            for name, command in action.choices.items():
                yield from _commands(command, f"{path} {name}")
        else:
            yield from (f"{path} {word}" for word in action.option_strings or action.choices or ())


def _settings():
    source = "".join(path.read_text("utf-8") for path in Path(grisk.__file__).parent.rglob("*.py"))
    read = re.findall(r'env(?:iron)?(?:\.\w+)?\(\s*"([A-Z_]+)"', source) + re.findall(r'"(GRISK_[A-Z_]+)"', source)
    return {name for name in read if not name.startswith("DJANGO_")}


def _routes(patterns, start):
    for pattern in patterns:
        route = start + re.sub(r"<(\w+):\w+>", r"<\1>", str(pattern.pattern))
        if isinstance(pattern, URLResolver):
            yield from _routes(pattern.url_patterns, route)
        elif not route.startswith("/api/v1/"):
            yield route


def promised():
    modules = [module.name for module in pkgutil.walk_packages(calculations.__path__, "calculations.")]
    return {
        "functions": dict(sorted(pair for name in modules for pair in _functions(import_module(name), name, name))),
        "commands": sorted(_commands(build_parser(), "grisk")),
        "settings": sorted(_settings()),
        "routes": sorted(set(_routes(get_resolver().url_patterns, "/"))),
    }


def _takes_the_same_calls(old, new):
    places = {parameter.strip("*="): (place, parameter) for place, parameter in enumerate(new)}
    for place, was in enumerate(old):
        now_at, now = places.pop(was.strip("*="), (None, None))
        if now is None or (was.endswith("=") and not now.endswith("=")):
            return False
        if not was.startswith("*") and (now_at != place or now.startswith("*")):
            return False
    return all(added.endswith("=") for _place, added in places.values())


def broken(old, new):
    gone = [f"{name} is gone" for kind in old for name in old[kind] if name not in new[kind]]
    return gone + [
        f"{name} takes other parameters"
        for name, was in old["functions"].items()
        if not _takes_the_same_calls(was, new["functions"].get(name, was))
    ]
