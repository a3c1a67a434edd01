"""A measure as the catalogue shows it, whether it is from the national list or from a region's."""

import tomllib
import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any

from django.urls import reverse
from django.utils.translation import gettext as _

from projects.common.descriptions import LabelledPairs, in_this_language
from projects.mkba.catalogue.vocabulary import MODEL_WRITTEN, NO_LEGAL_ADVICE, TRAITS, Group
from projects.regions.models import Region

LANGUAGES = ("nl", "en")
TEXTS = ("name", "description", "securing")


@dataclass(frozen=True)
class Text:
    nl: str
    en: str

    def __str__(self) -> str:
        return in_this_language(vars(self)) or self.nl or self.en


@dataclass(frozen=True)
class Entry:
    key: str
    name: Text
    description: Text
    securing: Text
    group: Group
    scenarios: Sequence[str]
    source_types: Sequence[str]
    takers: Sequence[str]
    works_on: Sequence[str]
    mal: str = ""  # This is its letter in the Mal's bijlage 2, §4.
    region: Region | None = None  # A measure on the national list has none.
    rule: Text = Text("", "")  # It is empty where no rule of a plan secures the measure.
    is_required_of_new_buildings: bool = False
    is_listed: bool = True  # A region can withdraw a measure that a project has taken.

    def __str__(self) -> str:
        return str(self.name)

    def get_absolute_url(self) -> str:
        return reverse("catalogue_measure", args=[self.key])

    def labels(self, trait: str) -> list[str]:
        return [str(label) for value, label in TRAITS[trait][1].items() if value in getattr(self, trait)]

    @property
    def effect_labels(self) -> list[str]:
        return self.labels("works_on")

    @property
    def caveats(self) -> list[str]:
        return [str(NO_LEGAL_ADVICE)] if self.region else [str(MODEL_WRITTEN), str(NO_LEGAL_ADVICE)]

    def describe_traits(self) -> LabelledPairs:
        pairs = [(_("Kind of measure"), str(self.group.label))]
        for trait, (question, answers) in TRAITS.items():
            labels = self.labels(trait)
            pairs.append((str(question), _("All") if len(labels) == len(answers) else "\n".join(labels)))
        return pairs

    def describe(self) -> LabelledPairs:
        pairs = [*self.describe_traits(), (_("How it is secured"), str(self.securing))]
        return pairs + ([(_("Draft rule, to be checked by a lawyer"), rule)] if (rule := self.draft_rule()) else [])

    def draft_rule(self, source: str = "", amount: str = "") -> str:
        """What is not given stays open, between brackets."""
        text = str(self.rule).replace("{amount}", amount or "[…]")
        return text.replace("{source}", source or _("[the risk source]"))

    def description_for_project(self) -> str:
        """Give all that a reader of the project needs, since the catalogue may change or be out of reach."""
        details = {
            _("Who takes it"): "; ".join(self.labels("takers")),
            _("What it works on"): "; ".join(self.effect_labels),
            _("How it is secured"): self.securing,
        }
        return "\n".join([str(self.description), "", *(f"{label}: {text}" for label, text in details.items())])

    def mentions(self, query: str) -> bool:
        """Whether each word of the query occurs, in either language."""
        texts = [text for name in TEXTS for text in vars(getattr(self, name)).values()]
        searched = _folded(" ".join([*texts, str(self.group.label), *self.effect_labels]))
        return all(word in searched for word in _folded(query).split())


def _folded(text: str) -> str:
    return "".join(char for char in unicodedata.normalize("NFKD", text.casefold()) if not unicodedata.combining(char))


@cache
def national() -> dict[str, Entry]:
    data = tomllib.loads(Path(__file__).with_name("national.toml").read_text(encoding="utf-8"))
    entries = {}
    for key, row in data["measures"].items():
        ways = [data["securing"][way] for way in row["securing"]]
        traits: dict[str, Any] = {name: list(TRAITS[name][1]) if row[name] == "all" else row[name] for name in TRAITS}
        entries[key] = Entry(
            key,
            Text(**row["name"]),
            Text(**row["description"]),
            Text(*("\n".join(way[code] for way in ways) for code in LANGUAGES)),
            Group(row["group"]),
            rule=Text(**row["rule"]) if "rule" in row else Text("", ""),
            is_required_of_new_buildings=row.get("is_required_of_new_buildings", False),
            mal=row.get("mal", ""),
            **traits,
        )
    return entries
