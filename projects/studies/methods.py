"""Finds the methods: each package beside this module is one."""

import pkgutil
from importlib import import_module
from typing import Any

from projects import studies
from projects.studies.method import Method

_NAMES = [module.name for module in pkgutil.iter_modules(studies.__path__) if module.ispkg]
_PACKAGES = [f"{studies.__name__}.{name}" for name in _NAMES if name != "migrations"]
BY_PACKAGE: dict[str, Method[Any]] = {package: import_module(f"{package}.method").METHOD for package in _PACKAGES}
METHODS = {method.key: method for method in sorted(BY_PACKAGE.values(), key=lambda method: method.position)}
