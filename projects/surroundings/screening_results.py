from collections.abc import Callable, Sequence

from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from projects.common import formats
from projects.common.blocks import Block, Heading, Notice, Paragraph, Row, Table, Tone
from projects.common.descriptions import yes_no
from projects.common.quantities import METRES
from projects.common.references import Reference
from projects.common.verdicts import Caveat, Verdict
from projects.common.wording import joined, source_name
from projects.dossiers.models import Project
from projects.law import asks, bkl, pr_limit
from projects.law.distances import LPG_CLASSES, LPG_DISTANCES_WARNING
from projects.law.exceptions import Ground
from projects.law.zones import ATTENTION_KINDS, AreaKind, zones_in_words
from projects.sources.models import Source
from projects.surroundings.population import People
from projects.surroundings.screening import Finding, Screening, short_justification
from projects.surroundings.uses import Use, Vulnerability

MAX_NAMED = 8


def _listed(first: list[str], count: int) -> str:
    rest = count - len(first)
    if first and first[-1].endswith("."):  # Whole sentences cannot be joined with “and”.
        return " ".join([*first, _("… and %(count)s more") % {"count": formats.exact(rest)}] if rest else first)
    more = ngettext("%(count)s other", "%(count)s others", rest) % {"count": formats.exact(rest)}
    return joined([*first, more] if rest else first)


def listed(names: list[str], most: int = 3) -> str:
    return _listed(names[:most], len(names))


def named(people: People) -> str:
    return _listed([people.title(index) for index in range(min(len(people), MAX_NAMED))], len(people))


def _calls_for_justification(screening: Screening, finding: Finding) -> bool:
    if screening.is_old_law:
        reach = finding.hazard.source.source_type.decree.reach_m if finding.hazard.source else None
        is_within_reach = reach is not None and finding.distance is not None and finding.distance <= reach
        return is_within_reach or finding.touches(AreaKind.INFLUENCE, AreaKind.PR_5, AreaKind.PR_6)
    return finding.touches(*ATTENTION_KINDS)


def _rests_on_an_estimate(screening: Screening, finding: Finding) -> bool:
    return any(zone.is_estimate and kind in screening.kinds for kind, zone in finding.hazard.zones.items())


def _are_spared(screening: Screening, findings: Sequence[Finding]) -> bool:
    """Tell whether article 5.15 holds for none of the sources in whose aandachtsgebied the plan lies or may lie."""
    regime = screening.project.regime
    near = [finding for finding in findings if finding.touches(*ATTENTION_KINDS) or finding.unknown_kinds(regime)]
    return bool(near) and all(finding.is_spared("5.15") for finding in near)


def facts_of(screening: Screening, findings: Sequence[Finding] | None = None) -> asks.Facts:
    """Give the facts of these findings together, or else of all."""
    findings, project = screening.findings if findings is None else findings, screening.project
    is_national = any(finding.has_national_fire_rules for finding in findings)
    zones = (finding.new_objects.get(kind) for finding in findings for kind in (AreaKind.FIRE, AreaKind.EXPLOSION))
    uses = {use for people in zones if people is not None for use in people.use}
    outdoor = {finding.position.annex_part.counts_outdoor_site for finding in findings if finding.touches_limit}
    return asks.Facts(
        touched={kind for finding in findings for kind in finding.touched if kind in screening.kinds},
        unknown={kind for finding in findings for kind in finding.unknown_kinds(project.regime)},
        is_old_law=screening.is_old_law,
        is_bopa=project.decision == Project.Decision.BOPA,
        is_for_source=project.decision == Project.Decision.PERMIT,
        is_within_old_reach=any(_calls_for_justification(screening, finding) for finding in findings),
        breaks_limit=any(len(finding.over_the_limit) for finding in findings),
        breaks_standard=any(len(finding.need_reasons) for finding in findings),
        touches_limit=any(finding.touches_limit for finding in findings),
        touches_strip=any(finding.touches_strip for finding in findings),
        breaks_strip=any(len(finding.barred_from_strip) for finding in findings),
        touches_risk_area=any(finding.touches_risk_area for finding in findings),
        breaks_risk_area=any(
            len(finding.barred_from_risk_area) or finding.position.breaks_risk_boundary for finding in findings
        ),
        has_objects=screening.has_new_objects,
        adds_inside=any(len(finding.under_group_risk) for finding in findings),
        is_exempt_inside=any(finding.has_new_objects(*ATTENTION_KINDS) for finding in findings),
        spares_sources=_are_spared(screening, findings),
        counts_outdoor_site=None if None in outdoor else True in outdoor,
        has_very_vulnerable=any(Vulnerability.VERY in list(finding.permitted.vulnerability) for finding in findings),
        must_designate=any(finding.needs_voorschriftengebied for finding in findings),
        is_national=is_national,
        is_all_national=is_national and not any(finding.has_own_fire_area for finding in findings),
        has_uncovered_uses=not uses.isdisjoint((Use.INDUSTRY, Use.OTHER)),
    )


