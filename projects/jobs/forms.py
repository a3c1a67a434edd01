from typing import Any
from urllib.parse import quote, unquote, urlencode

from django import forms
from django.http import QueryDict
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from projects.common.files.limits import too_large
from projects.common.files.results import MAX_FILE_BYTES, Choice
from projects.common.forms import ActionForm
from projects.jobs.readings import PARTS, Answers, Checked

Fields = dict[str, forms.Field]
_CHOICE = "read_"


class UploadForm(ActionForm):
    file = forms.FileField(label=_("File"), required=False, allow_empty_file=True)
    text = forms.CharField(
        label=_("Or paste cells from a spreadsheet"),
        max_length=2_000_000,
        strip=False,
        required=False,
        widget=forms.Textarea({"class": "points", "spellcheck": "false"}),
    )

    def prepare(self) -> None:
        self.fields["file"].widget.attrs |= {"data-max-bytes": MAX_FILE_BYTES, "data-too-large": too_large()}

    def clean(self) -> None:
        file, text = self.cleaned_data.get("file"), self.cleaned_data.get("text", "").strip()
        if bool(file) == bool(text) and not self.errors:
            self.add_error("file", gettext("Choose a file or paste cells, but not both."))
        elif file and file.size > MAX_FILE_BYTES:
            self.add_error("file", too_large())


def _name(choice: Choice) -> str:
    return _CHOICE + quote(choice.key, safe="")  # A key may hold words from the file.


class CheckForm(ActionForm):
    """It asks how the file is read, and then what else must be known to store it."""

    def __init__(self, data: QueryDict | None, checked: Checked[Any], extra: Fields, **kwargs: Any) -> None:
        self.reading, self.answers, self.extra = checked.reading, checked.answers, extra
        self.choices = list(self.reading.choices_by_key.values())
        super().__init__(data, **kwargs)

    def prepare(self) -> None:
        for choice in self.choices:
            self.fields[_name(choice)] = forms.ChoiceField(
                label=choice.label,
                choices=[*([] if choice.value else [("", gettext("Choose…"))]), *choice.options],
                initial=choice.value,
                required=bool(choice.value or self.reading.problem),
            )
        self.fields.update(self.extra)

    def _needs_attention(self, choice: Choice) -> bool:
        is_open = not choice.value or choice.key.startswith("use_")  # Such a use was not recognised.
        return is_open or choice.key in PARTS or self.answers.get(choice.key) == choice.value

    def questions(self) -> list[dict[str, Any]]:
        """Lay out what is still open, what the user has answered, and which part of the file is read."""
        return self._laid_out([_name(choice) for choice in self.choices if self._needs_attention(choice)])

    def settled(self) -> list[dict[str, Any]]:
        return self._laid_out([_name(choice) for choice in self.choices if not self._needs_attention(choice)])

    def storing(self) -> list[dict[str, Any]]:
        return self._laid_out(list(self.extra))

    def memory(self) -> dict[str, str]:
        """Give the hidden fields from which `answers_in` tells an answer from a guess that was left alone."""
        shown = {choice.key: choice.value for choice in self.choices}
        return {"answered": urlencode(self.answers), "shown": urlencode(shown)}


def answers_in(sent: QueryDict) -> Answers:
    """An answer stays, also while its question is not on the page. A guess is made afresh at each reading."""
    earlier, shown = (QueryDict(sent.get(name, "")).dict() for name in ("answered", "shown"))
    chosen = {unquote(name.removeprefix(_CHOICE)): sent[name] for name in sent if name.startswith(_CHOICE)}
    answers = earlier | {key: value for key, value in chosen.items() if shown.get(key) != value}
    return {key: str(value) for key, value in answers.items() if value and "\0" not in f"{key}{value}"}
