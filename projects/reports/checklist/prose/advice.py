"""What the fire service found and advised."""

from collections import defaultdict
from dataclasses import replace

import shapely
from django.utils.translation import gettext as _

from projects.advice.models import Outcome, Signature, measure_names
from projects.advice.results import signed_by
from projects.advice.sign_off import SignOff
from projects.common.quantities import METRES
from projects.common.wording import joined
from projects.law.zones import ATTENTION_KINDS, AreaKind
from projects.regions.vocabulary import FACTORS
from projects.reports import stock_phrases
from projects.reports.checklist.prose.draft import Draft, closed, in_quotes
from projects.reports.project_data import ProjectData
from projects.sources.models import Source
from projects.studies.source_results import source_results
from projects.surroundings.screening_results import named

ALL_SCORES = "all"


def _sign_offs(data: ProjectData, sources: list[Source]) -> list[SignOff]:
    return [sign_off for sign_off in data.sign_offs if sign_off.source in sources]


def _outcome(name: str, outcome: Outcome | None) -> str:
    sentences = {
        None: _("The fire service has not signed an advice on %(source)s yet."),
        Outcome.NOT_STATED: _("The fire service has advised on %(source)s, without stating an outcome."),
        Outcome.NO_OBJECTION: _("As regards %(source)s, the fire service has no objection."),
        Outcome.CONDITIONS: _("As regards %(source)s, the fire service has no objection, on conditions."),
        Outcome.AGAINST: _("Because of %(source)s, the fire service advises against the decision."),
    }
    return sentences[outcome] % {"source": name}


def outcome(data: ProjectData, sources: list[Source]) -> Draft:
    sign_offs, sentences = _sign_offs(data, sources), []
    for sign_off in sign_offs:
        sentences.append(_outcome(sign_off.source.name, sign_off.outcome))
        sentences += [signed_by(sign_off)] if sign_off.is_signed else []
    is_signed = all(sign_off.is_signed and not sign_off.needs_new_advice for sign_off in sign_offs)
    return Draft(sentences, is_signed, "advice")


def measures_alone(sign_offs: list[SignOff]) -> list[str]:
    """An advice without words consists of its measures, and the response refers to them."""
    wordless = [row.signature for row in sign_offs if row.signature and not row.signature.advice.strip()]
    names = dict.fromkeys(name for signature in wordless for name in measure_names(signature.measures))
    text = _("The fire service advises these measures: %(measures)s.")
    return [text % {"measures": in_quotes(names)}] if names else []


def quoted(data: ProjectData, sources: list[Source], wanted: Outcome) -> Draft:
    matching = [sign_off for sign_off in data.sign_offs if sign_off.outcome == wanted]
    advice = [(sign_off.source.name, sign_off.signature.advice) for sign_off in matching if sign_off.signature]
    advice += [(source.name, source.advice) for source in data.deleted_sources if source.outcome == wanted]
    sentences = []
    for name, text in advice:
        sentences.append(_outcome(name, wanted))
        sentences += [_("It writes: “%(advice)s”") % {"advice": closed(text)}] if text else []
    return Draft([*sentences, *measures_alone(matching)])


def conditions(data: ProjectData, sources: list[Source]) -> Draft:
    """An advised measure is one of the conditions, so “all of them” cannot stand beside one that is left."""
    answer = data.answers.get("conditions")
    takes_all = bool(answer and str(stock_phrases.ALL_CONDITIONS) in stock_phrases.translated(answer.text))
    left = [measure.name for measure in data.measures_to_answer if measure.is_advised and not measure.is_taken]
    exception = _("It makes an exception for the advice to take %(measures)s.") % {"measures": in_quotes(left)}
    return replace(quoted(data, sources, Outcome.CONDITIONS), binding=[exception] if takes_all and left else [])


def _class_and_reason(signature: Signature, scenario_type: str, factor: str) -> tuple[str, str]:
    """Give the class as it was worded at the signing, without its score."""
    pairs = signature.scores_in_words(scenario_type)
    # A label may be worded otherwise by now, but it still ends with the factor's symbol.
    symbol = FACTORS[factor].symbol
    wording = next((text for label, text in pairs if label.endswith(f"({symbol})")), "")
    reason = next((text for label, text in pairs if label.endswith(f" {symbol}")), "")
    return wording.split(" – ", 1)[-1], reason


def _finding(signature: Signature, scenario_type: str, factor: str) -> str:
    """A reason that holds for all four scores is left out of each, and given once under `ALL_SCORES`."""
    reasons = {_class_and_reason(signature, scenario_type, name)[1] for name in FACTORS}
    shared = reasons.pop() if len(reasons) == 1 else ""
    texts = [shared] if factor == ALL_SCORES else _class_and_reason(signature, scenario_type, factor)
    return " ".join(dict.fromkeys(closed(text) for text in (texts[:1] if shared else texts) if text))


def scores(data: ProjectData, sources: list[Source], factors: list[str]) -> Draft:
    """Scenarios with the same finding share a sentence."""
    texts = {
        "b": _("On how fast help arrives after %(accident)s, the fire service finds: “%(finding)s”"),
        "ic": _("On its capacity to fight %(accident)s, the fire service finds: “%(finding)s”"),
        "z": _("On whether people can reach safety in %(accident)s, the fire service finds: “%(finding)s”"),
        "bc": _("On the care for those injured in %(accident)s, the fire service finds: “%(finding)s”"),
        ALL_SCORES: _("It explains all its findings on %(accident)s as follows: “%(finding)s”"),
    }
    sign_offs, sentences = _sign_offs(data, sources), []
    has_several = len(source_results(data.project)) > 1
    for sign_off in sign_offs:
        if not (sign_off.signature and sign_off.is_signed):
            sentences.append(_outcome(sign_off.source.name, None))
            continue
        for factor in factors:
            by_finding = defaultdict(list)
            for scenario in sign_off.scenario_types:
                by_finding[_finding(sign_off.signature, scenario, factor)].append(scenario.label)
            for finding, scenarios in by_finding.items():
                accident = _("an accident at %(source)s") if has_several else _("an accident")
                accident %= {"source": sign_off.source}
                accident += f" ({joined(scenarios)})" if len(by_finding) > 1 else ""
                sentences += [texts[factor] % {"accident": accident, "finding": finding}] if finding else []
    return Draft(sentences, is_complete=bool(sign_offs))


def _less_self_reliant(data: ProjectData, sources: list[Source]) -> list[str]:
    """Name the nearest that the plan adds, so that the fire service's class can be held against the map."""
    places = []
    for finding in data.screening.findings if data.screening else []:
        source = finding.hazard.source
        if not source or source not in sources or source.geometry is None:
            continue
        for kind in (*ATTENTION_KINDS, AreaKind.INFLUENCE):
            if (added := finding.new_objects.get(kind)) is not None and len(people := added.where(~added.self_reliant)):
                distances = shapely.distance(people.shapes, source.geometry)
                places.append((float(distances.min()), named(people.where([distances.argmin()])), source.name))
    if not places:
        return []
    metres, name, source_name = min(places)
    text = _("The plan itself brings less self-reliant people to %(distance)s from %(source)s, in “%(object)s”.")
    return [text % {"distance": METRES.write(round(metres)), "source": source_name, "object": name}]


def self_rescue(data: ProjectData, sources: list[Source]) -> Draft:
    return replace(scores(data, sources, ["z"]), binding=_less_self_reliant(data, sources))
