"""Reading numbers, alone and in a form field."""

import pytest
from django.core.exceptions import ValidationError
from django.utils import translation
from hypothesis import given
from hypothesis import strategies as st

from projects.common import formats
from projects.common import quantities as q
from projects.common.numbers import LoneMark, read_number
from projects.common.quantities import NumberField, QuantityField

languages = st.sampled_from(["nl", "en"])
SPELLINGS = {
    2.3e-8: [
        *("2,3E-8", "2.3e-8", "2,30E-08", "2,3E-008", "2,3 E-8", "2,3e−8", "0,000000023", "23e-9"),
        *("2,3·10⁻⁸", "2,3 x 10^-8", "2,3×10^(-8)", "2.3*10**-8", "2,3·10-8", "2,3.10^-8", "2,3 X 10^{–8}"),
    ],
    1e-6: ["10⁻⁶", "10^-6", "1.10-6"],
    1_200_000: ["1.200.000", "1,200,000", "1 200 000", "1\u202f200\u202f000", "1'200'000", "1.200.000,-", "1,2 mln"],
    1200.5: ["1.200,50", "1,200.5", "1200,5", "1 200.5"],
    0.125: ["0,125", "0.125", ",125"],
    -5: ["-5", "−5", "– 5"],
    12: [" 12\u00a0", "+12", "012", "12,", "１２", "\ufeff12\u200b"],
}


@pytest.mark.parametrize("language", ["nl", "en"])
@pytest.mark.parametrize(("text", "value"), [(text, value) for value, texts in SPELLINGS.items() for text in texts])
def test_spellings_that_can_mean_one_thing(language, text, value):
    with translation.override(language):
        assert {read_number(text, mark) for mark in LoneMark} == {(value, False)}


@pytest.mark.parametrize(
    ("language", "mark", "with_point", "with_comma"),
    [
        ("nl", LoneMark.BY_LANGUAGE, (1200, True), (1.2, True)),
        ("en", LoneMark.BY_LANGUAGE, (1.2, True), (1200, True)),
        ("nl", LoneMark.THOUSANDS, (1200, False), (1200, True)),
        ("en", LoneMark.THOUSANDS, (1200, True), (1200, False)),
        ("nl", LoneMark.DECIMAL, (1.2, True), (1.2, False)),
        ("en", LoneMark.DECIMAL, (1.2, False), (1.2, True)),
    ],
)
def test_the_language_and_the_field_settle_a_lone_mark_and_flag_a_doubt(language, mark, with_point, with_comma):
    with translation.override(language):
        assert (read_number("1.200", mark), read_number("1,200", mark)) == (with_point, with_comma)


def test_a_mark_before_an_exponent_is_decimal():
    assert read_number("1.200E+03", LoneMark.THOUSANDS).value == 1200


@pytest.mark.parametrize(
    "text",
    [
        *("", "-", ",", "tien", "nan", "inf", "1e999", "1e-999", "1e", "1_000", "0x10", "1O", "#DEEL/0!"),
        *("1.2.3", "1,2,3", "12.34,5", "1.200,000.5", "1 2", "10-20", "10-6", "1/2", "½", "5²", "--5", "<5", "5%"),
        "1" * 61,
    ],
)
def test_what_is_no_number_is_refused(text):
    with pytest.raises(ValueError):
        read_number(text)


@pytest.mark.parametrize(
    ("quantity", "text", "value"),
    [
        (q.EUROS, "€ 1.200.000,-", 1_200_000),
        (q.EUROS, "EUR1200", 1200),
        (q.EUROS, "1.200,– euro", 1200),
        (q.EUROS, "€ 1,5 miljard", 1.5e9),
        (q.EUROS.signed(), "-€ 5", -5),
        (q.EUROS.signed(), "€ −5", -5),
        (q.EUROS_PER_YEAR, "€ 4.000 per jaar", 4000),
        (q.EUROS_PER_M2, "€ 38,-/m²", 38),
        (q.AREA, "1.200 m2", 1200),
        (q.AREA, "12,000", 12_000),
        (q.METRES, "45m", 45),
        (q.PERCENT, "2,250 %", 2.25),
        (q.PERCENT, "100", 100),
        (q.PER_YEAR, "10-6 per jaar", 1e-6),
        (q.PER_YEAR, "1E-6/jr", 1e-6),
        (q.PER_YEAR, "10⁻⁶ jaar⁻¹", 1e-6),
        (q.YEARS, "20 jaar", 20),
        (q.RD_X, "155.000", 155_000),
        (q.RD_Y, "463000.125", 463_000.125),
        (q.NUMBER, "0", 0),
        (q.NUMBER, "  ", None),
    ],
)
def test_a_field_takes_its_own_unit(quantity, text, value):
    assert NumberField(quantity, required=False).clean(text) == value


