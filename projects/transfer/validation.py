"""From the files of an export to checked rows. This stores nothing."""

from dataclasses import dataclass
from typing import Any

from django.utils.translation import gettext as _

from projects.common.errors import Refused
from projects.common.quantities import NUMBER
from projects.dossiers.models import Project, Situation
from projects.jobs.runner import Progress
from projects.regions.models import Municipality
from projects.studies.methods import METHODS
from projects.studies.models import Study
from projects.surroundings.models import PopulationObject
from projects.transfer import archive, checks, fields, upgrades
from projects.transfer.archive import Files
from projects.transfer.checks import at, validate
from projects.transfer.exporting import key_of
from projects.transfer.fields import Links, Row
from projects.transfer.parts import PARTS, PROJECT, Part


@dataclass(frozen=True)
class Contents:
    details: Row  # These are the fields of the project itself.
    rows: dict[Part, list[Row]]
    grisk_version: str
    region_settings: dict[str, float]
    editors: list[str]


def _manifest(files: Files) -> Row:
    given = archive.from_json(files, archive.MANIFEST)
    with at(archive.MANIFEST):
        known = {"format": checks.one_of([archive.FORMAT]), "version": checks.one_of(range(1, 1_000_000))}
        version = validate(checks.record(known, others=checks.ANYTHING), given)["version"]
        if version <= archive.VERSION:
            settings = checks.record({}, others=checks.number(NUMBER.signed()))
            layout = checks.record(known | {"grisk_version": checks.text(20), "region_settings": settings})
            return validate(layout, given)
    message = _(
        "This file comes from a newer grisk: its format has version %(version)s, and this installation reads up to "
        "version %(known)s. Ask whoever runs this installation to update it."
    )
    raise Refused(message % {"version": version, "known": archive.VERSION})


def _row_check(part: Part, links: Links) -> checks.Check:
    key = {"key": checks.text(40, blank=False)} if part.key else {}
    return checks.record(key | {name: codec.check(links) for name, codec in part.columns.items()})


def _details(given: Any, version: int) -> Row:
    with at("project"):
        details = validate(_row_check(PROJECT, Links()), upgrades.upgraded(PROJECT, [given], version)[0])
        municipality = Municipality.objects.select_related("region").filter(pk=details["municipality"]).first()
        if not municipality:
            raise checks.not_allowed(details["municipality"], "municipality")
        if Project(decision=details["decision"], regime=details["regime"]).has_wrong_regime:
            raise checks.not_allowed(details["regime"], "regime")
    return dict(details, municipality=municipality)


def _rows(part: Part, given: Any, links: Links, version: int) -> list[Row]:
    check = checks.list_of(_row_check(part, links), part.per_file or part.max_rows)
    rows = validate(check, upgrades.upgraded(part, given, version))
    for name in part.named(fields.Shape):
        for row, shape in zip(rows, fields.Shape.read_all([row[name] for row in rows], name), strict=True):
            row[name] = shape
    for number, row in enumerate(rows, 1):
        if part.model is Study:
            with at(number, "data"):
                row["data"] = METHODS[row["method"]].input.from_import(row["data"], links.ids[Situation])
        elif part.model is PopulationObject and (row["day"] is None) != (row["night"] is None):
            raise checks.Fault(_("Give the persons for both day and night, or for neither."), number, "day")
    return list(rows)


def _note_keys(part: Part, rows: list[Row], links: Links) -> None:
    if part.model is Situation and len(rows) < 2:
        raise checks.missing(len(rows) + 1)
    for number, row in enumerate(rows, 1):
        if row["key"] in links.ids[part.model]:
            raise checks.twice(number, "key")
        if part.model is Situation and number <= 2 and row["key"] != key_of(part, number):
            raise checks.not_allowed(row["key"], number, "key")
        links.ids[part.model][row["key"]] = None


def read(files: Files, progress: Progress = lambda share: None) -> Contents:
    """Raise Refused for whatever is wrong with a value by itself."""
    links = Links(files=dict(files))
    manifest, main = _manifest(links.files), archive.from_json(links.files, "project.json")
    version, editors = manifest["version"], checks.list_of(checks.pattern("[0-9a-f]{64}"), 1000)
    layout = checks.record({"editors": editors, **{part.name: checks.ANYTHING for part in (PROJECT, *PARTS)}})
    with at("project.json"):
        main = validate(layout, upgrades.with_all_parts(main, version))
    details, by_part = _details(main["project"], version), {}
    for part in PARTS:
        rows: list[Row] = []
        if part.per_file:
            with at(part.name):
                names = validate(checks.list_of(checks.VERBATIM, part.max_rows // part.per_file), main[part.name])
            for name in names:
                given = archive.from_json(links.files, name)
                with at(name):
                    rows += _rows(part, given, links, version)
                progress(1 - len(links.files) / len(files))
        with at(part.name):
            by_part[part] = rows if part.per_file else _rows(part, main[part.name], links, version)
            if part.key:
                _note_keys(part, by_part[part], links)
    return Contents(details, by_part, manifest["grisk_version"], manifest["region_settings"], main["editors"])
