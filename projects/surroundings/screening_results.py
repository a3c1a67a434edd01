from collections.abc import Callable, Sequence

from django.utils.translation import gettext as _

from projects.common import formats
from projects.common.blocks import Block, Heading, Notice, Paragraph, Row, Table, Tone
from projects.common.descriptions import yes_no
from projects.common.quantities import METRES
from projects.common.references import Reference
from projects.common.verdicts import Caveat, Verdict
from projects.law import bkl, pr_limit
from projects.law.distances import LPG_CLASSES, LPG_DISTANCES_WARNING
from projects.law.zones import ATTENTION_KINDS, AreaKind
from projects.sources.models import Source
from projects.surroundings.population import People
from projects.surroundings.screening import Finding, Screening, short_justification

MAX_NAMED = 8


def _listed(first: list[str], count: int) -> str:
    more = " " + _("… and %(count)s more") % {"count": formats.exact(count - len(first))}
    return "; ".join(first) + (more if count > len(first) else "")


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


def finding_on_zones(screening: Screening) -> Notice:
    """Say whether the sources matter for the plan. It is shown only as a Verdict, with its caveats."""
    by_source, regime = screening.findings, screening.project.regime

    def names(chosen: list[Finding]) -> dict[str, str]:
        return {"sources": _listed([finding.hazard.name for finding in chosen[:MAX_NAMED]], len(chosen))}

    gaps = [finding for finding in by_source if finding.unknown_kinds(regime)]
    unsure = _("Not every zone is known for: %(sources)s.") % names(gaps) if gaps else ""
    if over := [finding for finding in by_source if len(finding.over_the_limit) or len(finding.barred_from_strip)]:
        text = _("That concerns: %(sources)s. Move them, or take measures at the source.") % names(over)
        return Notice(text, "warning", _("Yes: vulnerable objects lie too near a risk source."))
    if not screening.has_plan:
        text = _("Draw the plan area, or the buildings that the plan adds.")
        return Notice(text, "info", _("The plan is not on the map yet."))
    if inside := [finding for finding in by_source if _calls_for_justification(screening, finding)]:
        text = _("The plan lies in the zones of: %(sources)s.") % names(inside)
        return Notice(f"{text} {unsure}".strip(), "warning", _("Yes: the group risk must be taken into account."))
    if near := [finding for finding in by_source if finding.touches(AreaKind.PR_5, AreaKind.PR_6)]:
        text = _("The plan lies in the zones of: %(sources)s.") % names(near)
        return Notice(f"{text} {unsure}".strip(), "warning", _("Yes: the plan touches a PR 10⁻⁶ contour."))
    if beside := [finding for finding in by_source if finding.touches_strip]:
        text = _("The plan lies in the zones of: %(sources)s.") % names(beside)
        return Notice(f"{text} {unsure}".strip(), "warning", _("Yes: the plan touches the strip along a pipeline."))
    if gaps or not by_source:
        return Notice(unsure or _("There are no risk sources yet."), "info", _("That cannot be said yet."))
    text = _("This holds for the risk sources in this project. Check that none is missing.")
    estimated = [finding for finding in by_source if _rests_on_an_estimate(screening, finding)]
    if estimated:
        text += " " + _("The zones are an estimate for: %(sources)s.") % names(estimated)
    title = _("No: the plan lies outside the zones that call for a justification.")
    return Notice(text, "info" if estimated else "good", title)


def _zones_table(screening: Screening, finding: Finding) -> Table:
    rows, unknown = [], finding.unknown_kinds(screening.project.regime)
    how = _("Enter its distance with the source, or 0 if there is none; or draw or import it")
    for kind in screening.kinds:
        if kind in unknown:
            rows.append(Row([str(kind.label), _("Not known"), how]))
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
    if finding.touches(AreaKind.PR_5, AreaKind.PR_6) and not len(finding.over_the_limit):
        blocks.append(Paragraph(str(law.plan_touches)))
    return blocks


def _in_the_strip(finding: Finding) -> list[Block]:
    if len(finding.barred_from_strip):
        title = _("These vulnerable objects lie in the strip along the pipeline.")
        return [Notice(named(finding.barred_from_strip), "warning", title), Paragraph(bkl.strip_rule())]
    return [Paragraph(bkl.strip_rule())] if finding.touches_strip else []


def _under_the_omgevingswet(screening: Screening, finding: Finding) -> list[Block]:
    if not finding.touches(*ATTENTION_KINDS):
        return []
    has_unknown_areas = not set(finding.unknown_kinds(screening.project.regime)).isdisjoint(ATTENTION_KINDS)
    return [
        *bkl.group_risk(finding.has_new_objects(*ATTENTION_KINDS), has_unknown_areas, screening.has_new_objects),
        *bkl.voorschriftengebied(finding.touched, finding.needs_voorschriftengebied, finding.has_national_fire_rules),
    ]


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
        text = _("%(source)s: without a coating the distance was %(distance)s (%(origin)s).")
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
        text = _("Other sources on the map, whose zones the plan does not touch: %(count)s.")
        blocks.append(Paragraph(text % {"count": rest}))
    if warning := coating_warning(screening):
        blocks.append(Notice(" ".join(warning), "warning"))
    return blocks
