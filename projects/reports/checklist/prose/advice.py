"""What the fire service found and advised."""

from collections import defaultdict

from django.utils.translation import gettext as _

from projects.advice.models import Outcome, Signature
from projects.advice.results import signed_by
from projects.advice.sign_off import SignOff
from projects.regions.vocabulary import FACTORS
from projects.reports.checklist.prose.draft import Draft, closed, joined
from projects.reports.project_data import ProjectData
from projects.sources.models import Source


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


def quoted(data: ProjectData, sources: list[Source], wanted: Outcome) -> Draft:
    matching = [sign_off for sign_off in data.sign_offs if sign_off.outcome == wanted]
    advice = [(sign_off.source.name, sign_off.signature.advice) for sign_off in matching if sign_off.signature]
    advice += [(source.name, source.advice) for source in data.deleted_sources if source.outcome == wanted]
    sentences = []
    for name, text in advice:
        sentences.append(_outcome(name, wanted))
        sentences += [_("It writes: “%(advice)s”") % {"advice": closed(text)}] if text else []
    return Draft(sentences)


def _finding(signature: Signature, scenario_type: str, factor: str) -> str:
    """Give the class as it was worded at the signing, without its score, and then the reason."""
    pairs = signature.scores_in_words(scenario_type)
    # A label may be worded otherwise by now, but it still ends with the factor's symbol.
    symbol = FACTORS[factor].symbol
    wording = next((text for label, text in pairs if label.endswith(f"({symbol})")), "")
    reason = next((text for label, text in pairs if label.endswith(f" {symbol}")), "")
    return " ".join(dict.fromkeys(closed(text) for text in (wording.split(" – ", 1)[-1], reason) if text))


def scores(data: ProjectData, sources: list[Source], factors: list[str]) -> Draft:
    """Scenarios with the same finding share a sentence."""
    texts = {
        "b": _("On how fast help arrives after %(accident)s, the fire service finds: “%(finding)s”"),
        "ic": _("On its capacity to fight %(accident)s, the fire service finds: “%(finding)s”"),
        "z": _("On whether people can reach safety in %(accident)s, the fire service finds: “%(finding)s”"),
        "bc": _("On the care for those injured in %(accident)s, the fire service finds: “%(finding)s”"),
    }
    sign_offs, sentences = _sign_offs(data, sources), []
    for sign_off in sign_offs:
        if not (sign_off.signature and sign_off.is_signed):
            sentences.append(_outcome(sign_off.source.name, None))
            continue
        for factor in factors:
            by_finding = defaultdict(list)
            for scenario in sign_off.scenario_types:
                by_finding[_finding(sign_off.signature, scenario, factor)].append(scenario.label)
            for finding, scenarios in by_finding.items():
                accident = _("an accident at %(source)s") % {"source": sign_off.source}
                accident += f" ({joined(scenarios)})" if len(by_finding) > 1 else ""
                sentences.append(texts[factor] % {"accident": accident, "finding": finding})
    return Draft(sentences, is_complete=bool(sign_offs))
