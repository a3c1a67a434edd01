"""The two pages of every import: choose a file, then check what was understood and store it."""

from abc import ABC, abstractmethod
from datetime import timedelta
from typing import Any, ClassVar, Generic, TypeVar
from urllib.parse import urlencode

from django import forms
from django.http import HttpResponse, QueryDict
from django.shortcuts import get_object_or_404
from django.utils import timezone
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from projects.common.blocks import Block, Bullets, Heading, Notice, Paragraph, Row, Table
from projects.common.descriptions import checksum
from projects.common.errors import Refused
from projects.common.files.results import MAX_FILE_BYTES, File, Options, ReadResult
from projects.common.forms import ActionForm, Section
from projects.common.views import form_page, posted
from projects.dossiers.access import ProjectRequest
from projects.jobs.models import Job, Upload

T = TypeVar("T")
Fields = dict[str, forms.Field]
PREVIEW_ROWS = 2000
KEPT_FOR = timedelta(days=1)
PARTS = ("file", "layer", "sheet")  # These choices say which part of a file is read.
_CHOICE = "read_"


class Importer(ABC, Generic[T]):
    title: ClassVar[StrOrPromise]
    intro: ClassVar[StrOrPromise]
    first_rows: ClassVar[int | None] = PREVIEW_ROWS

    def __init__(self, request: ProjectRequest, url: str, back: str) -> None:
        self.user, self.project, self.url, self.back = request.user, request.project, url, back

    @abstractmethod
    def read(self, file: File, options: Options) -> ReadResult[T]: ...

    @abstractmethod
    def understood(self, items: list[T]) -> list[Block]: ...

    @abstractmethod
    def fields(self, upload: Upload, items: list[T]) -> Fields:
        """Return the fields for what else must be known before the items can be stored."""

    @abstractmethod
    def store(self, upload: Upload, items: list[T], given: dict[str, Any]) -> Job | None:
        """Store the items, or start the job that does. `given` also holds `answers` and `check_url`."""


