"""A form that has lists of rows. Rows are added and removed without saving, and without JavaScript."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from typing import Any

from django import forms
from django.forms.utils import ErrorDict

from calculations.checks import InputError
from projects.common.descriptions import LabelledPairs
from projects.common.errors import in_words
from projects.common.forms import Form


@dataclass
class RowList:
    noun: str  # This heads each row, with its number.
    add_label: str
    limit: int
    keys: list[int]
    fields: dict[int, list[str]] = field(default_factory=dict)


class RowsForm(Form):
    """A subclass calls `add_rows` in `prepare`, and `cleaned_rows` in `clean`."""

    def __init__(self, data: Any, initial: dict[str, Any], stored: LabelledPairs) -> None:
        """`stored` is what is saved now, in words. The guard against overwriting compares and shows it."""
        self.stored = stored
        self.lists: dict[str, RowList] = {}
        self.changes_rows = data is not None and ("add_row" in data or "remove_row" in data)
        self._added: list[str] = []
        super().__init__(data, initial=initial)
        if self.changes_rows:
            self.seen = data.get("seen", "")
            self._fill_added_fields()

    def _stored(self) -> object:
        return self.stored

    def _stored_differences(self) -> LabelledPairs:
        return self.stored or [("", "–")]

    def add_rows(
        self,
        name: str,
        noun: str,
        add_label: str,
        limit: int,
        make_fields: Callable[[dict[str, Any]], dict[str, forms.Field]],
        initial: Sequence[dict[str, Any]],
    ) -> None:
        """A row's key is its place in `initial`, and stays while others come and go. A new row gets a higher one."""
        keys = self._keys(name, len(initial), limit)
        rows = self.lists[name] = RowList(noun, add_label, limit, keys)
        for key in keys:
            values = initial[key] if key < len(initial) else {}
            for part, form_field in make_fields(values).items():
                form_field.initial = values.get(part, form_field.initial)
                self.fields[f"{name}-{key}-{part}"] = form_field
                rows.fields.setdefault(key, []).append(f"{name}-{key}-{part}")
        if self.is_bound and self.data.get("add_row") == name and keys:
            self._added = rows.fields[keys[-1]]
            self.fields[self._added[0]].widget.attrs["autofocus"] = True

    def _keys(self, name: str, count: int, limit: int) -> list[int]:
        if not self.is_bound:
            return list(range(count))
        posted = [key for key in self.data.get(f"{name}-keys", "").split()[:limit] if key.isdecimal() and len(key) < 6]
        keys = [key for key in dict.fromkeys(map(int, posted)) if self.data.get("remove_row") != f"{name}-{key}"]
        if self.data.get("add_row") == name and len(keys) < limit:
            keys.append(max([count - 1, *keys]) + 1)
        return keys

    def _fill_added_fields(self) -> None:
        self.data = self.data.copy()  # type: ignore[attr-defined]
        for name in self._added:
            if name not in self.data and (initial := self.fields[name].initial) is not None:
                values = initial if isinstance(initial, list) else [initial]
                self.data.setlist(name, [self.fields[name].prepare_value(value) for value in values])  # type: ignore[attr-defined]

    def full_clean(self) -> None:
        if self.changes_rows:
            self._errors = ErrorDict()
        else:
            super().full_clean()

    def is_valid(self) -> bool:
        return not self.changes_rows and super().is_valid()

    def _is_blank(self, names: list[str]) -> bool:
        typed = [name for name in names if not isinstance(self.fields[name], forms.ChoiceField | forms.BooleanField)]
        return not any(str(self[name].data or "").strip() for name in typed)

    def _clean_fields(self) -> None:
        super()._clean_fields()
        for rows in self.lists.values():
            for names in filter(self._is_blank, rows.fields.values()):
                for name in names:
                    self.errors.pop(name, None)

    def cleaned_rows(self, name: str) -> dict[int, dict[str, Any]]:
        """Return the rows by key, without those that were left blank."""
        return {
            key: {full.removeprefix(f"{name}-{key}-"): self.cleaned_data.get(full) for full in names}
            for key, names in self.lists[name].fields.items()
            if not self._is_blank(names)
        }

    def refuse(self, name: str, error: InputError) -> None:
        self.add_error(name if name in self.fields else None, in_words(error))

    def _title(self, name: str, key: int) -> str:
        return f"{self.lists[name].noun} {self.lists[name].keys.index(key) + 1}"

    def label_of(self, name: str) -> str:
        group, *rest = name.split("-")
        label = super().label_of(name)
        return f"{self._title(group, int(rest[0]))}, {label}" if rest and group in self.lists else label

    def layout(self) -> Iterator[dict[str, Any]]:
        for section in super().layout():
            if rows := self.lists.get(name := section["rows"]):
                section["list"] = {
                    "keys": " ".join(map(str, rows.keys)),
                    "add_label": rows.add_label if len(rows.keys) < rows.limit else "",
                    "rows": [
                        {"key": key, "title": self._title(name, key), "fields": self._laid_out(names)}
                        for key, names in rows.fields.items()
                    ],
                }
            yield section