def places(screening: Screening) -> list[str]:
    """Say for each source in which of its zones the plan lies."""
    sentences = []
    for finding in screening.findings:
        name, touched = finding.hazard.name, finding.touched.intersection(screening.kinds)
        if sentence := asks.where_it_lies(touched, name, finding.touches_strip):
            sentences.append(sentence)
        elif _calls_for_justification(screening, finding) and finding.distance is not None:
            shown = {"distance": METRES.write(round(finding.distance)), "source": name}
            sentences.append(_("The plan lies %(distance)s from %(source)s.") % shown)
    return sentences[:MAX_NAMED]


def _not_known(screening: Screening, findings: Sequence[Finding]) -> list[str]:
    sentences = []
    for finding in findings:
        if unknown := finding.unknown_kinds(screening.project.regime):
            text = ngettext(
                "It is not known how far %(zones)s of %(source)s reaches.",
                "It is not known how far %(zones)s of %(source)s reach.",
                len(unknown),
            )
            sentences.append(text % {"zones": zones_in_words(unknown), "source": finding.hazard.name})
    return sentences[:MAX_NAMED]


def of_loose_zones(screening: Screening) -> list[str]:
    """Zones that belong to no source have no caveats, so what they leave open is said in sentences."""
    return _not_known(screening, [finding for finding in screening.findings if not finding.hazard.source])


def exceptions(finding: Finding) -> list[str]:
    """Name each exception that is applied, with its article."""
    position, sentences = finding.position, []
    if position.is_free_waterway:
        text = _("No limit for the PR holds along %(source)s, an inland waterway (articles 5.7 and 5.11a of the Bkl).")
        sentences.append(text % {"source": finding.hazard.name})
        sentences.append(_("That this waterway is no sea route, where the limit does hold, is unconfirmed."))
    if stated := finding.source_ground:
        text = _("For %(source)s the municipality relies on this fact: “%(ground)s”.")
        sentences.append(text % {"source": finding.hazard.name, "ground": stated.label})
    if finding.is_spared("5.2"):
        sentences.append(_("Articles 5.2 and 5.15 of the Bkl therefore do not apply to that activity."))
    elif finding.is_spared("5.15"):
        sentences.append(_("Article 5.15 of the Bkl therefore does not apply to that activity."))
    if not position.risk_area.is_empty and not position.risk_area_holds:
        sentences.append(bkl.unfounded_risk_area())
    if position.has_limit_lifted:
        text = _("Inside the risicogebied no limit holds for the PR of %(source)s (article 5.16 of the Bkl).")
        sentences.append(text % {"source": finding.hazard.name})
    for ground in Ground:
        if len(people := position.people.where(position.has(ground))):
            text = ngettext(
                "For %(objects)s the municipality relies on this fact: “%(ground)s”.",
                "For each of %(objects)s the municipality relies on this fact: “%(ground)s”.",
                len(people),
            )
            sentences.append(text % {"objects": named(people), "ground": ground.label})
    return sentences


def unconfirmed_note(screening: Screening) -> str:
    """A page says this in a few words. A report lists the values in its annex."""
    sized, sentences = set(), []
    for hazard in (finding.hazard for finding in screening.findings):
        references = {kind: zone.reference for kind, zone in hazard.zones.items() if kind in screening.kinds}
        sizes = {kind: known.value for kind, known in references.items() if known and not known.confirmed}
        sized |= {kind for kind, size in sizes.items() if size}
        if absent := [kind for kind, size in sizes.items() if not size]:
            text = ngettext(
                "It is assumed, but unconfirmed, that %(zones)s does not exist for “%(source)s”.",
                "It is assumed, but unconfirmed, that %(zones)s do not exist for “%(source)s”.",
                len(absent),
            )
            sentences.append(text % {"zones": zones_in_words(absent), "source": hazard.name})
    if sized:
        sentences.insert(0, _("The size of %(zones)s is unconfirmed.") % {"zones": zones_in_words(sized)})
    return " ".join(sentences)


