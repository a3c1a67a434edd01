from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Any, TypeVar

from django import forms
from django.core.exceptions import ValidationError
from django.db import models
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from calculations import mkba
from projects.common import formats
from projects.common.numbers import MAX_LENGTH, LoneMark, ParsedNumber, read_number

if TYPE_CHECKING:
    from django_stubs_ext import StrOrPromise

_PER_YEAR = r"(?:/|per) ?(?:jaar|jr|j|year|yr)|(?:jaar|jr|year|yr)\^?-1"
_EURO = "€|euro|eur"
_M2 = r"m\^?2"


@dataclass(frozen=True)
class Quantity:
    low: float = 0
    high: float = 1e9
    lone_mark: LoneMark = LoneMark.BY_LANGUAGE
    whole: bool = False
    is_money: bool = False
    grouped: bool = True
    unit: "StrOrPromise" = ""
    typed_units: str = ""  # This pattern matches what people type beside the number.

    def between(self, low: float, high: float) -> "Quantity":
        return replace(self, low=low, high=high)

    def signed(self) -> "Quantity":
        return replace(self, low=-self.high)

    def read(self, text: str) -> ParsedNumber:
        return read_number(text, self.lone_mark, self.typed_units)

    def write(self, value: float) -> str:
        text = formats.exact(value) if self.grouped else formats.for_input(value)
        if self.is_money:
            text = formats.euros(value, 2) if value % 1 and round(value, 2) == value else f"€\u00a0{text}"
        return f"{text}{'' if self.unit in ('%', '°') else ' '}{self.unit}".strip()


NUMBER = Quantity()
FACTOR = Quantity(lone_mark=LoneMark.DECIMAL)
PERCENT = Quantity(high=100, lone_mark=LoneMark.DECIMAL, unit="%", typed_units="%")
METRES = Quantity(high=100_000, unit="m", typed_units="meters?|metres?|m")
AREA = Quantity(high=mkba.MAX_AREA_M2, lone_mark=LoneMark.THOUSANDS, unit="m²", typed_units=_M2)
YEARS = Quantity(whole=True, unit=gettext_lazy("years"), typed_units="jaar|jaren|years?")
PER_YEAR = Quantity(high=1000, lone_mark=LoneMark.DECIMAL, unit=gettext_lazy("per year"), typed_units=_PER_YEAR)
EUROS = Quantity(high=1e11, lone_mark=LoneMark.THOUSANDS, is_money=True, typed_units=_EURO)
EUROS_PER_YEAR = replace(EUROS, unit=gettext_lazy("per year"), typed_units=f"{_EURO}|{_PER_YEAR}")
EUROS_PER_M2 = replace(EUROS, high=1e6, unit=gettext_lazy("per m²"), typed_units=f"{_EURO}|(?:/|per) ?{_M2}")
PERSONS = Quantity(high=1e6, typed_units="personen|persons?|pers")
PER_HECTARE = Quantity(high=1e5, unit=gettext_lazy("per ha"), typed_units="personen|persons?|pers|(?:/|per) ?ha")
DEGREES = Quantity(high=360, lone_mark=LoneMark.DECIMAL, unit="°", typed_units="°|graden|degrees?")
M3_PER_YEAR = Quantity(
    high=100_000, lone_mark=LoneMark.THOUSANDS, unit=gettext_lazy("m³ per year"), typed_units=rf"m\^?3|{_PER_YEAR}"
)
CALENDAR_YEAR = Quantity(1900, 2200, LoneMark.THOUSANDS, whole=True, grouped=False)
# The RD grid is defined within these ranges.
RD_X = Quantity(-7_000, 300_000, LoneMark.THOUSANDS, grouped=False, unit="m", typed_units="m")
RD_Y = RD_X.between(289_000, 629_000)


class NumberField(forms.Field):
    """This is a text box, since browsers' own number boxes refuse 2,3·10⁻⁸ and € 1.200,-."""

    def __init__(self, quantity: Quantity = NUMBER, **kwargs: Any) -> None:
        self.quantity = quantity
        kwargs.setdefault("widget", forms.TextInput({"class": "number", "autocomplete": "off", "spellcheck": "false"}))
        super().__init__(**kwargs)

    def prepare_value(self, value: Any) -> Any:
        return formats.for_input(value, self.quantity.is_money) if isinstance(value, int | float) else value

    def to_python(self, value: Any) -> float | None:
        text = "" if value is None else str(self.prepare_value(value)).strip()
        if not text:
            return None
        try:
            number = self.quantity.read(text).value
        except ValueError:
            message = _("“%(text)s” cannot be read as a number.")
            raise ValidationError(message, "invalid", {"text": text[:MAX_LENGTH]}) from None
        if self.quantity.whole and not number.is_integer():
            raise ValidationError(_("Enter a whole number."), "invalid")
        if not self.quantity.low <= number <= self.quantity.high:
            shown = {"low": self.quantity.low, "high": self.quantity.high, "value": number}
            message = _("Enter a value from %(low)s to %(high)s. This was read as %(value)s.")
            raise ValidationError(message, "range", {key: self.quantity.write(shown[key]) for key in shown})
        return int(number) if self.quantity.whole else number + 0.0  # PostgreSQL's JSON has no −0.


_Set = TypeVar("_Set", contravariant=True)
_Get = TypeVar("_Get", covariant=True)


class QuantityField(models.FloatField[_Set, _Get]):
    """This float column knows its quantity, so that forms, the history and the report all show it alike."""

    def __init__(self, verbose_name: Any = None, quantity: Quantity = NUMBER, **kwargs: Any) -> None:
        self.quantity = quantity
        super().__init__(verbose_name, **kwargs)

    def deconstruct(self) -> Any:
        name, _path, args, kwargs = super().deconstruct()
        return name, "django.db.models.FloatField", args, kwargs

    def formfield(self, *args: Any, **kwargs: Any) -> Any:
        return super().formfield(form_class=NumberField, quantity=self.quantity, **kwargs)
