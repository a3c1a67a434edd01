"""From an older layout of `project.json` to the present one. Each step takes it one version further."""

from collections.abc import Callable
from typing import Any

Main = dict[str, Any]


def _from_1(main: Main) -> Main:
    answers = main.get("checklist")
    for answer in answers if isinstance(answers, list) else ():
        if isinstance(answer, dict):
            answer.setdefault("basis", "")
    return {"statements": [], "coverage": [], "deleted_sources": [], "editors": []} | main


STEPS: dict[int, Callable[[Main], Main]] = {1: _from_1}  # By the version that they start from.


def upgraded(main: Any, version: int) -> Any:
    """The file is not checked yet, so whatever has another shape is left for the checks to refuse."""
    for start, step in STEPS.items():
        if start >= version and isinstance(main, dict):
            main = step(main)
    return main