def finding_on_zones(screening: Screening) -> Notice:
    """Say whether the sources matter for the plan. It is shown only as a Verdict, with its caveats."""
    by_source, unsure = screening.findings, _not_known(screening, screening.findings)
    text = " ".join([*places(screening), *unsure])
    if any(len(finding.over_the_limit) or len(finding.barred_from_strip) for finding in by_source):
        return Notice(text, "warning", _("Yes: vulnerable objects lie too near a risk source."))
    if any(finding.is_barred for finding in by_source):
        return Notice(text, "warning", _("Yes: the rules of the risicogebied are not met."))
    if not screening.has_plan:
        text = _("Without the plan area or its buildings, the zones cannot be tested.")
        return Notice(text, "info", _("The plan is not on the map yet."))
    if any(_calls_for_justification(screening, finding) for finding in by_source):
        if _are_spared(screening, by_source):
            return Notice(text, "info", _("Yes, but article 5.15 of the Bkl spares the existing activity."))
        return Notice(text, "warning", _("Yes: the group risk must be taken into account."))
    if any(finding.touches(AreaKind.PR_5, AreaKind.PR_6) for finding in by_source):
        return Notice(text, "warning", _("Yes: the plan touches a PR 10⁻⁶ contour."))
    if any(finding.touches_strip for finding in by_source):
        return Notice(text, "warning", _("Yes: the plan touches the strip along a pipeline."))
    if unsure or not by_source:
        return Notice(" ".join(unsure) or _("There are no risk sources yet."), "info", _("That cannot be said yet."))
    text = _("This holds for the risk sources in this project.")
    estimated = [finding.hazard.name for finding in by_source if _rests_on_an_estimate(screening, finding)]
    if estimated:
        quoted = [source_name(name) for name in estimated]
        text += " " + _("The zones of %(sources)s are an estimate.") % {"sources": listed(quoted, MAX_NAMED)}
    title = _("No: the plan lies outside the zones that call for a justification.")
    return Notice(text, "info" if estimated else "good", title)


def _zones_table(screening: Screening, finding: Finding) -> Table:
    rows, unknown = [], finding.unknown_kinds(screening.project.regime)
    for kind in screening.kinds:
        if kind in unknown:
            rows.append(Row([str(kind.label), _("Not known"), formats.NOTHING]))
        elif zone := finding.hazard.zones.get(kind):
            if kind in finding.touched:
                answer = _("Yes")
            elif kind in finding.distances:
                answer = _("No, %(distance)s outside") % {"distance": METRES.write(int(finding.distances[kind]))}
            else:
                answer = _("There is none") if zone.geometry.is_empty else formats.NOTHING
            rows.append(Row([str(kind.label), answer, zone.how], "total" if kind in finding.touched else "body"))
    if strip := finding.hazard.strip:
        cells = [str(bkl.STRIP), yes_no(finding.touches_strip), strip.how]
        rows.append(Row(cells, "total" if finding.touches_strip else "body"))
    head = [_("Zone"), _("Touched?"), _("Based on")]
    return Table(_("The zones of %(source)s") % {"source": finding.hazard.name}, head, rows, numeric=False)


def _individual_risk(screening: Screening, finding: Finding) -> list[Block]:
    law = pr_limit.OLD_LAW if screening.is_old_law else pr_limit.OMGEVINGSWET
    groups: list[tuple[People, Tone, object]] = [
        (finding.over_the_limit, "warning", law.over_the_limit),
        (finding.need_reasons, "warning", law.need_reasons),
        (finding.already_inside, "info", _("These existing objects outside the plan also lie inside PR 10⁻⁶.")),
    ]
    blocks: list[Block] = [Notice(named(people), tone, str(title)) for people, tone, title in groups if len(people)]
    if finding.touches_limit and not len(finding.over_the_limit):
        blocks.append(Paragraph(str(law.plan_touches)))
    return blocks


def _in_the_strip(finding: Finding) -> list[Block]:
    if len(finding.barred_from_strip):
        title = _("These vulnerable objects lie in the strip along the pipeline.")
        return [Notice(named(finding.barred_from_strip), "warning", title), Paragraph(bkl.strip_rule())]
    return [Paragraph(bkl.strip_rule())] if finding.touches_strip else []


