from django.http import HttpResponse
from django.utils.http import content_disposition_header
from django.utils.text import slugify

XLSX = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"
DOCX = "application/vnd.openxmlformats-officedocument.wordprocessingml.document"


def download(content: bytes, content_type: str, extension: str, *words: str) -> HttpResponse:
    name = "-".join(filter(None, (slugify(part)[:60] for part in words))) or "grisk"
    disposition = content_disposition_header(as_attachment=True, filename=f"{name}.{extension}")
    return HttpResponse(content, content_type, headers={"Content-Disposition": disposition})
