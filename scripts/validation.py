"""Rewrite the tables of docs/validation.md: python -m scripts.validation

Each table follows a comment with its name. The text around them is left alone.
"""

import re
from collections.abc import Iterable, Sequence
from decimal import Decimal
from pathlib import Path

from tests.calculations.published import FIGURES, PLANTS, Figure, d6_of, rounds_to

PAGE = Path(__file__).resolve().parents[1] / "docs" / "validation.md"
SUPERSCRIPT = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")


def table(head: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    lines = [f"| {' | '.join(map(str, cells))} |\n" for cells in (head, *rows)]
    return lines[0] + "|---" * len(head) + "|\n" + "".join(lines[1:])


def written_like(printed: str, value: Decimal, more_digits: int) -> str:
    digits, _, power = printed.partition("e")
    decimals = len(digits.partition(".")[2]) + more_digits
    text = f"{value.scaleb(-int(power or 0)):.{decimals}f}".replace("-", "−")
    return f"{text}·10{power.translate(SUPERSCRIPT)}" if power else text


def figure_row(method: str, figure: Figure) -> list[str]:
    printed, value = figure.printed, figure.computed(method)
    ours = Decimal(f"{value:.12g}")  # without the last bits, which differ between machines
    agrees = "yes" if rounds_to(value, printed) else "**no**"
    return [figure.label, written_like(printed, Decimal(printed), 0), written_like(printed, ours, 1), agrees]


def plant_tables() -> dict[str, str]:
    gap = {plant: d6_of(plant) - printed for plant, (_r6, _r8, printed) in PLANTS.items()}
    share = {plant: gap[plant] / PLANTS[plant][2] for plant in PLANTS if abs(gap[plant]) > 1}
    far = sum(abs(each) > 0.008 for each in share.values())
    counts = [("At most 1 m", len(gap) - len(share)), ("More, but at most 0.8%", len(share) - far), ("Larger", far)]
    worst = sorted(share, key=lambda plant: -abs(share[plant]))[:5]
    rows = [(plant, *PLANTS[plant], f"{d6_of(plant):.1f}", f"{share[plant]:+.2%}") for plant in worst]
    return {
        "plants": table(["Difference in d₆", "Plants"], counts),
        "worst-plants": table(["Plant", "R₆ (m)", "R₈ (m)", "Published d₆ (m)", "grisk", "Difference"], rows),
    }


def updated(page: str) -> str:
    head = ["Figure", "Published", "grisk", "Agrees"]
    tables = {method: table(head, (figure_row(method, each) for each in FIGURES[method])) for method in FIGURES}
    for name, text in (tables | plant_tables()).items():
        page, count = re.subn(rf"(<!-- {name} -->\n)\n(?:(?:\|.*\n)+\n)?", rf"\1\n{text}\n", page)
        if count != 1:
            raise ValueError(f"the page needs one line <!-- {name} -->, followed by an empty line")
    return page


if __name__ == "__main__":
    PAGE.write_text(updated(PAGE.read_text(encoding="utf-8")), encoding="utf-8")
