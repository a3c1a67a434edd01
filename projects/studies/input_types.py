"""What the annotation of a study's field can say, besides the `Between` and `OneOf` of the calculations."""

from collections.abc import Callable, Collection
from typing import Annotated, Any, TypeVar

from pydantic import ValidationInfo

from calculations.checks import Between, InputError, Rule, gettext_noop
from projects.common.files.dialogue import short

T = TypeVar("T")

UNSIGNED = object()  # In an annotation, this keeps a field out of what the fire service signs for.
MISSING = gettext_noop("This is missing.")
UNKNOWN_FIELD = gettext_noop("grisk does not know this field.")


class Text(Rule):
    def __init__(self, max_length: int, blank: bool = False) -> None:
        self.max_length, self.blank = max_length, blank

    def check(self, field: str, value: str) -> None:
        if len(value) > self.max_length:
            message = gettext_noop("This text is longer than %(limit)s characters.")
            raise InputError(field, message, limit=self.max_length)
        if not (self.blank or value.strip()):
            raise InputError(field, MISSING)


class Items(Rule):
    """The length of a list. It is checked before the items, so that a huge list costs nothing."""

    def __init__(self, low: int, high: int) -> None:
        self.low, self.high = low, high

    def validate(self, value: Any, convert: Callable[[Any], Any], info: ValidationInfo) -> Any:
        if info.context and isinstance(value, list):
            if len(value) > self.high:
                raise InputError("", gettext_noop("There can be at most %(limit)s."), limit=self.high)
            if len(value) < self.low:
                raise InputError(str(len(value) + 1), MISSING)
        return convert(value)


class SomeOf(Rule):
    def __init__(self, allowed: Collection[str]) -> None:
        self.allowed = tuple(allowed)

    def check(self, field: str, value: list[str]) -> None:
        for number, item in enumerate(value, 1):
            if item not in self.allowed:
                raise InputError(str(number), gettext_noop("%(value)s is not allowed here."), value=f'"{short(item)}"')
        if len(set(value)) < len(value):
            raise InputError(field, gettext_noop("This occurs more than once."))

    def __get_pydantic_json_schema__(self, schema: Any, json_of: Callable[[Any], Any]) -> Any:
        return json_of(schema) | {"items": {"enum": list(self.allowed)}}


class SituationKeys(Rule):
    """The items of this list, or the keys of this dict, name situations. An export and an import replace them."""

    def __init__(self, without: str = "") -> None:
        self.without = without

    def validate(self, value: Any, convert: Callable[[Any], Any], info: ValidationInfo) -> Any:
        if info.context:
            known = [key for key in info.context["situations"] if key != self.without]
            if isinstance(value, dict) and (unknown := value.keys() - known):
                raise InputError(min(unknown), UNKNOWN_FIELD)
            SomeOf(known).check("", value if isinstance(value, list) else [])
        return convert(value)


class NotStored(Rule):
    """The value is kept elsewhere and filled in when the study is loaded, so an import cannot give it."""

    def check(self, field: str, value: Any) -> None:
        raise InputError(field, UNKNOWN_FIELD)


Percent = Annotated[float, Between(0, 100)]
Measured = Annotated[T | None, NotStored(), UNSIGNED]  # What a method measures follows from the rest.
