import pytest
from django.core.exceptions import ValidationError
from django.utils import translation

from projects.studies.spatial.form import DirectionsField, TableField


@pytest.mark.parametrize("language", ["nl", "en"])
@pytest.mark.parametrize(
    "text",
    [
        "50 1\n1000 0,5",
        "50\t1\t\n\t\t\n1 000\t0,5\t",
        "50 100%\n1\u00a0000 m 50 %",
        "50 100,0 %\n1 000 0,5",
        "50;1\n1.000;0,5",
        "50\t1\n1,000\t0.5",
    ],
)
def test_a_lethality_table_reads_the_same_in_either_language(text, language):
    with translation.override(language):
        assert TableField().clean(text) == [[50, 1, 1], [1000, 0.5, 0.5]]


@pytest.mark.parametrize(
    ("field", "text", "message"),
    [
        (TableField, "100\t\t0,1", "Line 1: A cell is empty"),
        (TableField, "0,5;1;1\n;1;0", "Line 2: A cell is empty"),
        (TableField, "1.200 1", "Line 1: “1.200” can be read in two ways"),
        (TableField, "1.200 0.5", "Line 1: “1.200” can be read in two ways"),
        (TableField, "Afstand (km)\tLetaliteit (%)\n0,3\t1", "Line 1: Give a distance"),
        (TableField, "100 1\n" * 4000, "at most 20000 characters"),
        (DirectionsField, "30\t\t30\t40", "A cell is empty"),
        (DirectionsField, "0,5% 0,5%", "must add up to 100"),
        (DirectionsField, "50 50".ljust(3000) + "50", "must add up to 100"),
    ],
    ids=lambda value: str(value)[:30],
)
def test_what_would_be_a_guess_is_refused(field, text, message):
    with translation.override("en"):
        with pytest.raises(ValidationError) as caught:
            field().clean(text)
        assert message in caught.value.messages[0]