@pytest.mark.parametrize(
    ("quantity", "text", "code"),
    [
        (q.METRES, "1 km", "invalid"),
        (q.METRES, "1m200", "invalid"),
        (q.AREA, "12 ha", "invalid"),
        (q.EUROS, "$ 5", "invalid"),
        (q.EUROS, "€ 5 per jaar", "invalid"),
        (q.EUROS, "1 € 200", "invalid"),
        (q.YEARS, "2,5", "invalid"),
        (q.EUROS, "-1", "range"),
        (q.PERCENT, "100,01", "range"),
        (q.RD_Y, "52,16", "range"),
        (q.NUMBER, "", "required"),
    ],
)
def test_a_field_refuses_another_unit_or_a_value_out_of_range(quantity, text, code):
    with pytest.raises(ValidationError) as caught:
        NumberField(quantity).clean(text)
    assert caught.value.error_list[0].code == code


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("far", "“far” cannot be read as a number."),
        ("250,000", "Enter a value from 0 m to 100,000 m. This was read as 250,000 m."),
    ],
)
def test_a_refusal_shows_what_was_read(text, message):
    with translation.override("en"), pytest.raises(ValidationError) as caught:
        NumberField(q.METRES).clean(text)
    assert caught.value.messages == [message]


def test_a_field_keeps_what_was_typed_and_sees_no_change_in_another_spelling():
    field = NumberField(q.EUROS)
    assert (field.prepare_value("1,2 mln?"), field.prepare_value(1.2e6)) == ("1,2 mln?", "1.200.000")
    assert (field.has_changed(1.2e6, "1,2 mln"), field.has_changed(1.2e6, "1,3 mln")) == (False, True)


def test_a_model_field_hands_its_quantity_to_the_form_and_not_to_migrations():
    field = QuantityField("horizon", q.YEARS)
    assert repr(field.formfield().clean("20 jaar")) == "20"
    assert field.deconstruct()[1:] == ("django.db.models.FloatField", [], {"verbose_name": "horizon"})


values = st.floats(-1e13, 1e13) | st.integers(-(10**7), 10**7).map(lambda n: n / 1000)


@given(values, languages, languages, st.sampled_from(LoneMark))
def test_a_filled_in_field_reads_back_the_same_in_either_language(value, shown_in, read_in, mark):
    with translation.override(shown_in):
        text = formats.for_input(value)
    with translation.override(read_in):
        assert read_number(text, mark) == (value, False)


@given(values | st.integers(0, 10**6), languages, languages)
def test_a_filled_in_amount_reads_back_the_same_in_either_language(value, shown_in, read_in):
    field = NumberField(q.EUROS.between(-1e13, 1e13))
    with translation.override(shown_in):
        text = field.prepare_value(value)
    with translation.override(read_in):
        assert field.clean(text) == value


@given(values.filter(lambda value: abs(value) > 1e-300), languages)
def test_a_number_copied_from_a_page_reads_back(value, language):
    with translation.override(language):
        assert read_number(formats.exact(value)).value == pytest.approx(value, rel=1e-14, abs=0)


@given(st.text("0123456789.,-+eEx^ ⁻⁸€()", max_size=12), st.sampled_from([q.EUROS, q.PER_YEAR, q.YEARS]))
def test_any_text_gives_a_value_in_range_or_a_message(text, quantity):
    try:
        assert quantity.low <= NumberField(quantity).clean(text) <= quantity.high
    except ValidationError as error:
        assert error.error_list[0].code in {"invalid", "range", "required"}