def _under_the_omgevingswet(screening: Screening, finding: Finding) -> list[Block]:
    facts = facts_of(screening, [finding])
    sentences = list(asks.of_the_outdoor_site(facts))
    sentences += [bkl.risk_area_rule()] if facts.touches_risk_area or facts.breaks_risk_area else []
    blocks: list[Block] = [Paragraph(text) for text in (*sentences, *exceptions(finding), *asks.of_the_areas(facts))]
    if finding.touches(*ATTENTION_KINDS):
        blocks += [*bkl.building_requirements(finding.touched), Paragraph(bkl.group_risk_note(), "small")]
    return blocks


def _under_the_old_law(screening: Screening, finding: Finding, caveats: Sequence[Caveat]) -> list[Block]:
    source = finding.hazard.source
    if not source or not _calls_for_justification(screening, finding):
        return []
    decree = source.source_type.decree
    if not source.source_type.has_rules:
        return [Paragraph(_("grisk holds no rules for this type of source."))]
    if not decree.short_cut:
        return [Notice(_("The Bevi has no short justification."), "info", _("A full justification is needed."))]
    titles = {
        True: _("The short justification suffices."),
        False: _("A full justification is needed."),
        None: _("The FN curves must show whether the short justification suffices."),
    }
    is_short = decree.is_beyond_reach(finding.distance) or short_justification(source, screening.situation)
    is_short = None if any(caveat.is_blocking for caveat in caveats) else is_short
    return [Verdict.beside(Notice(str(decree.short_cut.rule), "info", titles[is_short]), caveats if is_short else ())]


def references(screening: Screening) -> list[Reference]:
    pairs = (pair for finding in screening.findings for pair in finding.hazard.zones.items())
    zones = (zone for kind, zone in pairs if kind in screening.kinds)
    return list({zone.reference.key: zone.reference for zone in zones if zone.reference}.values())


def coating_warning(screening: Screening) -> list[str]:
    """Warn where a present LPG distance is used, and give the old one to go by."""
    lines = []
    for finding in screening.findings:
        source, zone = finding.hazard.source, finding.hazard.zones.get(AreaKind.PR_6)
        if not (source and zone and zone.reference and zone.reference.key.startswith("lpg_pr_")):
            continue
        old = screening.project.region.lpg_distances(LPG_CLASSES[source.standard])[1]
        text = _("For %(source)s, without a coating the distance was %(distance)s (%(origin)s).")
        lines.append(text % {"source": source, "distance": old.shown, "origin": old.source})
        if finding.from_centre is not None:
            is_within = finding.from_centre < old.value
            lines.append(_("The plan lies within it.") if is_within else _("The plan lies beyond it."))
    return [str(LPG_DISTANCES_WARNING), *lines] if lines else []


def findings(screening: Screening, caveats: Callable[[Source], Sequence[Caveat]], level: int = 2) -> list[Block]:
    """`caveats` gives those of a source's group risk, on which the short justification rests."""
    blocks: list[Block] = []
    shown = [
        finding
        for finding in screening.findings
        if finding.hazard.source
        or finding.touches(*screening.kinds)
        or finding.unknown_kinds(screening.project.regime)
        or len(finding.over_the_limit)
        or len(finding.need_reasons)
    ]
    for finding in shown:
        blocks.append(Heading(finding.hazard.name, level))
        if finding.hazard.source and finding.hazard.source.geometry is None:
            blocks.append(Notice(_("This source is not on the map, so its distances cannot be tested."), "warning"))
        blocks += [_zones_table(screening, finding), *_individual_risk(screening, finding)]
        if screening.is_old_law:
            source = finding.hazard.source
            blocks += _under_the_old_law(screening, finding, caveats(source) if source else ())
        else:
            blocks += [*_in_the_strip(finding), *_under_the_omgevingswet(screening, finding)]
    if rest := len(screening.findings) - len(shown):
        text = ngettext(
            "The map holds %(count)s other source, whose zones the plan does not touch.",
            "The map holds %(count)s other sources, whose zones the plan does not touch.",
            rest,
        )
        blocks.append(Paragraph(text % {"count": rest}))
    if warning := coating_warning(screening):
        blocks.append(Notice(" ".join(warning), "warning"))
    return blocks
