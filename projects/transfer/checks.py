"""Checks of untrusted JSON, as schemas of pydantic's core. `validate` returns what may be stored, or raises Fault."""

import json
import math
import re
from collections.abc import Callable, Collection, Iterator, Mapping
from contextlib import contextmanager
from datetime import date, datetime
from typing import Any

from django.core.exceptions import ValidationError
from django.db import models
from django.utils import timezone
from django.utils.translation import gettext as _
from pydantic_core import CoreConfig, CoreSchema, ErrorDetails, SchemaValidator, core_schema
from pydantic_core import ValidationError as SchemaError

from calculations.checks import NOT_ONE_OF, OUT_OF_RANGE, InputError
from projects.common import formats
from projects.common.errors import Refused, in_words
from projects.common.files.dialogue import Refusal, short
from projects.common.forms import MAX_TEXT_LENGTH
from projects.common.quantities import Quantity, QuantityField

Check = CoreSchema
MAX_DEPTH = 20
MAX_NAMES = 1000  # Pydantic keeps an error for each unknown name in an object.
_UNSTORABLE = re.compile("[\0\ud800-\udfff]")
_CONTROL = re.compile("[\x01-\x08\x0b\x0c\x0e-\x1f\x7f-\x9f]")  # The forms drop these too.


class Fault(Refused, ValueError):
    """What is wrong with a value, and the way to it: sources › 2 › name."""

    def __init__(self, message: str, *path: object) -> None:
        super().__init__(message)
        self.message, self.path = message, path

    def under(self, *steps: object) -> "Fault":
        return Fault(self.message, *steps, *self.path)

    def __str__(self) -> str:
        shown = {"place": " › ".join(map(short, self.path)), "message": self.message}
        return _("The project file has a fault at %(place)s. %(message)s") % shown


@contextmanager
def at(*steps: object) -> Iterator[None]:
    """Give a place to any refusal in the block, also to those of pydantic, forms, calculations and readers."""
    try:
        yield
    except Fault as fault:
        raise fault.under(*steps) from None
    except SchemaError as error:
        details = error.errors(include_url=False)[0]
        path = (step + 1 if isinstance(step, int) else step for step in details["loc"] if step != "[key]")
        raise _fault_from(details).under(*steps, *path) from None
    except InputError as error:
        raise Fault(in_words(error), *steps, *filter(None, [error.field])) from None
    except ValidationError as error:
        raise Fault(error.messages[0], *steps) from None
    except (Refused, Refusal) as refusal:
        raise Fault(str(refusal), *steps) from None


def not_allowed(value: Any, *path: object) -> Fault:
    shown = "[…]" if type(value) is list else "{…}" if type(value) is dict else json.dumps(value, ensure_ascii=False)
    return Fault(_("%(value)s is not allowed here.") % {"value": short(shown)}, *path)


def missing(*path: object) -> Fault:
    return Fault(_("This is missing."), *path)


def twice(*path: object) -> Fault:
    return Fault(_("This occurs more than once."), *path)


def too_many(limit: int, *path: object) -> Fault:
    return Fault(_("There can be at most %(limit)s.") % {"limit": formats.fixed(limit)}, *path)


def out_of_range(quantity: Quantity) -> Fault:
    shown = {"low": quantity.write(quantity.low), "high": quantity.write(quantity.high)}
    return Fault(_("This must lie between %(low)s and %(high)s.") % shown)


def _fault_from(details: ErrorDetails) -> Fault:
    context = details.get("ctx", {})
    match details["type"], context.get("error"):
        case _kind, Fault() as fault:
            return fault
        case _kind, InputError() as error if error.template == OUT_OF_RANGE:
            return out_of_range(Quantity(error.values["low"], error.values["high"]))  # type: ignore[arg-type]
        case _kind, InputError() as error if error.template != NOT_ONE_OF:
            return Fault(in_words(error), *filter(None, [error.field]))
        case "missing", _error:
            return missing()
        case "too_short", _error:
            return missing(context["actual_length"] + 1)
        case "too_long", _error:
            return too_many(context["max_length"])
        case "extra_forbidden", _error:
            return Fault(_("grisk does not know this field."))
    return not_allowed(details["input"])


def validate(check: Check, value: Any) -> Any:
    with at():
        return SchemaValidator(check).validate_python(value, strict=True)


by_function = core_schema.no_info_plain_validator_function  # The function returns the value, or raises Fault.
then = core_schema.no_info_after_validator_function
optional = core_schema.nullable_schema
ANYTHING = core_schema.any_schema()


def _storable(value: Any) -> str:
    if type(value) is not str:
        raise not_allowed(value)
    if _UNSTORABLE.search(value):
        raise Fault(_("This text has a character that cannot be stored."))
    return value


