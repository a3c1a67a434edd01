"""From the checksum on a printed page to the version that it belongs to."""

import re

from django.db.models import OuterRef, Prefetch, QuerySet, Subquery
from django.utils.translation import gettext as _

from projects.accounts.models import User
from projects.common.errors import Refused
from projects.dossiers.access import visible_projects
from projects.reports.models import CODE_LENGTH, Report, ReportFile

_MISREAD = str.maketrans("oil", "011")


def listed(reports: QuerySet[Report]) -> QuerySet[Report]:
    """Leave the documents and the files' content unread, since they take megabytes."""
    files = Prefetch("files", ReportFile.objects.defer("content"))
    return reports.defer("document", "data").prefetch_related(files)


def trace(user: User, typed: str) -> list[Report]:
    """Find versions by the printed checksum or a file's SHA-256. An imported project can hold the same one again."""
    code = re.sub(r"[\W_]", "", typed.lower()).translate(_MISREAD)
    newest = Report.objects.filter(project=OuterRef("project")).order_by("-number")
    reports = Report.objects.filter(project__in=visible_projects(user)).select_related("project__municipality")
    reports = reports.annotate(newest=Subquery(newest.values("number")[:1]))
    if not re.fullmatch("[0-9a-f]+", code) or len(code) not in (CODE_LENGTH, 64):
        raise Refused(_("A checksum has 16 signs from 0 to 9 and A to F, such as 3F2A-91C0-77DE-0B15."))
    if len(code) == CODE_LENGTH:
        return list(listed(reports.filter(checksum__startswith=code)))
    return list(listed(reports.filter(pk__in=ReportFile.objects.filter(sha256=code).values("report"))))
