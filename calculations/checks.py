"""Refusing bad input, with the name of the field."""

import math
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from functools import cache
from typing import Annotated, Any, get_args, get_origin, get_type_hints

__all__ = [
    "Between",
    "InputError",
    "OneOf",
    "Rule",
    "check_fields",
    "exceeds",
    "gettext_noop",
    "inside",
    "require_between",
    "require_one_of",
    "require_shares",
]

TOLERANCE = 1e-9
OUT_OF_RANGE = "must be from %(low)s to %(high)s, not %(value)s"
NOT_ONE_OF = "must be one of %(allowed)s"


def gettext_noop(message: str) -> str:
    """Mark a message for the translation catalogue; the pages translate it."""
    return message


class InputError(ValueError):
    def __init__(self, field: str, template: str, **values: object) -> None:
        super().__init__(field, template)
        self.field = field
        self.template = template
        self.values = values

    @property
    def message(self) -> str:
        rounded = {name: f"{value:.15g}" for name, value in self.values.items() if isinstance(value, float)}
        return self.template % (self.values | rounded)

    def __str__(self) -> str:
        return f"{self.field}: {self.message}" if self.field else self.message


@contextmanager
def inside(path: str) -> Iterator[None]:
    """Put `path` before the field name of any error in the block."""
    try:
        yield
    except InputError as error:
        error.field = ".".join(filter(None, [path, error.field]))
        raise


def require_between(field: str, value: float, low: float, high: float) -> None:
    if not low <= value <= high:  # This also refuses NaN.
        raise InputError(field, OUT_OF_RANGE, low=low, high=high, value=value)


def require_shares(field: str, shares: Sequence[float]) -> None:
    """The shares must be parts of one whole. The margin lets three times 0.333333 pass."""
    for share in shares:
        require_between(field, share, 0, 1)
    if not math.isclose(total := math.fsum(shares), 1, rel_tol=1e-5):
        message = gettext_noop("The shares must add up to 100%%. These add up to %(total)s%%.")
        raise InputError(field, message, total=round(total * 100, 6))


def require_one_of(field: str, value: object, allowed: tuple[object, ...]) -> None:
    if value not in allowed:
        raise InputError(field, NOT_ONE_OF, allowed=", ".join(map(str, allowed)))


class Rule:
    """A limit on a field, which stands in its type: `Annotated[float, Between(0, 1)]`."""

    def check(self, field: str, value: Any) -> None:
        """Raise an InputError for a value that breaks the rule."""

    def validate(self, value: Any, convert: Callable[[Any], Any], info: Any) -> Any:
        """Pydantic calls this. The rule holds only if it was given a context, so that what is stored always opens."""
        converted = convert(value)
        if info.context:
            self.check("", converted)
        return value if type(value) is int else converted  # A stored checksum tells 90 from 90.0.

    def __get_pydantic_core_schema__(self, annotation: Any, schema_of: Callable[[Any], Any]) -> Any:
        from pydantic_core import core_schema

        return core_schema.with_info_wrap_validator_function(self.validate, schema_of(annotation))


class Between(Rule):
    def __init__(self, low: float, high: float) -> None:
        self.low, self.high = low, high

    def check(self, field: str, value: float) -> None:
        require_between(field, value, self.low, self.high)

    def __get_pydantic_json_schema__(self, schema: Any, json_of: Callable[[Any], Any]) -> Any:
        return json_of(schema) | {"minimum": self.low, "maximum": self.high}


class OneOf(Rule):
    def __init__(self, allowed: Iterable[object]) -> None:
        self.allowed = tuple(allowed)

    def check(self, field: str, value: object) -> None:
        require_one_of(field, value, self.allowed)

    def __get_pydantic_json_schema__(self, schema: Any, json_of: Callable[[Any], Any]) -> Any:
        return json_of(schema) | {"enum": list(self.allowed)}


def _rules_in(annotation: Any) -> list[Rule]:
    if get_origin(annotation) is Annotated:
        inner, *extras = get_args(annotation)
        return _rules_in(inner) + [extra for extra in extras if isinstance(extra, Rule)]
    return [rule for inner in get_args(annotation) for rule in _rules_in(inner)]


@cache
def rules_of(cls: Any) -> dict[str, list[Rule]]:
    """Return the rules of each field of a class, with those for the items of a list."""
    return {name: _rules_in(annotation) for name, annotation in get_type_hints(cls, include_extras=True).items()}


def check_fields(instance: Any) -> None:
    """Apply the rules of each field of a dataclass. Those of a list hold for each of its items."""
    for name, rules in rules_of(instance.__class__).items():
        value = getattr(instance, name)
        if rules and not (value is None and getattr(type(instance), name, ...) is None):
            for item in value if isinstance(value, Iterable) and not isinstance(value, str) else [value]:
                for rule in rules:
                    rule.check(name, item)


def exceeds(value: float, limit: float = 1.0) -> bool:
    """Whether `value` is above a positive `limit` by more than rounding noise."""
    return value > limit * (1 + TOLERANCE)