class UploadForm(ActionForm):
    file = forms.FileField(label=_("File"), required=False, allow_empty_file=True)
    text = forms.CharField(
        label=_("Or paste cells from a spreadsheet"),
        max_length=2_000_000,
        strip=False,
        required=False,
        widget=forms.Textarea({"class": "points", "spellcheck": "false"}),
    )

    @property
    def too_large(self) -> str:
        return gettext("A file can be at most %(size)s MB.") % {"size": MAX_FILE_BYTES // 1_000_000}

    def prepare(self) -> None:
        self.fields["file"].widget.attrs |= {"data-max-bytes": MAX_FILE_BYTES, "data-too-large": self.too_large}

    def clean(self) -> None:
        file, text = self.cleaned_data.get("file"), self.cleaned_data.get("text", "").strip()
        if bool(file) == bool(text) and not self.errors:
            self.add_error("file", gettext("Choose a file or paste cells, but not both."))
        elif file and file.size > MAX_FILE_BYTES:
            self.add_error("file", self.too_large)


class CheckForm(ActionForm):
    def __init__(self, data: QueryDict | None, reading: ReadResult[Any], extra: Fields, **kwargs: Any) -> None:
        self.reading, self.extra = reading, extra
        super().__init__(data, **kwargs)

    def prepare(self) -> None:
        for choice in self.reading.choices:
            options = [*([] if choice.value else [("", gettext("Choose…"))]), *choice.options]
            field = forms.ChoiceField(label=choice.label, choices=options, initial=choice.value)
            self.fields[_CHOICE + choice.key] = field
        self.sections = [Section(_("How the file is read"), list(self.fields)), Section(_("Storing"), list(self.extra))]
        self.fields.update(self.extra)


def _upload_page(request: ProjectRequest, importer: Importer[Any]) -> HttpResponse:
    def keep(form: UploadForm) -> Upload:
        Upload.objects.filter(time__lt=timezone.now() - KEPT_FOR).only("pk").delete()
        file = form.cleaned_data["file"]
        name, content = (file.name[-150:], file.read()) if file else ("", form.cleaned_data["text"].encode())
        return Upload.objects.create(project=request.project, name=name, content=content)

    return form_page(
        request,
        UploadForm(posted(request), request.FILES or None),
        keep,
        title=str(importer.title),
        intro=importer.intro,
        submit=gettext("Read it"),
        done="",
        back=importer.back,
        then=lambda upload: f"{importer.url}{upload.pk}/",
    )


def _preview(importer: Importer[Any], reading: ReadResult[Any]) -> list[Block]:
    blocks: list[Block] = []
    if reading.problem:
        blocks.append(Notice(reading.problem, "warning", gettext("The file cannot be stored like this.")))
    else:
        blocks += importer.understood(reading.items)
    if reading.is_partial:
        text = gettext("This shows the first %(count)s rows. All rows are checked when you store them.")
        blocks.append(Paragraph(text % {"count": PREVIEW_ROWS}, "small"))
    blocks.append(Bullets(reading.notes))
    if reading.sample:
        rows = [Row(row) for row in reading.sample]
        blocks += [Heading(gettext("The file")), Table(gettext("Its first rows"), reading.head, rows, numeric=False)]
    return blocks


def _answers(sent: QueryDict) -> dict[str, str]:
    """Return only the answers that the user changed. Another layer or sheet gets fresh guesses for its columns."""
    guessed, shown = (dict(QueryDict(sent.get(name, "")).items()) for name in ("guessed", "shown"))
    answers = {name.removeprefix(_CHOICE): str(sent[name]) for name in sent if name.startswith(_CHOICE)}
    if any(answers.get(key) != shown.get(key) for key in PARTS):
        answers = {key: value for key, value in answers.items() if key in PARTS}
    return {key: value for key, value in answers.items() if value and guessed.get(key) != value}


def _check_page(request: ProjectRequest, importer: Importer[Any], upload_id: int) -> HttpResponse:
    upload = get_object_or_404(request.project.uploads, pk=upload_id)
    answers = _answers(request.POST)
    reading = importer.read(upload.file(), Options(answers, None if "all" in request.GET else importer.first_rows))
    token = checksum([(choice.key, choice.value) for choice in reading.choices])
    extra = {} if reading.problem else importer.fields(upload, reading.items)
    shown = {choice.key: choice.value for choice in reading.choices}
    # What is stored must be what was shown, so another reading is shown first.
    if request.POST.get("token") == token and not reading.problem and "reread" not in request.POST:
        form = CheckForm(request.POST, reading, extra)
    else:
        typed = {name: field.widget.value_from_datadict(request.POST, {}, name) for name, field in extra.items()}
        form = CheckForm(None, reading, extra, initial={name: typed[name] for name in extra if name in request.POST})

    def store(form: CheckForm) -> Job | None:
        given = {name: form.cleaned_data[name] for name in extra}
        return importer.store(upload, reading.items, given | {"answers": answers, "check_url": f"{request.path}?all"})

    return form_page(
        request,
        form,
        store,
        template="jobs/check.html",
        title=f"{importer.title}: {upload}",
        intro=gettext("Check what grisk understood, and correct it if needed. It stores all of it or nothing."),
        submit=gettext("Read it again") if reading.problem else gettext("Store"),
        done="",
        back=importer.back,
        then=lambda job: job.get_absolute_url() if job else importer.back,
        token=token,
        shown=urlencode(shown),
        guessed=urlencode({key: value for key, value in shown.items() if key not in answers}),
        may_store=not reading.problem,
        beside=_preview(importer, reading),
        other_url=importer.url,
    )


def import_page(request: ProjectRequest, importer: Importer[Any], upload_id: int | None) -> HttpResponse:
    return _upload_page(request, importer) if upload_id is None else _check_page(request, importer, upload_id)


def uploaded_file(job: Job) -> File:
    if not job.upload:
        raise Refused(gettext("The file is no longer kept. Upload it again."))
    return job.upload.file()


def discard_upload(job: Job) -> None:
    Upload.objects.filter(pk=job.upload_id or 0).only("pk").delete()
