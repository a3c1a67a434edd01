"""Writing the justification, and finalising it."""

from dataclasses import asdict
from typing import Any

from django.conf import settings
from django.utils import timezone
from django.utils.text import format_lazy
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from projects.accounts.models import User
from projects.advice.standing import require_signed
from projects.common.blocks import Block
from projects.common.errors import Refused
from projects.common.facts import checksum
from projects.common.models import log_words
from projects.dossiers.history import acting, changing, record, stored_facts
from projects.dossiers.models import Project, Situation
from projects.regions.vocabulary import FACTORS
from projects.reports import document, pdf
from projects.reports.case import Case
from projects.reports.chapters import blocks_of
from projects.reports.models import Justification, Report
from projects.sources.comparison import Comparison


def save_justification(user: User, justification: Justification) -> None:
    with changing(user, justification.project, _("Reasoning written"), "", stored_facts(justification)):
        justification.save()


def finalising_token(blocks: list[Block]) -> str:
    """Stands for the report that the planner has before them."""
    return checksum([asdict(block) for block in blocks])


def _levels(comparison: Comparison, chosen: Situation | None) -> dict[str, dict[str, float]]:
    """What the monitoring follows through time."""
    decided = next((each for each in comparison.curves if each.situation == chosen), None)
    return {
        name: {"indicator": each.figures.indicator, "ratio": each.figures.max_ratio}
        for name, each in {"baseline": comparison.baseline, "chosen": decided}.items()
        if each
    }


def _data(case: Case) -> dict[str, Any]:
    region, weighing = case.project.region, case.weighing
    assert weighing
    return {
        "region": {
            "code": region.code,
            "threshold": asdict(region.threshold_settings()),
            "class_values": {factor: region.values_of(factor) for factor in FACTORS},
        },
        "sources": [
            {
                "id": each.source.pk,
                "name": each.source.name,
                "signed": each.snapshot,
                "studies": {study.method.key: study.data for study in each.studies},
                "levels": _levels(comparison, case.justification.chosen),
            }
            for each, comparison in zip(case.standings, case.comparisons, strict=True)
        ],
        "mkba": {"input": [asdict(each) for each in weighing.alternatives], "result": asdict(weighing.result)}
        if weighing.has_result
        else None,
    }


def finalise(user: User, project: Project, token: str) -> Report:
    with acting(user, project):
        require_signed(project)
        case = Case(Project.objects.select_related("municipality__region").get(pk=project.pk))
        if missing := case.missing():
            raise Refused(" ".join(text for text, _url in missing))
        blocks = blocks_of(case)
        if token != finalising_token(blocks):
            raise Refused(
                gettext("The report changed after you opened this page, so it was not finalised. Check it once more.")
            )
        last = project.reports.only("data", "number", "project").first()
        if last and last.data["token"] == token:
            raise Refused(gettext("Nothing has changed since version %(number)s.") % {"number": last.number})
        version = document.Version(last.number + 1 if last else 1, user.name, timezone.now())
        tree = document.build(case.project, blocks, version)
        subject = format_lazy(_("version {number}"), number=version.number)
        record(user, project, log_words(_("Report finalised"), subject), of_content=False)
        return Report.objects.create(
            project=project,
            number=version.number,
            user=user,
            name=user.name,
            time=version.time,
            grisk_version=settings.GRISK_VERSION,
            document=tree,
            data=_data(case) | {"token": token},
            pdf=pdf.render(tree),
        )
