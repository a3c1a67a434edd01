"""Checks of untrusted JSON. A check returns the value that may be stored, or raises Fault."""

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

from calculations.checks import InputError
from projects.common import formats
from projects.common.errors import Refused, in_words
from projects.common.files.dialogue import Refusal, short
from projects.common.forms import MAX_TEXT_LENGTH
from projects.common.quantities import Quantity, QuantityField

Check = Callable[[Any], Any]
MAX_DEPTH = 20
_UNSTORABLE = re.compile("[\0\ud800-\udfff]")
_CONTROL = re.compile("[\x01-\x08\x0b\x0c\x0e-\x1f\x7f-\x9f]")  # which the forms drop too


class Fault(Refused):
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
    """Gives a place to the refusals of forms, calculations and readers as well."""
    try:
        yield
    except Fault as fault:
        raise fault.under(*steps) from None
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


def flag(value: Any) -> bool:
    if type(value) is not bool:
        raise not_allowed(value)
    return value


def verbatim(value: Any) -> str:
    """A text of any length, which must stay as it is."""
    if type(value) is not str:
        raise not_allowed(value)
    if _UNSTORABLE.search(value):
        raise Fault(_("This text has a character that cannot be stored."))
    return value


def text(longest: int = MAX_TEXT_LENGTH, blank: bool = True) -> Check:
    def check(value: Any) -> str:
        if len(verbatim(value)) > longest:
            raise Fault(_("This text is longer than %(limit)s characters.") % {"limit": formats.fixed(longest)})
        tidy = _CONTROL.sub("", value)
        if not (blank or tidy.strip()):
            raise missing()
        return tidy

    return check


def pattern(expression: str) -> Check:
    fits = re.compile(expression).fullmatch

    def check(value: Any) -> str:
        if not fits(verbatim(value)):
            raise not_allowed(value)
        return str(value)

    return check


def number(quantity: Quantity) -> Check:
    def check(value: Any) -> float:
        if type(value) not in (int, float):
            raise not_allowed(value)
        if not quantity.low <= value <= quantity.high:  # NaN too
            shown = {"low": quantity.write(quantity.low), "high": quantity.write(quantity.high)}
            raise Fault(_("This must lie between %(low)s and %(high)s.") % shown)
        if quantity.whole and value % 1:
            raise not_allowed(value)
        return value

    return check


def one_of(options: Collection[Any]) -> Check:
    def check(value: Any) -> Any:
        if type(value) not in (str, int) or value not in options:
            raise not_allowed(value)
        return value

    return check


def day(value: Any) -> date:
    try:
        return date.fromisoformat(verbatim(value))
    except ValueError:
        raise not_allowed(value) from None


def moment(value: Any) -> datetime:
    """In the past, or a report from a file could pass for that of the project as it is now."""
    try:
        found = datetime.fromisoformat(verbatim(value))
    except ValueError:
        raise not_allowed(value) from None
    if found.tzinfo is None or found.year < 2000:
        raise not_allowed(value)
    if found > timezone.now():
        raise Fault(_("This moment lies in the future. Check the clocks of both installations."))
    return found


def optional(check: Check) -> Check:
    return lambda value: None if value is None else check(value)


def each(check: Check, most: int = 1_000_000, least: int = 0) -> Check:
    def check_list(values: Any) -> list[Any]:
        if type(values) is not list:
            raise not_allowed(values)
        if len(values) > most:
            raise too_many(most)
        if len(values) < least:
            raise missing(len(values) + 1)
        found: list[Any] = []
        try:
            for value in values:
                found.append(check(value))
        except Fault as fault:
            raise fault.under(len(found) + 1) from None
        return found

    return check_list


def some_of(options: Collection[str]) -> Check:
    listed = each(one_of(options), len(options))

    def check(values: Any) -> list[str]:
        if len(set(listed(values))) < len(values):
            raise twice()
        return list(values)

    return check


def record(fields: Mapping[str, Check], may_lack: Collection[str] = (), others: Check | None = None) -> Check:
    """An object with these fields. Any others are refused, unless there is a check for them."""

    def check(given: Any) -> dict[str, Any]:
        if type(given) is not dict:
            raise not_allowed(given)
        if given.keys() != fields.keys():
            if lacking := [name for name in fields if name not in given and name not in may_lack]:
                raise missing(lacking[0])
            for name in sorted(given.keys() - fields.keys()):
                if not others or _UNSTORABLE.search(name):
                    raise Fault(_("grisk does not know this field."), name)
        found = {}
        try:
            for name, value in given.items():
                found[name] = fields.get(name, others)(value)  # type: ignore[misc]
        except Fault as fault:
            raise fault.under(name) from None
        return found

    return check


def plain(value: Any, depth: int = 0) -> Any:
    """Any JSON that a database can store."""
    if depth > MAX_DEPTH or (type(value) is float and not math.isfinite(value)):
        raise not_allowed(value)
    if type(value) is list:
        return each(lambda item: plain(item, depth + 1))(value)
    if type(value) is dict:
        return record({}, others=lambda item: plain(item, depth + 1))(value)
    return verbatim(value) if type(value) is str else value


def of_field(field: "models.Field[Any, Any]") -> Check:
    """What a form makes of this field of a model."""
    if field.choices:
        check = one_of({value for value, _label in field.flatchoices} | ({""} if field.blank else set()))
    elif isinstance(field, QuantityField):
        check = number(field.quantity)
    elif isinstance(field, models.CharField | models.TextField):
        check = text(field.max_length or MAX_TEXT_LENGTH, field.blank)
    else:
        check = {"BooleanField": flag, "DateField": day, "DateTimeField": moment}[field.get_internal_type()]
    return optional(check) if field.null else check
