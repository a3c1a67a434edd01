"""The planner chooses which entries of the REV or of an IMEV file become sources."""

from typing import Any

from django import forms
from django.contrib import messages
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from projects.common import formats
from projects.common.blocks import Block, Notice, Row, Table
from projects.common.errors import Refused
from projects.common.quantities import METRES
from projects.dossiers.access import ProjectRequest
from projects.jobs.importing import Fields, Importer
from projects.jobs.models import Upload
from projects.sources.placing import plan_outline
from projects.sources.types import SOURCE_TYPES
from projects.surroundings import registered
from projects.surroundings.readers.imev import read_imev
from projects.surroundings.registers.entries import Entry

MAX_FROM_A_FILE = 200


def _type_label(entry: Entry) -> str:
    return str(SOURCE_TYPES[entry.type].label) if entry.type else gettext("type unknown")


class Offer:
    """The entries that the project does not have yet. Their numbers hold while the project changes."""

    def __init__(self, request: ProjectRequest, entries: list[Entry], limit: int | None = None) -> None:
        self.request, self.plan = request, plan_outline(request.project)
        known = set(request.project.sources.exclude(register_id="").values_list("register_id", flat=True))
        new = [(str(number), entry) for number, entry in enumerate(entries) if entry.register_id[:200] not in known]
        if (plan := self.plan) is not None:
            new.sort(key=lambda numbered: numbered[1].distance_to(plan))
        self.entries, self.new_count = dict(new[:limit]), len(new)

    def _label(self, entry: Entry) -> str:
        parts = [_type_label(entry)]
        if self.plan is not None and entry.geometry is not None:
            parts.append(gettext("%s from the plan") % METRES.write(round(entry.distance_to(self.plan))))
        return f"{entry.name} ({', '.join(parts)})"

    def fields(self) -> Fields:
        choices = [(number, self._label(entry)) for number, entry in self.entries.items()]
        fields: Fields = {
            "chosen": forms.MultipleChoiceField(
                label=gettext("Risk sources to add"),
                choices=choices,
                initial=list(self.entries) if len(choices) == 1 else [],
                widget=forms.CheckboxSelectMultiple,
            )
        }
        for number, entry in self.entries.items():
            if not entry.type:
                fields[f"type_{number}"] = forms.ChoiceField(
                    label=gettext("If you add “%(name)s”: what type of source is it?") % {"name": entry.name},
                    help_text=entry.description,
                    choices=[("", gettext("Choose…")), *((key, SOURCE_TYPES[key].label) for key in entry.types)],
                    required=False,
                )
        return fields

    def accept(self, given: dict[str, Any], origin: str) -> None:
        chosen = []
        for number in dict.fromkeys(given["chosen"]):
            entry = self.entries[number]
            if not (source_type := entry.type or given[f"type_{number}"]):
                text = gettext("The register does not say what type of source “%(name)s” is. Choose its type.")
                raise Refused(text % {"name": entry.name})
            chosen.append((entry, source_type))
        for sentence in registered.add_sources(self.request.user, self.request.project, chosen, origin):
            messages.warning(self.request, sentence)


class ImevImporter(Importer[Entry]):
    title = _("Import risk sources from an IMEV file")
    intro = _("A JSON file in IMEV, the model of the Register Externe Veiligheid. You then choose the sources to add.")
    first_rows = None
    read = staticmethod(read_imev)

    def __init__(self, request: ProjectRequest, url: str, back: str) -> None:
        super().__init__(request, url, back)
        self.request = request

    def _offer(self, items: list[Entry]) -> Offer:
        return Offer(self.request, items, MAX_FROM_A_FILE)

    def understood(self, items: list[Entry]) -> list[Block]:
        offer = self._offer(items)
        if not offer.entries:
            return [Notice(gettext("The project already has all the risk sources of this file."), "warning")]
        head = [gettext("Risk source"), gettext("What the file says"), gettext("Contours")]
        rows = [
            Row([entry.name, entry.description, formats.fixed(len(entry.contours))]) for entry in offer.entries.values()
        ]
        blocks: list[Block] = [Table(gettext("What was understood"), head, rows, numeric=False)]
        if offer.new_count > len(rows):
            text = gettext("This shows %(count)s of %(all)s sources. With a plan on the map, they are the nearest.")
            blocks.insert(0, Notice(text % {"count": len(rows), "all": formats.fixed(offer.new_count)}, "warning"))
        return blocks

    def fields(self, upload: Upload, items: list[Entry]) -> Fields:
        return self._offer(items).fields()

    def store(self, upload: Upload, items: list[Entry], given: dict[str, Any]) -> None:
        self._offer(items).accept(given, f"IMEV, {upload}")
        upload.delete()
