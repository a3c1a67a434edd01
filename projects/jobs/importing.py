"""The two pages of every import: choose a file, then check what was understood and store it."""

from abc import ABC, abstractmethod
from collections.abc import Mapping, Sequence
from datetime import timedelta
from typing import Any, Generic, TypeVar

from django.contrib import messages
from django.http import HttpResponse, QueryDict
from django.shortcuts import get_object_or_404, redirect
from django.utils import timezone
from django.utils.text import format_lazy
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from projects.accounts.models import User
from projects.common import formats
from projects.common.blocks import Block, Notice, Row, Table
from projects.common.errors import Refused
from projects.common.files.results import File, ReadResult
from projects.common.views import form_page, posted
from projects.dossiers.access import ProjectRequest
from projects.dossiers.models import Project
from projects.jobs import actions
from projects.jobs.forms import CheckForm, Fields, UploadForm, answers_in
from projects.jobs.models import Job, Reading, Upload
from projects.jobs.readings import FIRST_ROWS, Answers, Checked

T = TypeVar("T")
KEPT_FOR = timedelta(days=1)


class Importer(ABC, Generic[T]):
    """This is what the pages and the API need of one kind of import."""

    title: StrOrPromise
    intro: StrOrPromise
    query = ""  # The addresses of both pages end with this.
    reading_job = ""  # This kind of job reads a file that `check` leaves unfinished.

    def __init__(self, user: User, project: Project, url: str, back: str) -> None:
        self.user, self.project, self.url, self.back = user, project, url, back
        self.warnings: list[str] = []  # `store` adds what the user must still do or know.

    @abstractmethod
    def check(self, upload: Upload, answers: Answers) -> Checked[T]: ...

    def findings(self, checked: Checked[T]) -> list[Block]:
        """Give what stands at the top: what the file comes to, and what is doubtful."""
        return []

    @abstractmethod
    def understood(self, checked: Checked[T]) -> list[Block]: ...

    @abstractmethod
    def fields(self, checked: Checked[T]) -> Fields:
        """Return the fields for what else must be known before the items can be stored."""

    def asked_when(self) -> Mapping[str, tuple[str, Sequence[str]]]:
        return {}

    @abstractmethod
    def store(self, checked: Checked[T], given: dict[str, Any]) -> Job | None:
        """Store the items, or start the job that does."""

    def read_by_a_job(self, checked: Checked[T], form: str = "") -> Job:
        """`form` is what the page sent, which waits with the job."""
        upload = checked.upload
        given = {"answers": checked.answers, "form": form, "leads_on": f"{self.url}{upload.pk}/{self.query}"}
        title = format_lazy("{}: {}", _("Reading the file"), upload)
        return actions.start(self.user, self.project, self.reading_job, title, self.back, input=given, upload=upload)


def keep_upload(project: Project, file: File) -> Upload:
    Upload.objects.filter(time__lt=timezone.now() - KEPT_FOR).only("pk").delete()
    return Upload.objects.create(project=project, name=file.name[-150:], content=file.content)


def _upload_page(request: ProjectRequest, importer: Importer[Any]) -> HttpResponse:
    def keep(form: UploadForm) -> Upload:
        file = form.cleaned_data["file"]
        name, content = (file.name, file.read()) if file else ("", form.cleaned_data["text"].encode())
        return keep_upload(request.project, File(name, content))

    return form_page(
        request,
        UploadForm(posted(request), request.FILES or None),
        keep,
        title=str(importer.title),
        intro=importer.intro,
        submit=gettext("Read it"),
        done="",
        back=importer.back,
        then=lambda upload: f"{importer.url}{upload.pk}/{importer.query}",
    )


def _top(importer: Importer[Any], checked: Checked[Any]) -> list[Block]:
    reading, notes = checked.reading, checked.reading.notes
    blocks: list[Block]
    if not reading.problem:
        blocks = importer.findings(checked)
    elif all(choice.value for choice in reading.choices):
        blocks = [Notice(reading.problem, "warning", gettext("The file cannot be stored like this."))]
    else:
        blocks = [Notice(reading.problem, "warning", gettext("grisk has a question about this file."))]
    if reading.is_partial:
        text = gettext("Only the first %(count)s rows have been read so far.")
        notes = [text % {"count": formats.fixed(FIRST_ROWS)}, *notes]
    told = [block.title for block in blocks if isinstance(block, Notice)]
    if notes := [note for note in notes if note not in told]:
        blocks.append(Notice("\n".join(notes), "info", gettext("Notes on the reading")))
    return blocks


def as_in_the_file(reading: ReadResult[Any]) -> Table | None:
    rows = [Row(row) for row in reading.sample]
    return Table(gettext("Its first rows"), reading.head, rows, numeric=False) if rows else None


def _read_by_a_job(
    request: ProjectRequest, importer: Importer[Any], checked: Checked[Any], sent: QueryDict
) -> HttpResponse:
    form = sent.copy()
    form.pop("csrfmiddlewaretoken", None)
    try:
        return redirect(importer.read_by_a_job(checked, form.urlencode()))
    except Refused as refusal:
        messages.error(request, str(refusal))
        return redirect(importer.back)


def _last_sent(request: ProjectRequest, upload: Upload) -> QueryDict:
    """While a job reads a large file, the form waits with it."""
    if request.method == "POST":
        return request.POST
    return QueryDict(Reading.objects.filter(upload=upload).values_list("form", flat=True).first())


def _typed(sent: QueryDict, extra: Fields) -> dict[str, Any]:
    values = {name: field.widget.value_from_datadict(sent, {}, name) for name, field in extra.items() if name in sent}
    return {name: value for name, value in values.items() if value or not extra[name].required}


def _check_page(request: ProjectRequest, importer: Importer[Any], upload_id: int) -> HttpResponse:
    upload = get_object_or_404(request.project.uploads.defer("content"), pk=upload_id)
    sent = _last_sent(request, upload)
    checked = importer.check(upload, answers_in(sent))
    if checked.needs_a_job:
        return _read_by_a_job(request, importer, checked, sent)
    reading, token = checked.reading, checked.token
    extra = {} if reading.problem else importer.fields(checked)
    # What is stored must be what was shown, so another reading is shown first.
    if request.POST.get("token") == token and not reading.problem and "reread" not in request.POST:
        form = CheckForm(request.POST, checked, extra)
    else:
        form = CheckForm(None, checked, extra, initial=_typed(sent, extra))
    form.asked_when = importer.asked_when()

    def store(form: CheckForm) -> Job | None:
        job = importer.store(checked, {name: form.cleaned_data[name] for name in extra})
        for warning in importer.warnings:
            messages.warning(request, warning)
        return job

    return form_page(
        request,
        form,
        store,
        template="jobs/check.html",
        title=f"{importer.title}: {upload}",
        done="",
        back=importer.back,
        then=lambda job: job.get_absolute_url() if job else importer.back,
        token=token,
        problem=reading.problem,
        is_asking=not all(choice.value for choice in reading.choices),
        top=lambda: _top(importer, checked),  # These two are worked out only if the page is shown.
        understood=lambda: [] if reading.problem else importer.understood(checked),
        as_in_the_file=as_in_the_file(reading),
        other_url=importer.url + importer.query,
    )


def import_page(request: ProjectRequest, importer: Importer[Any], upload_id: int | None) -> HttpResponse:
    return _upload_page(request, importer) if upload_id is None else _check_page(request, importer, upload_id)
