"""The planner chooses which entries of the REV or of an IMEV file become sources."""

from typing import Any

from django import forms
from django.utils.translation import gettext, ngettext
from django.utils.translation import gettext_lazy as _

from projects.accounts.models import User
from projects.common import formats
from projects.common.blocks import Block, Notice, Row, Table
from projects.common.errors import Refused
from projects.common.files.results import Options
from projects.common.quantities import METRES
from projects.dossiers.models import Project
from projects.jobs.forms import Fields
from projects.jobs.importing import Importer
from projects.jobs.models import Upload
from projects.jobs.readings import Answers, Checked
from projects.sources.placing import plan_outline
from projects.sources.types import SOURCE_TYPES
from projects.surroundings import actions, registered
from projects.surroundings.downloads import Download, Subject
from projects.surroundings.importing import results
from projects.surroundings.importing.overview import Drawing, drawing_of
from projects.surroundings.importing.pages import completing_field
from projects.surroundings.importing.storing import batch_of
from projects.surroundings.readers.imev import read_imev
from projects.surroundings.registers.entries import Entry

MAX_FROM_A_FILE = 200


def _type_label(entry: Entry) -> str:
    return str(SOURCE_TYPES[entry.type].label) if entry.type else gettext("type unknown")


class Offer:
    """The entries that the project does not have yet. Their numbers hold while the project changes."""

    def __init__(self, project: Project, entries: list[Entry], limit: int | None = None) -> None:
        self.project, self.plan = project, plan_outline(project)
        known = set(project.sources.exclude(register_id="").values_list("register_id", flat=True))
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

    def accept(self, user: User, given: dict[str, Any], origin: str) -> list[str]:
        """Return a sentence for each new source that still lacks something."""
        chosen = []
        for number in dict.fromkeys(given["chosen"]):
            entry = self.entries[number]
            if not (source_type := entry.type or given[f"type_{number}"]):
                text = gettext("The register does not say what type of source “%(name)s” is. Choose its type.")
                raise Refused(text % {"name": entry.name})
            chosen.append((entry, source_type))
        return registered.add_sources(user, self.project, chosen, origin)


def _drawing(entries: list[Entry]) -> Drawing | None:
    placed = [(entry.name, shape) for entry in entries if (shape := entry.geometry or entry.fill_point)]
    return drawing_of([shape for _name, shape in placed], lambda index: placed[index][0]) if placed else None


class ImevImporter(Importer[Entry]):
    title = _("Import risk sources from an IMEV file")
    intro = _("A JSON file in IMEV, the model of the Register Externe Veiligheid. You then choose the sources to add.")

    def __init__(self, user: User, project: Project) -> None:
        super().__init__(user, project, project.url("imev_import"), project.url("map"))

    def check(self, upload: Upload, answers: Answers) -> Checked[Entry]:
        reading = read_imev(upload.file(), Options(answers))
        return Checked(upload, answers, reading, _drawing(reading.items))

    def _offer(self, checked: Checked[Entry]) -> Offer:
        return Offer(self.project, checked.reading.items, MAX_FROM_A_FILE)

    def findings(self, checked: Checked[Entry]) -> list[Block]:
        offer, count = self._offer(checked), len(checked.reading.items)
        title = ngettext("This file holds %s risk source.", "This file holds %s risk sources.", count)
        blocks: list[Block] = [Notice("", "info", title % formats.fixed(count))]
        if not offer.entries:
            blocks.append(Notice(gettext("The project already has all the risk sources of this file."), "warning"))
        if offer.new_count > len(offer.entries):
            text = gettext("This shows %(count)s of %(all)s sources. With a plan on the map, they are the nearest.")
            blocks.append(
                Notice(text % {"count": len(offer.entries), "all": formats.fixed(offer.new_count)}, "warning")
            )
        blocks += results.incomplete_notice(checked.reading.incomplete)
        return blocks + (results.far_notice(self.project, checked.overview) if checked.overview else [])

    def understood(self, checked: Checked[Entry]) -> list[Block]:
        head = [gettext("Risk source"), gettext("What the file says"), gettext("Contours")]
        entries = self._offer(checked).entries.values()
        rows = [Row([entry.name, entry.description, formats.fixed(len(entry.contours))]) for entry in entries]
        blocks: list[Block] = [results.on_the_map(self.project, checked.overview)] if checked.overview else []
        return [*blocks, Table(gettext("What was understood"), head, rows, numeric=False)] if rows else blocks

    def fields(self, checked: Checked[Entry]) -> Fields:
        fields, completing = self._offer(checked).fields(), completing_field(self.project, Subject.SOURCES)
        fields["chosen"].required = not completing  # The rest of a download may hold nothing that matters.
        return fields | completing

    def store(self, checked: Checked[Entry], given: dict[str, Any]) -> None:
        upload, reading, sources = checked.upload, checked.reading, self.project.sources
        if not (given["chosen"] or given.get("completes")):
            raise Refused(gettext("Choose at least one risk source."))
        batch = batch_of(upload.file(), reading.choices)
        download = Download(f"IMEV, {upload}", batch, reading.incomplete, given.get("completes", ()))
        before = list(sources.values_list("pk", flat=True))
        self.warnings += self._offer(checked).accept(self.user, given, download.origin)
        added = list(sources.exclude(pk__in=before))
        self.warnings += actions.note_download(self.user, self.project, Subject.SOURCES, download, added)
        upload.delete()
