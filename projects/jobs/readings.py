"""Reading an upload, apart from any request. A large file is read whole only once: by a job, which keeps the result."""

import json
from collections.abc import Callable
from dataclasses import asdict, dataclass, fields, replace
from itertools import accumulate, pairwise
from operator import attrgetter
from typing import Any, Generic, TypeVar

import shapely
from django.utils.translation import get_language
from django.utils.translation import gettext as _

from projects.common import formats
from projects.common.descriptions import checksum
from projects.common.errors import Refused
from projects.common.files.results import Bounds, Choice, File, Incomplete, Options, ReadResult
from projects.dossiers.models import Project
from projects.jobs.models import Job, Reading, Upload
from projects.jobs.runner import Progress, Store

T = TypeVar("T")
Answers = dict[str, str]
FIRST_ROWS = 2000  # A request reads no more than this.
PARTS = ("file", "layer", "sheet")  # These choices say which part of a file is read.


@dataclass(frozen=True)
class Checked(Generic[T]):
    """This is an upload as it was understood. Of a large file, the overview stands in for the reading's items."""

    upload: Upload
    answers: Answers
    reading: ReadResult[T]
    overview: Any = None

    @property
    def needs_a_job(self) -> bool:
        return self.reading.is_partial and not self.reading.problem

    @property
    def token(self) -> str:
        """It stands for how the file was read."""
        return checksum([(choice.key, choice.value) for choice in self.reading.choices])


def uploaded_file(job: Job) -> File:
    if not job.upload:
        raise Refused(_("The file is no longer kept. Upload it again."))
    return job.upload.file()


def discard_upload(job: Job) -> None:
    Upload.objects.filter(pk=job.upload_id or 0).only("pk").delete()


def pack(items: list[Any]) -> bytes:
    """Write dataclasses that have a `geometry` as a line of JSON, followed by their shapes in WKB."""
    shapes = shapely.to_wkb([item.geometry for item in items]).tolist()
    names = [field.name for item in items[:1] for field in fields(item) if field.name != "geometry"]
    columns = {name: list(map(attrgetter(name), items)) for name in names}
    head = json.dumps([columns, list(map(len, shapes))], default=lambda number: number.item())
    return b"".join([head.encode(), b"\n", *shapes])


def unpack(item_type: Any, packed: bytes) -> list[Any]:
    end = packed.index(b"\n")
    columns, sizes = json.loads(packed[:end])
    for name, cells in columns.items():
        if any(cells):
            columns[name] = [tuple(cell) if type(cell) is list else cell for cell in cells]
    spans = pairwise(accumulate(sizes, initial=end + 1))
    columns["geometry"] = shapely.from_wkb([packed[start:stop] for start, stop in spans]).tolist()
    return list(map(item_type, *(columns.get(field.name, ()) for field in fields(item_type))))


def _restored(kept: Reading) -> tuple[ReadResult[Any], Any]:
    values, overview = json.loads(kept.result)
    values["choices"] = [Choice(**choice) for choice in values["choices"]]
    values["incomplete"] = values["incomplete"] and Incomplete(**values["incomplete"])
    return ReadResult(**values), overview


def _keep_within(reading: ReadResult[Any], within: Bounds) -> None:
    inside = shapely.intersects(shapely.box(*within), [item.geometry for item in reading.items])
    if not inside.any():
        raise Refused(_("Everything in the file lies outside the area."))
    if outside := int((~inside).sum()):
        reading.notes.append(_("Outside the area, left out: %(count)s.") % {"count": formats.fixed(outside)})
    reading.items = [item for item, is_inside in zip(reading.items, inside, strict=True) if is_inside]


@dataclass(frozen=True)
class LargeReader(Generic[T]):
    """This wraps a reader whose files can be too large for a request."""

    job_kind: str
    read: Callable[[File, Options], ReadResult[T]]
    item_type: type[T]
    survey: Callable[[Project, list[T]], Any]  # It gives the overview, as plain data.

    def _kept(self, upload_id: int | None, answers: Answers) -> Reading | None:
        kept = Reading.objects.defer("items").filter(upload=upload_id or 0, kind=self.job_kind).first()
        return kept if kept and kept.answers == answers else None

    def _read(self, file: File, options: Options) -> ReadResult[T]:
        reading = self.read(file, options)
        if not (reading.items or reading.problem or reading.is_partial):
            reading.problem = _("The file holds no rows.")
        return reading

    def check(self, upload: Upload, answers: Answers) -> Checked[T]:
        if (kept := self._kept(upload.pk, answers)) and kept.language == get_language():
            return Checked(upload, answers, *_restored(kept))
        reading = self._read(upload.file(), Options(answers, FIRST_ROWS))
        if reading.problem or reading.is_partial:
            return Checked(upload, answers, reading)
        return Checked(upload, answers, reading, self.survey(upload.project, reading.items))

    def read_whole(self, job: Job, progress: Progress) -> Store:
        """This is the handler of the job. A problem in the file is kept too, since it may be a question."""
        reading = self._read(uploaded_file(job), Options(job.input["answers"], progress=progress))
        overview = None if reading.problem else self.survey(job.project, reading.items)
        values = {
            **{name: job.input[name] for name in ("answers", "form")},
            **{"kind": self.job_kind, "language": job.language, "items": pack(reading.items)},
            "result": json.dumps([asdict(replace(reading, items=[])), overview]),
        }

        def store() -> list[str]:
            if not (upload := Upload.objects.only("pk").filter(pk=job.upload_id or 0).first()):
                raise Refused(_("The file is no longer kept. Upload it again."))
            Reading.objects.filter(upload=upload).delete()
            Reading.objects.create(upload=upload, **values)
            job.next_url = job.input["leads_on"]
            return []

        return store

    def to_store(self, job: Job, progress: Progress, within: Bounds | None = None) -> ReadResult[T]:
        """Give all items of the job's upload, or refuse."""
        if kept := self._kept(job.upload_id, job.input["answers"]):
            reading = _restored(kept)[0]
            reading.items = unpack(self.item_type, bytes(kept.items))
            if within and reading.items:
                _keep_within(reading, within)
        else:
            reading = self._read(uploaded_file(job), Options(job.input["answers"], None, within, progress))
        if reading.problem:
            raise Refused(reading.problem)
        return reading
