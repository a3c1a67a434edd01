import pytest

from calculations.methods import METHODS
from scripts.validation import ALL_FIGURES, PAGE, updated
from tests.calculations.published import FIGURES, rounds_to


@pytest.mark.parametrize(
    ("method", "figure"),
    [pytest.param(method, figure, id=f"{method}: {figure.label}") for method, figure in ALL_FIGURES],
)
def test_a_published_figure_to_its_last_digit(method, figure):
    assert rounds_to(figure.computed(method), figure.by_hand or figure.printed)


def test_the_last_digit_counts():
    assert [rounds_to(value, "1.30e-8") for value in (1.304e-8, 1.306e-8, 1.294e-8, 0)] == [True, False, False, False]


def test_every_method_has_published_figures():
    assert FIGURES.keys() == METHODS.keys() - {"source-model"}  # The legal distances test that one.


def test_the_validation_page_is_up_to_date():
    page = PAGE.read_text(encoding="utf-8")
    assert page == updated(page), "run: python -m scripts.validation"
    misquoted = page.replace("| 290 |", "| 291 |")
    assert misquoted != page and updated(misquoted) == page
