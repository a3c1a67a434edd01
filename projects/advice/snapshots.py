"""What a signature covers, as plain data.

Stored checksums are those of this layout. So a new key is left out while it is empty, or all signatures would lapse.
"""

from typing import Any

from django.utils.translation import gettext as _

from calculations.fn_curve import assess
from projects.advice.models import Review, choice_facts, routes_in_words
from projects.common import formats
from projects.common.facts import FactList, field_facts
from projects.dossiers.models import Situation
from projects.regions.vocabulary import FACTORS, ScenarioType
from projects.sources.charts import ratio_at
from projects.sources.models import SHAPES, Source, curve_from, points_in_words
from projects.studies.method import Applied
from projects.studies.methods import METHODS
from projects.surroundings import summary

Snapshot = dict[str, Any]
SIGNED_SITUATIONS = (Situation.Kind.BASELINE, Situation.Kind.PLAN)


def take(source: Source, review: Review, studies: list[Applied], without_curves: bool) -> Snapshot:
    region = source.project.region
    curves = {kind.value: source.signed_curve(kind) for kind in SIGNED_SITUATIONS}
    optional = {
        "studies": {each.method.key: signed for each in studies if (signed := each.signed()) is not None},
        "without_curves": without_curves,
        "shape": source.shape_checksum,
        "map": summary.signed(summary.summary_of(source.project), source.pk),
    }
    return {
        **{key: value for key, value in optional.items() if value},
        "municipality": source.project.municipality_id,
        "source": {name: value for name in Source.SIGNED_FIELDS if (value := getattr(source, name)) not in (None, "")},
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
            for scores in review.scores.all()
            if scores.scenario_type in review.scenario_types
        },
    }


def in_words(snapshot: Snapshot, municipalities: dict[str, str]) -> FactList:
    source = Source(**snapshot["source"])
    facts = [(_("Municipality"), municipalities[snapshot["municipality"]]), *field_facts(source, *Source.SIGNED_FIELDS)]
    for kind in SIGNED_SITUATIONS:
        if stored := snapshot["curves"].get(kind):
            figures = assess(source.kind, curve_from(**stored))
            points = f"{SHAPES[stored['shape']]}\n{points_in_words(stored['points'])}"
            name = {"situation": kind.label}
            facts += [
                (_("%(situation)s: largest ratio") % name, ratio_at(figures.max_ratio, figures.max_ratio_n)),
                (_("%(situation)s: FN curve") % name, points if stored["points"] else _("No group risk")),
            ]
    if "shape" in snapshot:
        facts.append((_("Shape on the map"), f"#{snapshot['shape']}"))
    facts += summary.signed_facts(snapshot.get("map", {}))
    if snapshot.get("without_curves"):
        facts.append((_("Assessed without an FN curve"), _("Yes")))
    for key, signed in snapshot.get("studies", {}).items():
        facts += [(f"{METHODS[key].name}, {label}", text) for label, text in METHODS[key].signed_facts(signed)]
    facts += choice_facts(snapshot["scenarios"], snapshot["special"])
    for name, scores in sorted(snapshot["scores"].items()):
        label = ScenarioType(name).label
        facts += [(f"{label}: {factor}", formats.exact(scores["values"][key])) for key, factor in FACTORS.items()]
        facts.append((f"{label}: " + _("Access routes"), routes_in_words(scores["one_route"])))
    return facts
