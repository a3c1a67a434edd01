from dataclasses import asdict
from typing import Any

from django.db.models import prefetch_related_objects
from rest_framework.fields import BooleanField, CharField, ChoiceField, FloatField, IntegerField, ListField
from rest_framework.serializers import DateTimeField, Serializer

from grisk.api.fields import Boolean, Choice, Id, Integer, ListOf, Number, StrictSerializer, Text
from grisk.api.forms import validated
from grisk.api.pagination import page_of
from grisk.api.resources.projects import Change
from grisk.api.resources.verdicts import Verdict
from grisk.api.views import Data, ProjectView, operation, or_not_entered
from projects.advice import actions, forms, models, signing_page, snapshots, threshold_results
from projects.advice.assessment import SourceAssessment, assess_project
from projects.advice.sign_off import SignOff, sign_off_of, sign_offs
from projects.common.descriptions import in_this_language
from projects.dossiers.access import Role
from projects.measures.results import taken_words
from projects.regions.vocabulary import FACTORS, ScenarioType
from projects.steps.fire_service import measures_to_advise

CLASS_NAMES = {f"{factor}_class": factor for factor in FACTORS}
_CLASS_HELP = "The place of the class in the source's score classes, from 0. This is not its value."

_NOT_STATED = "not_stated"
_OUTCOMES = [(value or _NOT_STATED, label) for value, label in models.Outcome.choices]


_RATIO_HELP = "The %s casualties that the fire service expects for each death, if it says so."


class NamedMeasure(Serializer):
    key = CharField(help_text="In the catalogue.")
    name = CharField()


def _named(measures: models.MeasureWords) -> list[Data]:
    return [{"key": key, "name": in_this_language(words)} for key, words in measures.items()]


class Signature(StrictSerializer):
    signed_by = Text(source="name")
    email = Text("The signer's address. Release 0.1.0 stored none.")
    gave_self_role = Boolean("Whether the signer gave themselves the fire service's role.")
    signed_at = DateTimeField(source="time")
    outcome = Choice(_OUTCOMES)
    advice = Text()
    measures = NamedMeasure(many=True, help_text="Those that the fire service advises.")
    t1_per_death = Number(_RATIO_HELP % "T1", allow_null=True)
    t2_per_death = Number(_RATIO_HELP % "T2", allow_null=True)
    checksum = Text("Of what was signed.")

    def to_representation(self, instance: models.Signature) -> Data:
        shown = {"outcome": instance.outcome or _NOT_STATED, "measures": _named(instance.measures)}
        return super().to_representation(vars(instance) | shown)


class Advice(StrictSerializer):
    source_id = Id(read_only=True)
    state = Choice(models.State.choices, read_only=True)
    scenario_types = ListOf(Choice(ScenarioType.choices), "The governing scenarios.")
    special = ListOf(Choice(models.Special.choices), "Situations in which an MKBA is always advised.")
    note = Text("For the fire service.")
    measures = NamedMeasure(many=True, read_only=True, help_text="Those that the plan took when advice was asked.")
    reply = Text("Why the request was last sent back. Signing clears it.", read_only=True)
    missing_to_ask = ListOf(Text(), read_only=True)
    missing_to_sign = ListOf(Text(), read_only=True)
    signature = Signature(read_only=True, allow_null=True, help_text="Null unless the state is `signed`.")
    needs_new_advice = Boolean("The alternative that is chosen is worse than what was signed.", read_only=True)
    verdict = Verdict(read_only=True)
    changes_since_signing = Change(many=True, read_only=True)
    scores_imported = Boolean("They came with an import or a copy; nobody here has signed them.", read_only=True)

    def to_representation(self, instance: SignOff) -> Data:
        shown = vars(instance.review or models.Review(source=instance.source)) | {
            "state": instance.state,
            "measures": _named(instance.review.measures if instance.review else {}),
            "needs_new_advice": instance.needs_new_advice,
            "verdict": instance.result.verdict(),
            "missing_to_ask": instance.missing_to_ask(),
            "missing_to_sign": instance.missing_to_sign(),
            "signature": instance.signature if instance.is_signed else None,
            "changes_since_signing": instance.changes_since_signing(),
            "scores_imported": hasattr(instance.review, "unchecked_scores") and not instance.signature,
        }
        return super().to_representation(shown)


class ScoreClass(Serializer):
    index = IntegerField()
    value = FloatField(help_text="From 0 (worst) to 1 (best).")
    wording = CharField()


class ScoreClasses(Serializer):
    z = ScoreClass(many=True, help_text="Self-reliance.")
    b = ScoreClass(many=True, help_text="Controllability.")
    ic = ScoreClass(many=True, help_text="Intervention capacity.")
    bc = ScoreClass(many=True, help_text="Treatment capacity.")
    z_confirmed = BooleanField(help_text="Whether the region has confirmed the PR contours in the classes of Z.")


class ScoreValues(Serializer):
    z = FloatField()
    b = FloatField()
    ic = FloatField()
    bc = FloatField()


