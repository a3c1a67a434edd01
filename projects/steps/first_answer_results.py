"""The first answer in words: the zones, what the law asks, and roughly how high the risk is."""

from collections.abc import Iterator
from dataclasses import replace

from django.utils.translation import gettext as _

from projects.common import formats
from projects.common.blocks import Block, Bullets, Notice, Paragraph, Tone
from projects.common.quantities import METRES
from projects.common.verdicts import Caveat, Verdict
from projects.law import asks
from projects.law.zones import ATTENTION_KINDS, AreaKind, zones_in_words
from projects.sources.models import Source
from projects.sources.results import change_sentence, no_group_risk
from projects.steps.first_answer_sketch import PLAN, PLAN_SIDE_M, Sketch
from projects.studies.upper_bound import UpperBound
from projects.surroundings import route_caveats
from projects.surroundings.caveats import former_lpg_caveat


def source_in_words(source: Source) -> str:
    """Name a source that nobody has named yet, as it stands in the middle of a sentence."""
    label = str(source.source_type.label)
    kind = label if label[:2].isupper() else label[0].lower() + label[1:]
    if source.sections:
        return _("the %(kind)s %(name)s") % {"kind": kind, "name": source.sections[0].name}
    return _("the %(kind)s") % {"kind": kind}


def question(sketch: Sketch) -> str:
    shown = {"plan": sketch.part, "distance": METRES.write(sketch.distance), "source": source_in_words(sketch.source)}
    return _("%(plan)s, %(distance)s from %(source)s.") % shown


def _zone_caveats(sketch: Sketch) -> Iterator[Caveat]:
    source = sketch.source
    if unknown := sketch.facts.unknown:
        yield Caveat("zones", _("Nothing is known here of %(zones)s.") % {"zones": zones_in_words(unknown)})
    yield from route_caveats.estimated_zones(source, sketch.zones, ATTENTION_KINDS)
    if len(source.sections) > 1:
        yield Caveat("heaviest", _("These are the largest zones of the whole line. By your plan they may be smaller."))
    if source.source_type.has_lpg_fill_point:
        former = sketch.region.lpg_distances(source.details["lpg"]["throughput_m3"])[1]
        if sketch.distance < former.value:
            yield former_lpg_caveat(former, is_certain=True)


def _risk_caveats(source: Source) -> Iterator[Caveat]:
    if len(source.sections) > 1:
        text = _(
            "This figure holds for the heaviest segment of the whole line, with all of the plan on %(side)s by "
            "%(side)s m. A project takes the real place and outline, and can come out much lower, or higher."
        )
        yield Caveat("heaviest", text % {"side": PLAN_SIDE_M})
    yield from (caveat for caveat in route_caveats.of_sections(source) if caveat.kind != "heaviest")


def _risk(sketch: Sketch) -> Notice:
    if (risk := sketch.risk) is None:
        text = _("These facts are not enough to calculate with. In a project you can add what is lacking.")
        return Notice(text, "warning", _("The height of the risk is not known."))
    if isinstance(risk, UpperBound):
        text = _("A rupture that ignites takes about %(deaths)s lives.") % {"deaths": formats.deaths(risk.deaths)}
        return risk.finding(PLAN) if risk.settles else replace(risk.finding(PLAN), text=text)
    if risk.plan.max_ratio_n is None:
        return Notice(no_group_risk(PLAN))
    tone: Tone = "warning" if risk.plan.exceeds else "info"
    return Notice(_("That value is a yardstick, and no legal limit."), tone, change_sentence(risk.baseline, risk.plan))


def _assumptions(sketch: Sketch) -> str:
    shown = {"side": PLAN_SIDE_M, "density": formats.exact(sketch.density.value) if sketch.density else ""}
    if sketch.density:
        text = _("This rough estimate takes a plan of %(side)s by %(side)s m amid %(density)s residents per hectare.")
    else:
        text = _("This rough estimate takes a plan of %(side)s by %(side)s m, with nobody around it.")
    sentences = [text % shown]
    if sketch.source.source_type.has_lpg_fill_point:
        sentences.append(_("The station has the worst layout, and its reservoir lies near the fill point."))
    references = [zone.reference for zone in sketch.zones.values() if zone.reference]
    if sketch.source.model_input or not all(reference.confirmed for reference in references):
        sentences.append(_("Some distances and key figures are unconfirmed."))
    else:
        sentences.append(_("Some key figures may be unconfirmed."))
    return " ".join(sentences)


def blocks(sketch: Sketch) -> list[Block]:
    facts = sketch.facts
    touched = [kind for kind in facts.touched if kind != AreaKind.INFLUENCE]  # Only the old law has that zone.
    lies = asks.where_it_lies(touched, None, facts.touches_strip)
    of_zones = [replace(caveat, remedy="") for caveat in _zone_caveats(sketch)]
    return [
        Verdict.beside(asks.may_be_built(facts, lies or _("This holds for this risk source alone.")), of_zones),
        Bullets(asks.what_it_asks(facts)),
        Verdict.beside(_risk(sketch), _risk_caveats(sketch.source)),
        Paragraph(_assumptions(sketch), "small"),
    ]
