from django.db import models
from django.utils import timezone
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from projects.accounts.models import User
from projects.common.descriptions import LabelledPairs, describe_fields, in_this_language
from projects.common.models import Frozen
from projects.dossiers.models import Project, Situation
from projects.regions.vocabulary import FACTORS, ScenarioType
from projects.sources.models import Source


class Special(models.TextChoices):
    INTERCITY = "intercity_station", _("An intercity station lies in the area of influence of a route")
    INTERCHANGE = (
        "interchange_station",
        _("A railway station with metro and bus connections lies in the area of influence of a route"),
    )
    INFRASTRUCTURE = (
        "vulnerable_infrastructure",
        _("Vulnerable infrastructure, such as a power line or a telecom mast, lies inside the PR 10⁻⁶ contour"),
    )


SPECIAL_UNCONFIRMED = _(
    "Unconfirmed: the contour for vulnerable infrastructure (PR 10⁻⁶) has not been checked against the printed "
    "Mal Groepsrisico."
)


class State(models.TextChoices):
    DRAFT = "draft", _("Not asked yet")
    ASKED = "asked", _("Waiting for the fire service")
    SENT_BACK = "sent_back", _("Sent back")
    SIGNED = "signed", _("Signed")
    VOIDED = "voided", _("Signature void")


class Outcome(models.TextChoices):
    """The outcomes of an advice, from the mildest to the gravest."""

    NOT_STATED = "", _("Not stated")
    NO_OBJECTION = "no_objection", _("No objection")
    CONDITIONS = "conditions", _("No objection, on conditions")
    AGAINST = "against", _("Advises against")


GRAVEST_FIRST = (Outcome.AGAINST, Outcome.CONDITIONS, Outcome.NOT_STATED, Outcome.NO_OBJECTION)


def describe_choice(scenario_types: list[str], special: list[str]) -> LabelledPairs:
    return [
        (gettext("Governing scenarios"), "\n".join(str(ScenarioType(name).label) for name in scenario_types)),
        (gettext("Special situations"), "\n".join(str(Special(name).label) for name in special) or gettext("None")),
    ]


class Review(models.Model):
    """The request for advice on one source, and how far it has come."""

    source = models.OneToOneField(Source, models.CASCADE, related_name="review")
    scenario_types = models.JSONField(default=list)
    special = models.JSONField(default=list, blank=True)
    note = models.TextField(_("note for the fire service"), blank=True)
    # The plan took these measures when advice was asked. Each is a key of the catalogue, with its words by language.
    measures = models.JSONField(default=dict, blank=True)
    # SIGNED and VOIDED are kept up to date for lists. What is open or closed follows from the checksum alone.
    state = models.CharField(max_length=10, choices=State, default=State.DRAFT)
    reply = models.TextField(blank=True)  # It says why the request was sent back.
    outcome = models.CharField(max_length=12, choices=Outcome, blank=True)  # The lists show this copy.

    def __str__(self) -> str:
        return str(self.source)

    def describe(self) -> LabelledPairs:
        return [*describe_choice(self.scenario_types, self.special), *describe_fields(self, "note")]


class Scores(models.Model):
    """The fire service's classes for one scenario, each as its place in the region's list."""

    review = models.ForeignKey(Review, models.CASCADE, related_name="scores")
    scenario_type = models.CharField(max_length=20, choices=ScenarioType)
    z = models.PositiveSmallIntegerField()
    b = models.PositiveSmallIntegerField()
    ic = models.PositiveSmallIntegerField()
    bc = models.PositiveSmallIntegerField()
    one_route = models.BooleanField()
    z_reason = models.TextField()
    b_reason = models.TextField()
    ic_reason = models.TextField()
    bc_reason = models.TextField()

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["review", "scenario_type"], name="one_set_of_scores_per_scenario"),
            models.CheckConstraint(condition=models.Q(one_route=False) | models.Q(b=0), name="one_route_forces_b_0"),
        ]

    def __str__(self) -> str:
        return f"{self.review}, {self.get_scenario_type_display()}"

    def describe(self) -> LabelledPairs:
        source = self.review.source
        pairs = []
        for key, factor in FACTORS.items():
            pairs.append((str(factor), str(source.project.region.classes(key, source.kind)[getattr(self, key)])))
            if key == "b":
                pairs.append((gettext("Access routes"), routes_in_words(self.one_route)))
            pairs.append((gettext("Reason for %(symbol)s") % {"symbol": factor.symbol}, getattr(self, f"{key}_reason")))
        return pairs


