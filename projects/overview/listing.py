"""The lists on the start page. They are worked out in the database, so they stay fast with many projects."""

from django.db import models
from django.db.models import Case, Exists, OuterRef, Q, QuerySet, Subquery, Value, When
from django.utils.translation import gettext_lazy as _

from projects.advice.models import GRAVEST_FIRST, Review, State
from projects.dossiers.access import Scope, is_archived
from projects.dossiers.models import Project, Renewal
from projects.reports.models import Report
from projects.sources.models import Source


class Stage(models.TextChoices):
    PREPARING = "draft", _("In preparation")
    ASKED = "asked", _("Waiting for the fire service")
    SENT_BACK = "sent_back", _("Sent back")
    VOIDED = "voided", _("Signature void")
    SIGNED = "signed", _("Advice signed")
    FINAL = "final", _("Finalised")
    RENEWING = "renewing", _("Being counted again")


def _has_review(state: State) -> Exists:
    return Exists(Review.objects.filter(source__project=OuterRef("pk"), state=state))


def my_projects(scope: Scope) -> QuerySet[Project]:
    """Return the user's projects, archived or not, each with its stage and its gravest outcome."""
    unsigned = Source.objects.filter(project=OuterRef("pk")).exclude(review__state=State.SIGNED)
    current = Report.objects.filter(project=OuterRef("pk"), time__gte=OuterRef("changed"), user__isnull=False)
    renewing = Exists(Renewal.objects.filter(project=OuterRef("pk")))
    stage = Case(
        When(renewing, then=Value(Stage.RENEWING)),
        When(Exists(current), Value(Stage.FINAL)),
        When(_has_review(State.SENT_BACK), Value(Stage.SENT_BACK)),
        When(_has_review(State.VOIDED), Value(Stage.VOIDED)),
        When(_has_review(State.ASKED), Value(Stage.ASKED)),
        When(_has_review(State.SIGNED) & ~Exists(unsigned), Value(Stage.SIGNED)),
        default=Value(Stage.PREPARING),
    )
    signed = Review.objects.filter(source__project=OuterRef("pk"), state=State.SIGNED)
    gravity = Case(*(When(outcome=outcome, then=rank) for rank, outcome in enumerate(GRAVEST_FIRST)))
    outcomes = signed.filter(outcome__in=GRAVEST_FIRST).order_by(gravity).values("outcome")
    gravest = Case(When(~renewing, then=Subquery(outcomes[:1])))
    return scope.visible().annotate(stage=stage, outcome=gravest).order_by("-changed", "-pk")


def waiting_for(scope: Scope) -> QuerySet[Project]:
    """Return the projects in which it is this user's turn. The longest wait comes first."""
    as_planner = scope.editable() & Q(stage__in=[Stage.SENT_BACK, Stage.VOIDED, Stage.SIGNED])
    as_adviser = scope.advisable() & Q(_has_review(State.ASKED))
    turn = Case(When(as_adviser, Value(Stage.ASKED)), default="stage")
    projects = my_projects(scope).filter(is_archived(False), as_planner | as_adviser)
    return projects.annotate(turn=turn).order_by("changed", "pk")
