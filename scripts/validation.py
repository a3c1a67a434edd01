"""Rewrite the tables and the plot of docs/validation.md: python -m scripts.validation

Each table follows a comment with its name. The text around them is left alone.
"""

import re
from collections import Counter
from collections.abc import Iterable, Sequence
from decimal import Decimal
from pathlib import Path

import numpy as np
from matplotlib.figure import Figure as Drawing

from calculations.source_models.fitted import AGREEMENT, FITS_TO_HALVES, FITTED
from scripts.fit_source_models import computed, left_out, legal_cases
from tests.calculations.published import FIGURES, PLANTS, Figure, d6_of, rounds_to

PAGE = Path(__file__).resolve().parents[1] / "docs" / "validation.md"
PLOT = PAGE.parent / "images" / "legal-distances.png"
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
    ours = Decimal(f"{figure.computed(method):.12g}")  # The last bits differ between machines.
    return [f"`{method}`", figure.label, written_like(printed, Decimal(printed), 0), written_like(printed, ours, 1)]


def plant_table() -> str:
    gaps = [(abs(d6_of(plant) - printed), printed) for plant, (_r6, _r8, printed) in PLANTS.items()]
    shares = [gap / printed for gap, printed in gaps if gap > 1]
    far = sum(share > 0.008 for share in shares)
    counts = [("At most 1 m", len(gaps) - len(shares)), ("More, but at most 0.8%", len(shares) - far), ("Larger", far)]
    return table(["Difference in d₆", "Plants"], counts)


def level_name(level: str) -> str:
    return "10" + level.removeprefix("1e").translate(SUPERSCRIPT)


def basisnet_table() -> str:
    rows = [(f"{model.title()}, PR {level_name(level)}", *counts) for (model, level), counts in AGREEMENT.items()]
    return table(["Distance", "Cases", "Agree", "Agree when left out"], rows)


def plot() -> Drawing:
    cases, drawing = legal_cases(), Drawing(figsize=(10, 5.2), layout="constrained")
    panels = {
        "Fitted to all routes": [(case, computed(case, FITTED)) for case in cases],
        "Each route left out of the fit": left_out(cases, FITS_TO_HALVES),
    }
    metres, ticks = range(2001), [0, 25, 100, 250, 500, 1000, 2000]
    low, high = ([at + side * max(10, 0.15 * at) for at in metres] for side in (-1, 1))
    for axes, (title, results) in zip(drawing.subplots(1, 2), panels.items(), strict=True):
        axes.fill_between(metres, [max(at, 0) for at in low], high, color="0.88", label="Within 10 m or 15%")
        for (model, level), marker in zip(AGREEMENT, "so^xD", strict=True):
            pairs = [(case.legal_m[level], ours[level]) for case, ours in results if case.model == model]
            label = f"{model.title()}, PR {level_name(level)}"
            axes.scatter(*zip(*pairs, strict=True), s=14, marker=marker, alpha=0.7, label=label)
        for set_scale in (axes.set_xscale, axes.set_yscale):
            set_scale("function", functions=(lambda at: np.log(np.maximum(at + 20, 1)), lambda at: np.exp(at) - 20))
        axes.set(title=title, xlabel="Legal distance (m)", ylabel="Computed distance (m)", xticks=ticks, yticks=ticks)
        axes.set(xlim=(-2, 2000), ylim=(-2, 2000))
    drawing.axes[0].legend()
    return drawing


def updated(page: str) -> str:
    agreeing = [(method, figure) for method, figure in ALL_FIGURES if agrees(method, figure)]
    counts = Counter(method for method, _figure in agreeing)
    totals = [(f"`{method}`", f"{counts[method]} of {len(figures)}") for method, figures in FIGURES.items()]
    differences = [figure_row(method, figure) for method, figure in ALL_FIGURES if not agrees(method, figure)]
    tables = {
        "totals": table(["Method", "Figures that agree"], [*totals, ("All", f"{len(agreeing)} of {len(ALL_FIGURES)}")]),
        "differences": table(HEAD, differences),
        "basisnet": basisnet_table(),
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
    plot().savefig(PLOT, dpi=90)