class Scores(StrictSerializer):
    scenario_type = Choice(ScenarioType.choices, read_only=True)
    z_class = Integer(_CLASS_HELP, source="z")
    b_class = Integer(_CLASS_HELP, source="b")
    ic_class = Integer(_CLASS_HELP, source="ic")
    bc_class = Integer(_CLASS_HELP, source="bc")
    one_route = Boolean("Whether only one access route leads to the site. B is then 0.")
    values = ScoreValues(read_only=True, help_text="Of the classes. They count only once they are signed.")

    class Meta:
        model = models.Scores
        columns = ("z_reason", "b_reason", "ic_reason", "bc_reason")

    def to_representation(self, instance: models.Scores) -> Data:
        region = self.context["view"].project.region
        values = {factor: region.values_of(factor)[getattr(instance, factor)] for factor in FACTORS}
        return super().to_representation(vars(instance) | {"values": values})


class Fact(Serializer):
    name = CharField()
    text = CharField()


class Signing(Serializer):
    covers = Fact(many=True, help_text="What a signature would cover, in words.")
    shown = ListField(
        child=CharField(), help_text="All that the signing page shows, as lines of text. The signature stores this too."
    )
    verdict = Verdict()
    scores = Scores(many=True)
    measures = NamedMeasure(many=True, help_text="Those that can be advised, the best first.")
    missing = ListField(child=CharField(), help_text="What stands in the way of signing.")
    seen = CharField(help_text="Stands for all this. Send it to sign.")


class Sign(StrictSerializer):
    seen = Text("From `signing`. If anything has changed since, nothing is signed.")
    advice = Text("To the municipality. It goes into the report under your name.", required=False)
    outcome = Choice(_OUTCOMES, help_text="Without one, the report says that it is not stated.", required=False)
    measures = ListOf(Text(), "Those that you advise, as keys from `signing`.", required=False)
    t1_per_death = Number(_RATIO_HELP % "T1", allow_null=True, required=False)
    t2_per_death = Number(_RATIO_HELP % "T2", allow_null=True, required=False)


class SendBack(StrictSerializer):
    reason = Text("What the planner must change or add.")


class Trial(Serializer):
    situation_id = IntegerField(source="curve.situation.pk")
    scenario_type = ChoiceField(ScenarioType.choices, source="scenario.type")
    proposed = BooleanField(help_text="These scores are the planner's, and nobody signed them.")
    values = ScoreValues(source="scenario")
    threshold_at_10 = FloatField(help_text="The threshold's F at N = 10.", source="result.threshold_at_10")
    max_ratio = FloatField(help_text="The largest F / threshold, from N = 10 on.", source="result.max_ratio")
    max_ratio_n = FloatField(help_text="The N at which it lies.", source="result.max_ratio_n", allow_null=True)
    line_exceeded = BooleanField(source="result.line_exceeded")
    group_size_exceeded = BooleanField(source="result.group_size_exceeded")
    mkba_advised = BooleanField(source="result.mkba_advised")


def _may_need_mkba(assessment: SourceAssessment) -> bool:
    """A program written for 0.1.0 does not know `tested`, and must not read a blocked test as a passed one."""
    return assessment.mkba_advised or assessment.sign_off.result.is_blocked()


class SourceThreshold(Serializer):
    source_id = IntegerField(source="sign_off.source.pk")
    mkba_advised = BooleanField(
        help_text="For the project situation or the alternative that is chosen, with the signed scores. "
        "It is also true while a caveat blocks the test."
    )
    tested = BooleanField(help_text="False without a curve or a verdict. That no MKBA is advised then means nothing.")
    verdict = Verdict(help_text="On the source's group risk.", source="sign_off.result.verdict")
    special = ListField(child=ChoiceField(models.Special.choices))
    trials = Trial(many=True, help_text="Each curve against each scenario. Empty if the source has no curves to test.")

    def to_representation(self, instance: SourceAssessment) -> Data:
        tests = [test for scenario in instance.scenarios for test in scenario.tests]
        computed = {"mkba_advised": _may_need_mkba(instance), "tested": bool(instance.scenarios), "trials": tests}
        return super().to_representation(vars(instance) | computed)


class Threshold(Serializer):
    mkba_advised = BooleanField()
    tested = BooleanField(help_text="Whether every source was tested. If not, that no MKBA is advised means nothing.")
    verdict = Verdict()
    sources = SourceThreshold(many=True)


class AdviceView(ProjectView):
    def check_access(self, writes: bool) -> None:
        super().check_access(writes)
        self.get_related(self.project.sources, "source")

    def sign_off(self) -> SignOff:
        """Read it afresh at each call, since an action may have changed it."""
        return sign_off_of(self.get_related(self.project.sources, "source"))


class AdviceList(ProjectView):
    @operation("list_advice", page_of(Advice))
    def get(self) -> Any:
        """List where the advice on each source stands."""
        advice = sign_offs(self.project)
        prefetch_related_objects([sign_off.review for sign_off in advice if sign_off.review], "unchecked_scores")
        return advice


