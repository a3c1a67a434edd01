from typing import Any

from django.db import models
from django.utils import timezone
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from calculations.fn_curve import Kind
from projects.accounts.models import User
from projects.common import formats
from projects.common.descriptions import LabelledPairs, describe_fields, in_this_language
from projects.common.models import Frozen
from projects.dossiers.models import Project, Situation
from projects.regions.models import Region
from projects.regions.vocabulary import FACTORS, ScenarioType
from projects.sources.models import Source
from projects.sources.types import SOURCE_TYPES

MeasureWords = dict[str, dict[str, str]]  # For each key of the catalogue, it holds the name in each language.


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


def measure_names(measures: MeasureWords) -> list[str]:
    """Sort the names, since PostgreSQL does not keep the order of the keys."""
    return sorted(in_this_language(words) for words in measures.values())


def describe_taken(measures: MeasureWords) -> LabelledPairs:
    return [(gettext("Measures in the plan"), "\n".join(measure_names(measures)))] if measures else []


def describe_advised(measures: MeasureWords, t1_per_death: float | None, t2_per_death: float | None) -> LabelledPairs:
    pairs = [(gettext("Advised measures"), "\n".join(measure_names(measures)))] if measures else []
    ratios = ((gettext("T1 casualties per death"), t1_per_death), (gettext("T2 casualties per death"), t2_per_death))
    return pairs + [(label, formats.exact(ratio)) for label, ratio in ratios if ratio is not None]


def _reason_label(symbols: str) -> str:
    return gettext("Reason for %(symbol)s") % {"symbol": symbols}


def _with_each_reason_once(pairs: LabelledPairs) -> LabelledPairs:
    """A reason that several scores share stands after the last of them."""
    symbols = {_reason_label(factor.symbol): factor.symbol for factor in FACTORS.values()}
    merged = []
    for label, text in pairs:
        sharing = [other for other, reason in pairs if other in symbols and reason == text]
        if label not in symbols:
            merged.append((label, text))
        elif label == sharing[-1]:
            some = _reason_label(", ".join(symbols[other] for other in sharing))
            merged.append((gettext("Reason for the scores") if len(sharing) == len(FACTORS) else some, text))
    return merged


def grouped_scores(by_scenario: dict[str, LabelledPairs]) -> list[tuple[str, LabelledPairs]]:
    """Give each set of scores once, with the names of the scenarios that have it."""
    groups: dict[tuple[tuple[str, str], ...], list[str]] = {}
    for name in ScenarioType:
        if name in by_scenario:
            groups.setdefault(tuple(by_scenario[name]), []).append(str(name.label))
    return [(", ".join(labels), _with_each_reason_once(list(pairs))) for pairs, labels in groups.items()]


def flat_scores(groups: list[tuple[str, LabelledPairs]]) -> LabelledPairs:
    return [(f"{scenarios}: {label}", text) for scenarios, pairs in groups for label, text in pairs]


class Review(models.Model):
    """The request for advice on one source, and how far it has come."""

    source = models.OneToOneField(Source, models.CASCADE, related_name="review")
    scenario_types = models.JSONField(default=list)
    special = models.JSONField(default=list, blank=True)
    note = models.TextField(_("note for the fire service"), blank=True)
    # The plan took these measures when advice was asked. Each is a key of the catalogue, with its words by language.
    measures = models.JSONField(default=dict, blank=True)
    draft = models.JSONField(default=dict, blank=True)  # The adviser saved this advice without signing it.
    # SIGNED and VOIDED are kept up to date for lists. What is open or closed follows from the checksum alone.
    state = models.CharField(max_length=10, choices=State, default=State.DRAFT)
    reply = models.TextField(blank=True)  # It says why the request was sent back.
    outcome = models.CharField(max_length=12, choices=Outcome, blank=True)  # The lists show this copy.

    def __str__(self) -> str:
        return str(self.source)

    def describe(self) -> LabelledPairs:
        choice = describe_choice(self.scenario_types, self.special)
        return [*choice, *describe_fields(self, "note"), *describe_taken(self.measures)]


REASONS = tuple(f"{key}_reason" for key in FACTORS)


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

    def answers(self) -> dict[str, Any]:
        return {name: getattr(self, name) for name in (*FACTORS, "one_route", *REASONS)}

    def describe(self) -> LabelledPairs:
        source = self.review.source
        return _describe_answers(self.answers(), source.project.region, source.kind)


def _describe_answers(answers: dict[str, Any], region: Region, kind: Kind) -> LabelledPairs:
    pairs = []
    for key, factor in FACTORS.items():
        pairs.append((str(factor), str(region.classes(key, kind)[answers[key]])))
        if key == "b":
            pairs.append((gettext("Access routes"), routes_in_words(answers["one_route"])))
        pairs.append((_reason_label(factor.symbol), answers[f"{key}_reason"]))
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

    def score_groups(self) -> list[tuple[str, LabelledPairs]]:
        return grouped_scores({name: self.scores_in_words(name) for name in self.snapshot["scenarios"]})

    def describe_advised(self) -> LabelledPairs:
        return describe_advised(self.measures, self.t1_per_death, self.t2_per_death)

    @property
    def whole_advice(self) -> str:
        """The text with the measures, for where the advice is quoted. The conditions may be the measures alone."""
        names = "; ".join(measure_names(self.measures))
        advised = gettext("The fire service advises these measures: %(measures)s.") % {"measures": names}
        return f"{self.advice} {advised}".strip() if names else self.advice


class StandardAdvice(models.Model):
    """What a region's fire service starts from for a type of source. It counts for nothing until somebody signs it."""

    region = models.ForeignKey(Region, models.CASCADE, related_name="standard_advice")
    source_type = models.CharField(max_length=40)
    scores = models.JSONField()  # For each scenario, it holds the answers of its scores.
    advice = models.TextField(blank=True)
    measures = models.JSONField(default=dict)
    t1_per_death = models.FloatField(null=True)
    t2_per_death = models.FloatField(null=True)
    name = models.CharField(max_length=120)  # This adviser kept it.
    time = models.DateTimeField(default=timezone.now)

    class Meta:
        ordering = ["region", "source_type"]
        constraints = [models.UniqueConstraint(fields=["region", "source_type"], name="one_standard_advice_per_type")]

    def __str__(self) -> str:
        return f"{SOURCE_TYPES[self.source_type].label} ({self.region})"

    def describe(self) -> LabelledPairs:
        kind = SOURCE_TYPES[self.source_type].orientation or Kind.ESTABLISHMENT
        scores = {name: _describe_answers(answers, self.region, kind) for name, answers in self.scores.items()}
        return [
            (gettext("Kept by"), f"{self.name}, {formats.date(self.time)}"),
            *flat_scores(grouped_scores(scores)),
            *describe_advised(self.measures, self.t1_per_death, self.t2_per_death),
            *([(gettext("Advice to the municipality"), self.advice)] if self.advice else []),
        ]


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
