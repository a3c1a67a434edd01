"""Rewrite the tables of docs/validation.md: python -m scripts.validation

Each table follows a comment with its name. The text around them is left alone.
"""

import re
from collections import Counter
from collections.abc import Iterable, Sequence
from decimal import Decimal
from pathlib import Path

from tests.calculations.published import FIGURES, PLANTS, Figure, d6_of, rounds_to

PAGE = Path(__file__).resolve().parents[1] / "docs" / "validation.md"
ALL_FIGURES = [(method, figure) for method, figures in FIGURES.items() for figure in figures]
HEAD = ["Method", "Figure", "Published", "grisk"]
SUPERSCRIPT = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")


def table(head: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    lines = [f"| {' | '.join(map(str, cells))} |\n" for cells in (head, *rows)]
    return lines[0] + "|---" * len(head) + "|\n" + "".join(lines[1:])


def written_like(printed: str, value: Decimal, more_digits: int) -> str:
    digits, _, power = printed.partition("e")
    decimals = len(digits.partition(".")[2]) + more_digits
    text = f"{value.scaleb(-int(power or 0)):.{decimals}f}".replace("-", "−")
    return f"{text}·10{power.translate(SUPERSCRIPT)}" if power else text


def agrees(method: str, figure: Figure) -> bool:
    return rounds_to(figure.computed(method), figure.printed)


def figure_row(method: str, figure: Figure) -> list[str]:
    printed = figure.printed
    computed = Decimal(f"{figure.computed(method):.12g}")  # The last bits differ between machines.
    return [f"`{method}`", figure.label, written_like(printed, Decimal(printed), 0), written_like(printed, computed, 1)]


def plant_table() -> str:
    gaps = [(abs(d6_of(plant) - printed), printed) for plant, (_r6, _r8, printed) in PLANTS.items()]
    shares = [gap / printed for gap, printed in gaps if gap > 1]
    far = sum(share > 0.008 for share in shares)
    counts = [("At most 1 m", len(gaps) - len(shares)), ("More, but at most 0.8%", len(shares) - far), ("Larger", far)]
    return table(["Difference in d₆", "Plants"], counts)


def updated(page: str) -> str:
    agreeing = [(method, figure) for method, figure in ALL_FIGURES if agrees(method, figure)]
    counts = Counter(method for method, _figure in agreeing)
    totals = [(f"`{method}`", f"{counts[method]} of {len(figures)}") for method, figures in FIGURES.items()]
    differences = [figure_row(method, figure) for method, figure in ALL_FIGURES if not agrees(method, figure)]
    tables = {
        "totals": table(["Method", "Figures that agree"], [*totals, ("All", f"{len(agreeing)} of {len(ALL_FIGURES)}")]),
        "differences": table(HEAD, differences),
        "plants": plant_table(),
        "agreements": table(HEAD, [figure_row(method, figure) for method, figure in agreeing]),
    }
    for name, text in tables.items():
        page, count = re.subn(rf"(<!-- {name} -->\n)\n(?:(?:\|.*\n)+\n?)?", rf"\1\n{text}\n", page)
        if count != 1:
            raise ValueError(f"the page needs one line <!-- {name} -->, followed by an empty line")
    return page.rstrip() + "\n"


if __name__ == "__main__":
    PAGE.write_text(updated(PAGE.read_text(encoding="utf-8")), encoding="utf-8")
