from datetime import UTC, datetime

import pytest
from django.utils import translation
from hypothesis import given
from hypothesis import strategies as st

from calculations.checks import InputError, require_between
from projects.common import formats
from projects.common import quantities as q
from projects.common.errors import in_words
from projects.common.numbers import read_number


@pytest.mark.parametrize(
    ("write", "arguments", "dutch"),
    [
        (formats.fixed, (1234567.891, 2), "1.234.567,89"),
        (formats.fixed, (2.5,), "3"),  # half up, not to even
        (formats.fixed, (1.005, 2), "1,01"),  # as written, not as stored
        (formats.fixed, (-0.2,), "0"),
        (formats.fixed, (-1200,), "−1.200"),
        (formats.scientific, (2.34e-8,), "2,3·10⁻⁸"),
        (formats.scientific, (9.96e-8,), "1·10⁻⁷"),
        (formats.scientific, (-1.5e20,), "−1,5·10²⁰"),
        (formats.scientific, (0,), "0"),
        (formats.number, (0,), "0"),
        (formats.number, (1.14,), "1,1"),
        (formats.number, (99.6,), "100"),
        (formats.number, (12345.6,), "12.346"),
        (formats.number, (0.001,), "0,001"),
        (formats.number, (0.00099,), "9,9·10⁻⁴"),
        (formats.number, (1e15,), "1·10¹⁵"),
        (formats.exact, (0.1 + 0.2,), "0,3"),
        (formats.exact, (1234.5678,), "1.234,5678"),
        (formats.for_input, (1200,), "1200"),
        (formats.for_input, (1200, True), "1.200"),
        (formats.for_input, (-2.3e-8,), "-2,3E-8"),
        (formats.for_input, (1.125,), "1,1250"),  # 1,125 could be read as thousands
        (formats.ratio, (1.14,), "1,1"),
        (formats.ratio, (1.004,), "1,004"),
        (formats.ratio, (0.9996,), "0,9996"),
        (formats.ratio, (0.1004,), "0,1004"),
        (formats.ratio, (1 + 1e-12,), "1"),
        (formats.euros, (1_200_000,), "€\u00a01.200.000"),
        (formats.euros, (-0.5, 2), "€\u00a0−0,50"),
        (formats.rough_euros, (31_357_000,), "€\u00a031.000.000"),
        (formats.percent, (2.25,), "2,25%"),
        (q.EUROS.write, (1200.5,), "€\u00a01.200,50"),
        (q.EUROS.write, (0.125,), "€\u00a00,125"),
        (q.AREA.write, (80_000,), "80.000 m²"),
        (q.PERCENT.write, (5.5,), "5,5%"),
        (q.CALENDAR_YEAR.write, (2026,), "2026"),
        (q.RD_X.write, (155_000.5,), "155000,5 m"),
    ],
)
def test_a_number_in_dutch_and_with_the_marks_swapped_in_english(write, arguments, dutch):
    assert write(*arguments) == dutch
    with translation.override("en"):
        assert write(*arguments) == dutch.translate(str.maketrans(",.", ".,"))


@pytest.mark.parametrize(
    ("before", "after", "expected"),
    [(0.41, 1.14, ("0,41", "1,1")), (1.12, 1.14, ("1,12", "1,14")), (0.1 + 0.2, 0.3, ("0,3", "0,3"))],
)
def test_two_ratios_get_the_digits_that_tell_them_apart(before, after, expected):
    assert formats.ratio_pair(before, after) == expected


@pytest.mark.parametrize(("text", "expected"), [("0,5", "+0,5"), ("100", "+100"), ("−5", "−5"), ("0,00", "0,00")])
def test_only_a_gain_gets_a_plus(text, expected):
    assert formats.signed(text) == expected


def test_dates_are_in_dutch_time():
    moment = datetime(2026, 6, 30, 22, 5, tzinfo=UTC)
    assert (formats.date(moment), formats.date_time(moment)) == ("1 juli 2026", "1 juli 2026, 00:05")


def test_a_calculations_refusal_gets_the_numbers_of_the_page():
    with pytest.raises(InputError) as caught:
        require_between("f_factor", 1200.5, 1e-6, 10)
    assert all(number in in_words(caught.value) for number in ("1·10⁻⁶", "1.200,5"))


@given(st.floats(1e-30, 1e30), st.integers(1, 6))
def test_rounding_is_within_half_a_unit_of_the_last_digit(value, digits):
    assert read_number(formats.number(value, digits)).value == pytest.approx(value, rel=5.001 * 10**-digits, abs=0)


@given(st.sampled_from([0.1, 1]), st.sampled_from([-1, 1]), st.floats(1, 8))
def test_a_ratio_is_never_rounded_onto_or_across_its_limit(limit, side, power):
    assert (read_number(formats.ratio(limit * (1 + side * 10**-power))).value - limit) * side > 0


@pytest.mark.parametrize(("after", "expected"), [(2.75, "+175%"), (68.61, "+6,800%"), (0.5, "−50%")])
def test_a_large_growth_keeps_two_digits(after, expected):
    with translation.override("en"):
        assert formats.growth(1, after) == expected
