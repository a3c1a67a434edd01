import math

import pytest

from calculations.search import last_that_fits, last_whole_that_fits


def test_the_border_is_found_to_the_last_bit():
    assert last_that_fits(lambda x: x <= math.pi, 0, 1e9) == math.pi


@pytest.mark.parametrize(("limit", "expected"), [(-6, None), (-5, -5), (0.5, 0), (7, 7), (100, 7)])
def test_the_last_whole_number_of_a_range(limit, expected):
    assert last_whole_that_fits(lambda x: x <= limit, -5, 7) == expected
