"""From a project to the files of its export."""

import heapq
from collections.abc import Iterator
from typing import Any

from django.conf import settings
from django.db import transaction
from django.db.models.functions import Coalesce
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from projects.advice import snapshots
from projects.advice.models import Signature, flat_scores
from projects.common.descriptions import LabelledPairs, in_each_language
from projects.common.models import log_words
from projects.dossiers.access import lock
from projects.dossiers.models import Event, Project, Situation
from projects.regions.models import Municipality
from projects.reports.models import Report, ReportFile
from projects.sources import computed
from projects.sources.models import FnCurve
from projects.studies.methods import METHODS
from projects.studies.models import Study
from projects.surroundings.models import PopulationObject
from projects.transfer import archive, editors, fields, region_settings
from projects.transfer.fields import Links, Row
from projects.transfer.parts import PARTS, PROJECT, Part


def _signature_lines(project: Project) -> Iterator[Row]:
    """A signature goes out in words only, so that no file has anything that could count as a signature."""
    municipalities = dict(Municipality.objects.values_list("code", "name"))
    for signature in Signature.objects.filter(review__source__project=project).order_by("time", "pk"):

        def describe(signature: Signature = signature) -> LabelledPairs:
            scores = flat_scores(signature.score_groups())
            signed = [
                (gettext("Outcome"), signature.get_outcome_display()),
                (gettext("Advice"), signature.advice),
                *signature.describe_advised(),
                (gettext("Checksum"), signature.checksum),
            ]
            return [*signed, *snapshots.in_words(signature.snapshot, municipalities), *scores]

        words = log_words(_("Signature, as history only"), signature.review, after=in_each_language(describe))
        yield {"time": signature.time, "name": signature.name, "words": words}


def _history(project: Project) -> list[Row]:
    events = project.history.order_by("pk").values_list("time", Coalesce("user__name", "name"), "words")
    lines = ({"time": time, "name": name, "words": words} for time, name, words in events)
    return list(heapq.merge(lines, _signature_lines(project), key=lambda line: line["time"]))


def _stored_rows(part: Part, project: Project) -> list[Row]:
    """Leave out what is worked out."""
    if part.model is Event:
        return _history(project)
    queryset = part.model.objects.filter(**{part.to_project: project.pk}).order_by("pk")
    many = part.named(fields.References)
    is_given = ["is_given"] if part.model is PopulationObject else []
    rows = list(queryset.values("pk", *is_given, *(name for name in part.columns if name not in many)))
    for name in many:
        pairs = list(queryset.values_list("pk", name))
        for row in rows:
            row[name] = {other for pk, other in pairs if pk == row["pk"]}
    for row in rows:
        if is_given and not row["is_given"]:
            row["day"] = row["night"] = None
        elif part.model is FnCurve and row["origin"] in computed.ENGINES:
            row["shape"], row["points"] = "", []
        elif part.model is Study:
            row["data"] = METHODS[row["method"]].input.model_validate(row["data"])
        elif part.model is Report and (report := queryset.filter(pk=row["pk"]).exclude(bundle=None).first()):
            row["document"] = report.whole_document()
        elif part.model is ReportFile and not row["content"]:
            row["content"] = queryset.get(pk=row["pk"]).whole_content()
    return rows


def key_of(part: Part, number: int) -> str:
    if part.model is Situation:
        return ("baseline", "plan")[number - 1] if number <= 2 else f"{part.key}-{number - 2}"
    return f"{part.key}-{number}"


def _written(part: Part, rows: list[Row], links: Links) -> list[Row]:
    columns: dict[str, list[Any]] = {}
    if part.key:
        links.keys[part.model] = {row["pk"]: key_of(part, number) for number, row in enumerate(rows, 1)}
        columns["key"] = list(links.keys[part.model].values())
    for name, codec in part.columns.items():
        columns[name] = codec.write_all([row[name] for row in rows], links)
    return [dict(zip(columns, values, strict=True)) for values in zip(*columns.values(), strict=True)]


def files_of(project: Project, for_copy: bool = False) -> archive.Files:
    with transaction.atomic():  # All parts must be of one moment.
        lock(project.pk)
        stored = {
            part: _stored_rows(part, project) if part.is_copied or not for_copy else [] for part in (PROJECT, *PARTS)
        }
    if any(len(rows) > part.max_rows for part, rows in stored.items()):
        raise archive.too_large_to_export()
    links = Links()
    [details] = _written(PROJECT, stored.pop(PROJECT), links)
    main: dict[str, Any] = {"project": details, "editors": editors.digests_of(project)}
    for part in PARTS:
        rows = main[part.name] = _written(part, stored.pop(part), links)
        if size := part.per_file:
            starts = enumerate(range(0, len(rows), size), 1)
            files = {f"{part.name}/{number}.json": archive.to_json(rows[at : at + size], None) for number, at in starts}
            links.files |= files
            main[part.name] = list(files)
    manifest = {
        "format": archive.FORMAT,
        "version": archive.VERSION,
        "grisk_version": settings.GRISK_VERSION,
        "region_settings": region_settings.values_of(project.region),
    }
    return {archive.MANIFEST: archive.to_json(manifest), "project.json": archive.to_json(main), **links.files}