def _tidy(value: Any, max_length: int = MAX_TEXT_LENGTH, blank: bool = True) -> str:
    if len(_storable(value)) > max_length:
        raise Fault(_("This text is longer than %(limit)s characters.") % {"limit": formats.fixed(max_length)})
    tidy = _CONTROL.sub("", value)
    if not (blank or tidy.strip()):
        raise missing()
    return tidy


def text(max_length: int = MAX_TEXT_LENGTH, blank: bool = True) -> Check:
    return by_function(lambda value: _tidy(value, max_length, blank))


def pattern(expression: str) -> Check:
    return core_schema.str_schema(pattern=f"^(?:{expression})$")


def number(quantity: Quantity) -> Check:
    """Pydantic's own check would turn 90 into 90.0, and could not name the unit."""

    def check(value: Any) -> float:
        if type(value) not in (int, float):
            raise not_allowed(value)
        if not quantity.low <= value <= quantity.high:  # This also refuses NaN.
            raise out_of_range(quantity)
        if quantity.whole and value % 1:
            raise not_allowed(value)
        return value

    return by_function(check)


def one_of(options: Collection[Any]) -> Check:
    def check(value: Any) -> Any:
        if type(value) not in (str, int) or value not in options:
            raise not_allowed(value)
        return value

    return by_function(check)


def _past(moment: datetime) -> datetime:
    """With a later time, a report from a file could pass for that of the project as it is now."""
    if moment.tzinfo is None or moment.year < 2000:
        raise not_allowed(moment.isoformat())
    if moment > timezone.now():
        raise Fault(_("This moment lies in the future. Check the clocks of both installations."))
    return moment


def list_of(check: Check, max_length: int = 1_000_000, min_length: int = 0) -> Check:
    length = core_schema.list_schema(min_length=min_length, max_length=max_length)
    return core_schema.chain_schema([length, core_schema.list_schema(check, fail_fast=True)])


def _distinct(values: list[str]) -> list[str]:
    if len(set(values)) < len(values):
        raise twice()
    return values


def some_of(options: Collection[str]) -> Check:
    return then(_distinct, list_of(one_of(options), len(options)))


def record(fields: Mapping[str, Check], may_lack: Collection[str] = (), others: Check | None = None) -> Check:
    """An object must have these fields. Any others are refused, unless there is a check for them."""
    typed = {name: core_schema.typed_dict_field(check, required=name not in may_lack) for name, check in fields.items()}
    names = core_schema.dict_schema(VERBATIM if others else None, max_length=MAX_NAMES)
    config = CoreConfig(extra_fields_behavior="allow" if others else "forbid")
    return core_schema.chain_schema([names, core_schema.typed_dict_schema(typed, extras_schema=others, config=config)])


def _any_json(value: Any, read_text: Callable[[str], str] = _storable, depth: int = 0) -> Any:
    if depth > MAX_DEPTH or (type(value) is float and not math.isfinite(value)):
        raise not_allowed(value)
    if type(value) not in (list, dict):
        return read_text(value) if type(value) is str else value
    if type(value) is dict and len(value) > MAX_NAMES:
        raise too_many(MAX_NAMES)
    items = {}
    for step, item in enumerate(value, 1) if type(value) is list else value.items():
        try:
            items[_storable(step) if type(step) is str else step] = _any_json(item, read_text, depth + 1)
        except Fault as fault:
            raise fault.under(step) from None
    return items if type(value) is dict else list(items.values())


VERBATIM = by_function(_storable)  # This text may have any length, and stays as it is.
ANY_JSON = by_function(_any_json)  # This is any JSON that a database can store.
TIDY_JSON = by_function(lambda value: _any_json(value, _tidy))  # Its texts are tidied as a form would.
_BY_FIELD_TYPE: dict[str, Check] = {
    "BooleanField": core_schema.bool_schema(),
    "DateField": then(date.fromisoformat, core_schema.str_schema()),
    "DateTimeField": then(lambda value: _past(datetime.fromisoformat(value)), core_schema.str_schema()),
}


def of_field(field: "models.Field[Any, Any]") -> Check:
    """Check a field of a model as a form would."""
    if field.choices:
        check = one_of({value for value, _label in field.flatchoices} | ({""} if field.blank else set()))
    elif isinstance(field, QuantityField):
        check = number(field.quantity)
    elif isinstance(field, models.CharField | models.TextField):
        check = text(field.max_length or MAX_TEXT_LENGTH, field.blank)
    else:
        check = _BY_FIELD_TYPE[field.get_internal_type()]
    return optional(check) if field.null else check
