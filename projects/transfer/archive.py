"""The zip around a project's files, and the JSON in it."""

import io
import json
import zipfile
from typing import Any

from django.utils.translation import gettext as _

from projects.common.errors import Refused
from projects.common.files import archives, limits
from projects.common.files.dialogue import Refusal
from projects.common.files.limits import too_large
from projects.common.files.results import MAX_FILE_BYTES
from projects.transfer.checks import Fault, at, missing, too_many

FORMAT, VERSION = "grisk-project", 2
MANIFEST = "grisk-project.json"
CONTENT_TYPE, EXTENSION = "application/zip", "grisk.zip"
MAX_VALUES = 20_000_000  # Each JSON value takes memory, however short it is. Commas and brackets give their number.

Files = dict[str, bytes]


def to_json(data: Any, indent: int | None = 1) -> bytes:
    return json.dumps(data, ensure_ascii=False, allow_nan=False, indent=indent, sort_keys=True).encode()


def from_json(files: Files, name: str) -> Any:
    """This takes the file out, so that none can be read twice."""
    if name not in files or not name.endswith(".json"):
        raise missing(name)
    try:
        return json.loads(files.pop(name))
    except json.JSONDecodeError as error:
        raise Fault(_("This is not valid JSON, from line %(line)s on.") % {"line": error.lineno}, name) from None
    except (ValueError, RecursionError):
        raise Fault(_("This is not valid JSON in UTF-8."), name) from None


def too_large_to_export() -> Refused:
    return Refused(_("This project has more population, reports or history than a project file can hold."))


def _check_values(files: Files) -> None:
    texts = [content for name, content in files.items() if name.endswith(".json")]
    if sum(text.count(mark) for text in texts for mark in (b",", b"[", b"{")) > MAX_VALUES:
        raise Refusal(str(too_many(MAX_VALUES, "JSON")))


def pack(files: Files) -> bytes:
    """The same files give the same bytes. This refuses what could not be imported again."""
    packed = io.BytesIO()
    try:
        limits.check_unpacked(sum(map(len, files.values())), len(files))
        _check_values(files)
        with zipfile.ZipFile(packed, "w") as archive:
            for name, content in files.items():
                limits.check_size(len(content))
                member = zipfile.ZipInfo(name)
                member.create_system, member.external_attr = 3, 0o644 << 16
                archive.writestr(member, content, zipfile.ZIP_DEFLATED, 3)
        limits.check_size(packed.tell())
    except Refusal:
        raise too_large_to_export() from None
    return packed.getvalue()


def unpack(content: bytes) -> Files:
    """This also reads a zip that was packed again, with a folder around it and the system's own files."""
    not_ours = Refused(_("This is not a project file of grisk. Choose the zip file that “Export” gave."))
    if len(content) > MAX_FILE_BYTES:
        raise Refused(too_large())
    if not content.startswith(b"PK"):
        raise not_ours
    try:
        archive = archives.open_archive(content)
        members = {name.replace("\\", "/"): name for name in archive.namelist()}
        folders = [path.removesuffix(MANIFEST) for path in members if path.rpartition("/")[2] == MANIFEST]
        if len(folders) > 1:
            raise Refused(_("This zip file holds more than one project. Import them one at a time."))
        if not folders:
            raise not_ours
        files = {}
        for path, name in members.items():
            if path.startswith(folders[0]) and not path.endswith("/"):
                with at(path):
                    files[path.removeprefix(folders[0])] = archives.unpack(archive, name)
        _check_values(files)
    except Refusal as refusal:
        raise Refused(str(refusal)) from None
    return files
