from collections.abc import Callable
from typing import Any, TypeVar

from django.core.exceptions import ValidationError
from django.db import models
from django.db.models.functions import Coalesce
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from projects.accounts.models import User
from projects.common.descriptions import LabelledPairs, describe_fields
from projects.common.models import LogEntry
from projects.regions.models import Municipality, Region

T = TypeVar("T")


class Project(models.Model):
    class Decision(models.TextChoices):
        OMGEVINGSPLAN = "omgevingsplan", _("Omgevingsplan")
        BOPA = "bopa", _("Permit that departs from the omgevingsplan (BOPA)")
        PERMIT = "permit", _("Permit for the risk source itself")
        PLAN = "plan", _("Spatial plan, such as a bestemmingsplan")
        PROJECT_DECISION = "project_decision", _("Project decision")

    class Regime(models.TextChoices):
        OMGEVINGSWET = "omgevingswet", _("Omgevingswet")
        OLD_LAW = "old_law", _("The old law (Bevi, Bevt, Bevb)")

    name = models.CharField(_("project name"), max_length=150)
    case_number = models.CharField(_("case number"), max_length=60, blank=True)
    decision = models.CharField(_("kind of decision"), max_length=20, choices=Decision)
    regime = models.CharField(_("legal regime"), max_length=20, choices=Regime, default=Regime.OMGEVINGSWET)
    municipality = models.ForeignKey(Municipality, models.PROTECT, verbose_name=_("municipality"))
    description = models.TextField(_("description"), blank=True)
    first_answer = models.JSONField(default=dict, blank=True, editable=False)  # The steps start from what it was told.

    changed = models.DateTimeField(default=timezone.now)  # This is when its content last changed.
    advice_asked = models.BooleanField(default=False)  # From then on the fire service sees the project.
    settings_seen = models.DateTimeField(default=timezone.now)  # Later region settings show as a notice.
    archived = models.BooleanField(default=False)  # Nobody can change an archived project.
    revision = models.PositiveBigIntegerField(default=0, editable=False)  # Every action raises it.
    region_code = models.CharField(max_length=4, editable=False)  # It copies the municipality's, for the lists' index.
    search_text = models.TextField(default="", editable=False)  # See sources/searching.py.

    _cache: dict[str, Any] | None = None

    class Meta:
        indexes = [models.Index(fields=["region_code", "archived", "changed", "id"], name="projects_of_a_region")]

    def __str__(self) -> str:
        return self.name

    def save(self, *args: Any, **kwargs: Any) -> None:
        self.region_code = self.municipality.region_id
        super().save(*args, **kwargs)

    def get_absolute_url(self) -> str:
        return self.url("project")

    def clean(self) -> None:
        if self.has_wrong_regime:
            raise ValidationError({"regime": gettext("An omgevingsplan and a BOPA exist only under the Omgevingswet.")})

    @property
    def has_wrong_regime(self) -> bool:
        return self.regime == self.Regime.OLD_LAW and self.decision in (self.Decision.OMGEVINGSPLAN, self.Decision.BOPA)

    def start_reading(self) -> None:
        """Start caching, for a page that changes nothing. All its parts then show the same data."""
        self._cache = {}
        models.prefetch_related_objects([self], "situations")

    def read_once(self, name: str, read: Callable[["Project"], T]) -> T:
        """Return what `read` gives: cached after `start_reading`, and otherwise read afresh each time."""
        if self._cache is None:
            fresh = self.for_reading()
            try:
                return read(fresh)
            finally:
                fresh._cache = None  # What was read refers to it, and may be passed to an action.
        if name not in self._cache:
            self._cache[name] = read(self)
        return self._cache[name]

    def has_read(self, name: str) -> bool:
        return name in (self._cache or {})

    def afresh(self) -> "Project":
        """Return the project as the database has it now, with its region and its situations."""
        return Project.objects.select_related("municipality__region").prefetch_related("situations").get(pk=self.pk)

    def for_reading(self) -> "Project":
        """Return the project as it is now, for work that reads much of it and changes none of that."""
        fresh = self.afresh()
        fresh.start_reading()
        return fresh

    def url(self, name: str, *args: object) -> str:
        return reverse(name, args=[self.pk, *args])

    @property
    def region(self) -> Region:
        return self.municipality.region

    @property
    def baseline(self) -> "Situation":
        return next(situation for situation in self.situations.all() if situation.kind == Situation.Kind.BASELINE)

    @property
    def plan(self) -> "Situation":
        return next(situation for situation in self.situations.all() if situation.kind == Situation.Kind.PLAN)

    @property
    def alternatives(self) -> list["Situation"]:
        return [situation for situation in self.situations.all() if situation.is_alternative]

    def decided(self) -> "Situation":
        """The situation that is judged: the one that the justification chooses, else the measures', else the plan."""
        alternatives = self.alternatives
        if not alternatives:
            return self.plan
        chosen_id = self._chosen_id() if self._cache is None else self.read_once("chosen", Project._chosen_id)
        return next((alternative for alternative in alternatives if alternative.pk == chosen_id), self.plan)

    def _chosen_id(self) -> int | None:
        chosen = Coalesce(
            "justification__chosen", "measures_alternative__situation", output_field=models.IntegerField()
        )
        return Project.objects.filter(pk=self.pk).values_list(chosen, flat=True).first()

    def describe(self) -> LabelledPairs:
        return [
            *describe_fields(self, "name", "case_number", "decision", "regime", "municipality"),
            (gettext("Safety region"), self.region.name),
            *describe_fields(self, "description"),
        ]


