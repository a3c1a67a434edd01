"""From a project file of an older version to the present layout.

A part or a field that was added since needs no step: it is empty, or gets its model's default. Any other change does.
"""

from collections.abc import Callable
from typing import Any

from projects.transfer import archive
from projects.transfer.fields import Row
from projects.transfer.parts import PARTS, Part

# The keys are the version that a step starts from, and the name of a part. A step takes a row one version further.
# The row is not checked yet, so a step leaves whatever has another shape for the checks to refuse.
STEPS: dict[tuple[int, str], Callable[[Row], Row]] = {}


def with_all_parts(main: Any, version: int) -> Any:
    if version == archive.VERSION or not isinstance(main, dict):
        return main
    return {"editors": [], **{part.name: [] for part in PARTS}, **main}


def upgraded(part: Part, rows: Any, version: int) -> Any:
    if version == archive.VERSION or not isinstance(rows, list):
        return rows
    defaults = part.defaults()
    steps = [STEPS[start, part.name] for start in range(version, archive.VERSION) if (start, part.name) in STEPS]
    for step in (*steps, lambda row: defaults | row):
        rows = [step(row) if isinstance(row, dict) else row for row in rows]
    return rows