def routes_in_words(one_route: bool) -> str:
    return gettext("One") if one_route else gettext("Two or more")


class Signature(Frozen):
    """What the fire service saw and signed. It is valid while the checksum is that of the present data."""

    review = models.ForeignKey(Review, models.CASCADE, related_name="signatures")
    user = models.ForeignKey(User, models.PROTECT, related_name="+")
    name = models.CharField(max_length=120)  # The name is kept as it was at the time.
    # Release 0.1.0 stored no address, outcome, page or alternative.
    email = models.CharField(max_length=254, blank=True)
    gave_self_role = models.BooleanField(default=False)
    time = models.DateTimeField(default=timezone.now)
    snapshot = models.JSONField()
    checksum = models.CharField(max_length=64)
    page = models.JSONField(null=True)  # It holds what the signing page showed. See signing_page.py.
    alternative = models.JSONField(null=True)  # It holds the chosen alternative's figures. See alternatives.py.
    outcome = models.CharField(max_length=12, choices=Outcome, blank=True)
    advice = models.TextField(blank=True)
    measures = models.JSONField(default=dict)  # These are advised, and stored as in a review.
    t1_per_death = models.FloatField(null=True)  # The fire service expects so many T1 casualties for each death.
    t2_per_death = models.FloatField(null=True)
    words = models.JSONField()  # It holds the classes as worded and the reasons, by language and scenario.

    class Meta:
        ordering = ["-pk"]

    def __str__(self) -> str:
        return self.name

    @property
    def signer(self) -> str:
        return f"{self.name} ({self.email})" if self.email else self.name

    def scores_in_words(self, scenario_type: str) -> LabelledPairs:
        return [(label, text) for label, text in in_this_language(self.words)[scenario_type]]


class DeletedSource(Frozen):
    """A source that was deleted after advice was asked. The report goes on printing it, with that advice."""

    project = models.ForeignKey(Project, models.CASCADE, related_name="deleted_sources")
    name = models.CharField(max_length=120)
    time = models.DateTimeField(default=timezone.now)
    outcome = models.CharField(max_length=12, choices=Outcome, blank=True)
    advice = models.TextField(blank=True)
    words = models.JSONField()  # It holds the labels and texts that the report prints, in each language.
    is_imported = models.BooleanField(default=False)  # Then no signature in this project stood behind the advice.

    class Meta:
        ordering = ["pk"]

    def __str__(self) -> str:
        return self.name

    def describe(self) -> LabelledPairs:
        return [(label, text) for label, text in in_this_language(self.words)]


class ProposedScores(models.Model):
    """The classes that a planner expects an alternative to reach. Nobody signs these; null means as signed."""

    review = models.ForeignKey(Review, models.CASCADE, related_name="proposals")
    situation = models.ForeignKey(Situation, models.CASCADE, related_name="proposals")
    scenario_type = models.CharField(max_length=20, choices=ScenarioType)
    z = models.PositiveSmallIntegerField(null=True)
    b = models.PositiveSmallIntegerField(null=True)
    ic = models.PositiveSmallIntegerField(null=True)
    bc = models.PositiveSmallIntegerField(null=True)

    class Meta:
        ordering = ["pk"]
        constraints = [
            models.UniqueConstraint(fields=["review", "situation", "scenario_type"], name="one_proposal_per_scenario")
        ]

    def __str__(self) -> str:
        return f"{self.review}, {ScenarioType(self.scenario_type).label}"

    def classes(self) -> dict[str, int]:
        return {key: getattr(self, key) for key in FACTORS if getattr(self, key) is not None}
