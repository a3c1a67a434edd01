"""What a planner can do with a method."""

from collections.abc import Iterator

from django.db import transaction
from django.utils.text import format_lazy
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from projects.accounts.models import User
from projects.common.descriptions import LabelledPairs, checksum
from projects.common.errors import Refused
from projects.dossiers import actions as dossiers
from projects.dossiers.deleting import is_only_in, quoted_names
from projects.dossiers.history import changing
from projects.dossiers.models import Project, Situation
from projects.sources import actions as sources
from projects.sources.models import FnCurve, Source, Statement, sources_of
from projects.studies.inputs import StudyInput
from projects.studies.method import Method, StudyContext
from projects.studies.methods import METHODS
from projects.studies.models import Study
from projects.studies.source_results import result_of


def describe_stored(method: Method, source: Source) -> LabelledPairs:
    context = StudyContext.of(Source.objects.get(pk=source.pk))
    return method.describe(context, data) if (data := method.load(context)) else []


@transaction.atomic
def save_study(user: User, method: Method, source: Source, data: StudyInput) -> None:
    """A method that makes curves supplies them where the source has none yet."""
    if not method.applies_to(source):
        raise Refused(gettext("This method is not for this type of risk source."))
    subject = format_lazy("{}, {}", source, method.name)
    with changing(user, source.project, _("Input saved"), subject, lambda: describe_stored(method, source)):
        method.store_in_source(user, source, data)
        stored = data.to_json(stored_only=True)
        Study.objects.update_or_create(source=source, method=method.key, defaults={"data": stored})
    if method.origin and not source.curves.exists() and not method.withholds_curves(source, data):
        use_for_curves(user, method, source)


@transaction.atomic
def use_for_curves(user: User, method: Method, source: Source) -> None:
    source = Source.objects.get(pk=source.pk)
    study = source.studies.get(method=method.key)
    data = method.input.model_validate(study.data)
    if method.withholds_curves(source, data):
        raise Refused(gettext("This result cannot serve as the source's FN curves."))
    study.data = method.before_supplying_curves(source, data).to_json()
    study.save(update_fields=["data"])
    for situation in (source.project.baseline, source.project.plan):
        stored = source.entry_for(situation)
        entry = FnCurve(pk=stored.pk if stored else None, source=source, situation=situation, origin=method.origin)
        sources.save_curve(user, entry)


def delete_study(user: User, method: Method, source: Source) -> None:
    subject = format_lazy("{}, {}", source, method.name)
    with changing(user, source.project, _("Input deleted"), subject, lambda: describe_stored(method, source)):
        source.studies.filter(method=method.key).delete()
        source.curves.filter(origin=method.origin).delete()


def _follow_own_input(method: Method, source: Source) -> None:
    own = method.own_input(source)
    study = next((study for study in source.studies.all() if study.method == method.key), None)
    if own and not study and not source.curves.all():
        study = Study.objects.create(source=source, method=method.key, data=own.to_json(stored_only=True))
    if not study or not (data := method.input.model_validate(study.data)).follows_source:
        return
    if not own or method.withholds_curves(source, data):
        source.curves.filter(origin=method.origin).delete()
        if not own and not data.adds_to_source:
            study.delete()
    elif not source.curves.all():
        for situation in (source.project.baseline, source.project.plan):
            FnCurve.objects.create(source=source, situation=situation, origin=method.origin, shape="", pending=True)


def follow_sources(project: Project) -> None:
    """A source that holds all that a method needs gets that method's curves, unless it has others."""
    for source in Source.objects.filter(project=project).prefetch_related("studies", "curves"):
        for method in METHODS.values():
            if method.origin and method.applies_to(source):
                _follow_own_input(method, source)


def update_measurements(project: Project) -> None:
    """Measure again where the map or the input has changed."""
    if not Study.objects.filter(source__project=project).exists():
        return
    project = Project.objects.select_related("municipality__region", "surroundings").get(pk=project.pk)
    situations = list(project.situations.all())
    situation_keys = [situation.key for situation in situations]
    revision = project.surroundings.revision if hasattr(project, "surroundings") else 0
    for source in sources_of(project).prefetch_related("studies"):
        context = StudyContext.of(source, situations)
        basis = [revision, source.x, source.y, situation_keys, project.region.reference_values]
        for study in source.studies.all():
            method = METHODS[study.method]
            if not (data := method.load(context)):
                continue
            digest = checksum([basis, data.replace(map=None).to_json()])
            if digest != study.measured_on or method.is_quick_to_measure:
                measured = method.measure(context, data)
                source.studies.filter(pk=study.pk).update(measured=measured and measured.to_json(), measured_on=digest)


def lost_with(alternative: Situation) -> Iterator[str]:
    """Say what the methods' input loses if the alternative is deleted."""
    situations = list(alternative.project.situations.all())
    for source in alternative.project.sources.prefetch_related("studies"):
        stored = source.studies.all()
        inputs = {study.method: METHODS[study.method].input.model_validate(study.data) for study in stored}
        rows = [row for data in inputs.values() for row in data.rows()]
        if lost := [row for row in rows if is_only_in(row.presence, alternative, situations)]:
            yield gettext(
                "In the methods for “%(source)s”, these rows exist only in this alternative, and will count nowhere: "
                "%(names)s."
            ) % {"source": source, **quoted_names(row.name or gettext("without a name") for row in lost)}
        for key, data in inputs.items():
            yield from METHODS[key].lost_with(source, data, alternative)


def save_statement(user: User, source: Source, key: str, reason: str) -> None:
    """An empty reason takes the statement back. Statements on gaps that no longer exist go too."""

    def describe() -> LabelledPairs:
        stated = Statement.objects.filter(source=source, caveat=key).exists()
        return [(gettext("Statement"), str(gap)) for gap in result_of(source).every_gap() if stated and gap.key == key]

    with changing(user, source.project, _("Statement made") if reason else _("Statement withdrawn"), source, describe):
        keys = [gap.key for gap in result_of(source).every_gap() if gap.claim]
        if key not in keys:
            raise Refused(gettext("The facts have changed since you opened this page, so nothing was stated."))
        Statement.objects.filter(source=source).exclude(caveat__in=set(keys) - {key}).delete()
        if reason:
            Statement.objects.create(source=source, caveat=key, reason=reason)


@transaction.atomic
def save_try(user: User, method: Method, project: Project, source_name: str, data: StudyInput) -> Source:
    dossiers.create_project(user, project)
    source = sources.save_source(user, Source(project=project, name=source_name, type=method.type_for_try))
    save_study(user, method, source, data)
    return source