class AdviceDetail(AdviceView):
    @operation("get_advice", Advice)
    def get(self) -> Any:
        """Read where the advice on a source stands."""
        return self.sign_off()

    @operation("change_advice", Advice)
    def patch(self, data: Data) -> Any:
        """Choose the scenarios (planner)."""
        sign_off = self.sign_off()
        form = forms.ScenariosForm(instance=sign_off.review or models.Review(source=sign_off.source))
        actions.save_scenarios(self.user, validated(form, data).instance)
        return self.sign_off()


class Ask(AdviceView):
    @operation("ask_advice", Advice)
    def post(self) -> Any:
        """Ask the fire service for advice (planner)."""
        actions.ask(self.user, self.sign_off().source, taken_words(self.project))
        return self.sign_off()


class ScoreClassesView(ProjectView):
    @operation("get_score_classes", ScoreClasses)
    def get(self) -> Any:
        """Read the region's classes, as worded for this source."""
        kind, region = self.get_related(self.project.sources, "source").kind, self.project.region
        classes = {factor: region.classes(factor, kind) for factor in FACTORS}
        return classes | {"z_confirmed": region.z_classes_confirmed}


def _scores(sign_off: SignOff) -> list[models.Scores]:
    return [scores for name in sign_off.scenario_types if (scores := sign_off.scores_for(name))]


class ScoresList(AdviceView):
    @operation("list_scores", page_of(Scores))
    def get(self) -> Any:
        """List the scores entered, signed or not."""
        return _scores(self.sign_off())


class ScoresDetail(AdviceView):
    write_role = Role.FIRE_SERVICE

    @operation("get_scores", Scores)
    def get(self) -> Any:
        """Read the scores of one scenario."""
        sign_off = self.sign_off()
        return or_not_entered(sign_off.scores_for(self.path_choice("scenario_type", sign_off.scenario_types)))

    @operation("change_scores", Scores)
    def patch(self, data: Data) -> Any:
        """Enter or change the scores of one scenario (fire service)."""
        sign_off = self.sign_off()
        name = self.path_choice("scenario_type", sign_off.scenario_types)
        assert sign_off.review
        scores = sign_off.scores_for(name) or models.Scores(review=sign_off.review, scenario_type=name)
        actions.save_scores(self.user, validated(forms.ScoresForm(instance=scores), data, CLASS_NAMES).instance)
        return scores


class SigningView(AdviceView):
    read_role = Role.FIRE_SERVICE

    @operation("get_signing", Signing)
    def get(self) -> Any:
        """Check what you are about to sign (fire service)."""
        sign_off = self.sign_off()
        or_not_entered(sign_off.review)
        municipality = sign_off.source.project.municipality
        covered = snapshots.in_words(sign_off.snapshot, {municipality.pk: municipality.name})
        return {
            "covers": [{"name": name, "text": text} for name, text in covered],
            "shown": signing_page.lines(signing_page.take(sign_off)),
            "verdict": sign_off.result.verdict(),
            "scores": _scores(sign_off),
            "measures": _named(measures_to_advise(sign_off)),
            "missing": sign_off.missing_to_sign(),
            "seen": actions.signing_token(sign_off),
        }


class SignView(AdviceView):
    write_role = Role.FIRE_SERVICE

    @operation("sign_advice", Advice, request=Sign)
    def post(self, data: Data) -> Any:
        """Sign the advice (fire service)."""
        sign_off, seen = self.sign_off(), data.pop("seen")
        form = forms.SignForm(None, measures_to_advise(sign_off))
        form.fields["outcome"].required = False
        outcome = data.get("outcome", "").replace(_NOT_STATED, "")
        validated(form, data | {"outcome": outcome, "checked": True})
        actions.sign(self.user, sign_off.source, seen, outcome=outcome, **asdict(form.advised()))
        return self.sign_off()


class SendBackView(AdviceView):
    write_role = Role.FIRE_SERVICE

    @operation("send_back_advice", Advice, request=SendBack)
    def post(self, data: Data) -> Any:
        """Send the request back (fire service)."""
        reason = validated(forms.SendBackForm(), data).cleaned_data["reason"]
        actions.send_back(self.user, self.sign_off().source, reason)
        return self.sign_off()


class Revise(AdviceView):
    write_role = Role.FIRE_SERVICE

    @operation("revise_advice", Advice)
    def post(self) -> Any:
        """Withdraw the signature, to revise the advice (fire service)."""
        actions.revise(self.user, self.sign_off().source)
        return self.sign_off()


class ThresholdView(ProjectView):
    @operation("get_threshold", Threshold)
    def get(self) -> Any:
        """Read whether an MKBA is advised. Closed until every source is signed."""
        assessments = assess_project(self.project)
        return {
            "mkba_advised": any(map(_may_need_mkba, assessments)),
            "tested": all(assessment.scenarios for assessment in assessments),
            "verdict": threshold_results.verdict(assessments),
            "sources": assessments,
        }