class Participant(models.Model):
    class Right(models.TextChoices):
        EDIT = "edit", _("May edit")
        READ = "read", _("May only read")

    project = models.ForeignKey(Project, models.CASCADE, related_name="participants")
    user = models.ForeignKey(User, models.CASCADE, related_name="participations", verbose_name=_("colleague"))
    right = models.CharField(_("rights"), max_length=4, choices=Right, default=Right.EDIT)

    class Meta:
        ordering = ["pk"]
        constraints = [models.UniqueConstraint(fields=["project", "user"], name="one_participation_per_project")]

    def __str__(self) -> str:
        return self.user.name

    def describe(self) -> LabelledPairs:
        return describe_fields(self, "right")


class Situation(models.Model):
    """A project is made with its baseline and its plan, so they come first."""

    class Kind(models.TextChoices):
        BASELINE = "baseline", _("Baseline")
        PLAN = "plan", _("Project situation")
        ALTERNATIVE = "alternative", _("Alternative")

    project = models.ForeignKey(Project, models.CASCADE, related_name="situations")
    kind = models.CharField(max_length=12, choices=Kind, default=Kind.ALTERNATIVE)
    name = models.CharField(_("name"), max_length=60)  # Only an alternative has a name.
    description = models.TextField(_("description"), blank=True)

    class Meta:
        ordering = ["pk"]
        constraints = [models.UniqueConstraint(fields=["project", "kind", "name"], name="situations_are_told_apart")]

    def __str__(self) -> str:
        return self.name or str(self.get_kind_display())

    @property
    def key(self) -> str:
        """The name of the situation in stored documents, which also works where no project is saved yet."""
        return str(self.pk) if self.is_alternative else str(self.kind)

    @property
    def is_alternative(self) -> bool:
        return self.kind == self.Kind.ALTERNATIVE

    @property
    def explanation(self) -> str:
        """The planner's description, or else what this kind of situation means."""
        meanings: dict[str, str] = {
            self.Kind.BASELINE: gettext("The situation if the decision is not taken."),
            self.Kind.PLAN: gettext("The situation after the decision, without extra measures."),
            self.Kind.ALTERNATIVE: gettext("The decision with extra measures, or in another form."),
        }
        return self.description or meanings[self.kind]

    def describe(self) -> LabelledPairs:
        return describe_fields(self, "name", "description")


class Renewal(models.Model):
    """This marks a project that has not caught up with a change in its region's values. See renewal.py."""

    project = models.OneToOneField(Project, models.CASCADE, primary_key=True, related_name="renewal")
    user = models.ForeignKey(User, models.PROTECT, related_name="+")  # This administrator made the last change.
    language = models.CharField(max_length=5)
    due = models.DateTimeField(default=timezone.now)  # This is the time of the job's next try.
    has_failed = models.BooleanField(default=False)

    def __str__(self) -> str:
        return str(self.project)


class Event(LogEntry):
    """One line of a project's history."""

    project = models.ForeignKey(Project, models.CASCADE, related_name="history")
    as_planner = models.BooleanField()  # Whoever has worked on a project as a planner can never sign it.
    # A line that came with a project file has no account, only the name that the file gave.
    user = models.ForeignKey(User, models.PROTECT, null=True, related_name="+")  # type: ignore[assignment]
    name = models.CharField(max_length=120, blank=True)

    @property
    def is_imported(self) -> bool:
        return self.user_id is None

    @property
    def author(self) -> str:
        return self.user.name if self.user else self.name
