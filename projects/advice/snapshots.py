"""What a signature covers, as plain data. The signature is valid while this data stays the same.

Stored checksums are those of these layouts. So a new key is left out while it is empty, or all signatures would lapse.
A signature of release 0.1.0 is compared in layout 1, which holds only what that release covered.
"""

import json
from typing import Any

from django.utils.translation import gettext as _

from calculations.fn_curve import assess
from projects.advice.models import Review, describe_choice, describe_taken, routes_in_words
from projects.common import formats
from projects.common.descriptions import Change, LabelledPairs, changes, checksum, describe_fields
from projects.dossiers.models import Project, Situation
from projects.regions.vocabulary import FACTORS, ScenarioType
from projects.sources import details
from projects.sources.charts import ratio_at
from projects.sources.models import SHAPES, Source, curve_from, points_in_words
from projects.studies.methods import METHODS
from projects.studies.source_results import SourceResult
from projects.surroundings import summary

Snapshot = dict[str, Any]
LAYOUT = 2
SIGNED_SITUATIONS = (Situation.Kind.BASELINE, Situation.Kind.PLAN)
_OF_THE_SOURCE = (*Source.SIGNED_FIELDS, "exception")


def layout_of(snapshot: Snapshot) -> int:
    return int(snapshot.get("layout", 1))


def _since_layout_2(result: SourceResult, review: Review) -> Snapshot:
    project, studies = result.source.project, [study for study in result.studies if study.method.is_signed_for]
    return {
        "layout": 2,
        "decision": project.decision,
        "regime": project.regime,
        "note": review.note,
        "no_curve_reason": result.source.no_curve_reason,
        "inputs": {study.method.key: checksum(study.data.signed_input())[:12] for study in studies},
        **result.project_map.fingerprints,
    }


def take(result: SourceResult, review: Review, layout: int = LAYOUT) -> Snapshot:
    source, region = result.source, result.source.project.region
    curves = {kind.value: source.signed_curve(kind) for kind in SIGNED_SITUATIONS}
    optional = {
        "studies": {study.method.key: signed for study in result.studies if (signed := study.signed()) is not None},
        "without_curves": result.goes_without_curves,
        "shape": source.shape_checksum,
        "details": json.loads(json.dumps(source.details), parse_int=float),  # A checksum tells 36 from 36.0.
        "map": summary.signed(summary.summary_of(source.project), source.pk),
        "measures": review.measures,  # They are those of the request, so taking one later voids nothing.
        # A statement must be signed, so one that is made later voids a signature of any layout.
        "statements": {statement.caveat: statement.reason for statement in source.statements.all()},
        **(_since_layout_2(result, review) if layout >= 2 else {}),
    }
    return {
        **{key: value for key, value in optional.items() if value},
        "municipality": source.project.municipality_id,
        "source": {name: value for name in _OF_THE_SOURCE if (value := getattr(source, name)) not in (None, "")},
        "curves": {
            kind: {"shape": curve.shape.value, "points": [list(point) for point in curve.points]}
            for kind, curve in curves.items()
            if curve
        },
        "scenarios": review.scenario_types,
        "special": review.special,
        "scores": {
            scores.scenario_type: {
                "classes": {key: getattr(scores, key) for key in FACTORS},
                "values": {key: region.values_of(key)[getattr(scores, key)] for key in FACTORS},
                "one_route": scores.one_route,
            }
            for scores in (review.scores.all() if review.pk else ())
            if scores.scenario_type in review.scenario_types
        },
    }


def _layout_2_in_words(snapshot: Snapshot) -> LabelledPairs:
    fingerprints = {
        _("Plan area"): snapshot.get("plan_areas"),
        _("Risicogebied externe veiligheid"): snapshot.get("risk_areas"),
        _("Area of which the whole population is loaded"): snapshot.get("coverage"),
        _("Incomplete downloads"): snapshot.get("downloads"),
    }
    for key, fingerprint in snapshot.get("inputs", {}).items():
        fingerprints[_("%(method)s, input") % {"method": METHODS[key].name}] = fingerprint
    return [
        *describe_fields(Project(decision=snapshot["decision"], regime=snapshot["regime"]), "decision", "regime"),
        *describe_fields(Review(note=snapshot.get("note", "")), "note"),
        *describe_fields(Source(no_curve_reason=snapshot.get("no_curve_reason", "")), "no_curve_reason"),
        *((label, f"#{fingerprint}") for label, fingerprint in fingerprints.items() if fingerprint),
    ]


def in_words(snapshot: Snapshot, municipalities: dict[str, str]) -> LabelledPairs:
    source = Source(**snapshot["source"])
    pairs = [
        (_("Municipality"), municipalities[snapshot["municipality"]]),
        *describe_fields(source, *_OF_THE_SOURCE),
        *details.describe(source.type, snapshot.get("details", {})),
    ]
    for kind in SIGNED_SITUATIONS:
        if stored := snapshot["curves"].get(kind):
            figures = assess(source.kind, curve_from(**stored))
            points = f"{SHAPES[stored['shape']]}\n{points_in_words(stored['points'], rounded=True)}"
            name = {"situation": kind.label}
            pairs += [
                (_("%(situation)s: largest ratio") % name, ratio_at(figures.max_ratio, figures.max_ratio_n)),
                (_("%(situation)s: FN curve") % name, points if stored["points"] else _("No group risk")),
            ]
    if "shape" in snapshot:
        pairs.append((_("Shape on the map"), f"#{snapshot['shape']}"))
    pairs += summary.describe_signed(snapshot.get("map", {}))
    if snapshot.get("without_curves"):
        pairs.append((_("Assessed without an FN curve"), _("Yes")))
    for key, signed in snapshot.get("studies", {}).items():
        pairs += [(f"{METHODS[key].name}, {label}", text) for label, text in METHODS[key].describe_signed(signed)]
    if layout_of(snapshot) >= 2:
        pairs += _layout_2_in_words(snapshot)
    if statements := snapshot.get("statements"):
        pairs.append(
            (_("Reasons for the planner's statements"), "\n".join(statements[key] for key in sorted(statements)))
        )
    pairs += describe_choice(snapshot["scenarios"], snapshot["special"])
    pairs += describe_taken(snapshot.get("measures", {}))
    for name, scores in sorted(snapshot["scores"].items()):
        label = ScenarioType(name).label
        pairs += [(f"{label}: {factor}", formats.exact(scores["values"][key])) for key, factor in FACTORS.items()]
        pairs.append((f"{label}: " + _("Access routes"), routes_in_words(scores["one_route"])))
    return pairs


def _unrounded(snapshot: Snapshot) -> dict[str, Any]:
    """Give the figures that `in_words` rounds, under the start of the labels that show them."""
    figures = {str(METHODS[key].name): signed for key, signed in snapshot.get("studies", {}).items()}
    for kind in SIGNED_SITUATIONS:
        name = {"situation": kind.label}
        figures[_("%(situation)s: FN curve") % name] = snapshot["curves"].get(kind)
        figures[_("%(situation)s: population") % name] = snapshot.get("map", {}).get(kind)
    return figures


def changes_between(then: Snapshot, now: Snapshot, municipalities: dict[str, str]) -> list[Change]:
    """A change that the rounding hides voids the signature too, so it is listed in words."""
    listed = changes(in_words(then, municipalities), in_words(now, municipalities))
    before = _unrounded(then)
    return listed + [
        Change(label, "", _("Changed by less than the rounded figures show"))
        for label, figures in _unrounded(now).items()
        if figures != before.get(label) and not any(change.label.startswith(label) for change in listed)
    ]
