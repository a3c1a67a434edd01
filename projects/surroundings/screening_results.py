"""What the law asks of this plan, in words."""

from collections.abc import Callable, Sequence

from django.utils.translation import gettext as _

from projects.common import formats
from projects.common.blocks import Block, Bullets, Heading, Notice, Paragraph, Row, Table
from projects.common.quantities import METRES
from projects.common.verdicts import Caveat, Verdict
from projects.regions.references import LPG_DISTANCES_WARNING, Reference
from projects.sources.models import Source
from projects.surroundings.kinds import ATTENTION_KINDS, AreaKind
from projects.surroundings.population import People
from projects.surroundings.screening import BEVT_REACH, Finding, Screening, short_justification

MAX_NAMED = 8


def _listed(first: list[str], count: int) -> str:
    more = " " + _("… and %(count)s more") % {"count": formats.exact(count - len(first))}
    return "; ".join(first) + (more if count > len(first) else "")


def listed(names: list[str], most: int = 3) -> str:
    return _listed(names[:most], len(names))


def named(people: People) -> str:
    return _listed([people.title(index) for index in range(min(len(people), MAX_NAMED))], len(people))


def _is_near_route(finding: Finding) -> bool:
    source = finding.hazard.source
    is_road = bool(source and source.type in (Source.Type.RAIL, Source.Type.ROAD, Source.Type.WATER))
    return is_road and finding.distance is not None and finding.distance <= BEVT_REACH


def _calls_for_justification(screening: Screening, finding: Finding) -> bool:
    if screening.is_old_law:
        return finding.touches(AreaKind.INFLUENCE, AreaKind.PR_5, AreaKind.PR_6) or _is_near_route(finding)
    return finding.touches(*ATTENTION_KINDS)


def finding_on_zones(screening: Screening) -> Notice:
    """Whether the sources matter for the plan. It is shown only as a Verdict, with its caveats."""
    found, regime = screening.findings, screening.project.regime

    def names(chosen: list[Finding]) -> dict[str, str]:
        return {"sources": _listed([each.hazard.name for each in chosen[:MAX_NAMED]], len(chosen))}

    gaps = [each for each in found if each.unknown_kinds(regime)]
    unsure = _("Not every zone is known for: %(sources)s.") % names(gaps) if gaps else ""
    if over := [each for each in found if len(each.over_the_limit)]:
        text = _("That concerns: %(sources)s. Move them, or take measures at the source.") % names(over)
        return Notice(text, "warning", _("Yes: vulnerable objects lie too near a risk source."))
    if not screening.has_plan:
        return Notice(
            _("Draw the plan area, or the buildings that the plan adds."), "info", _("The plan is not on the map yet.")
        )
    if inside := [each for each in found if _calls_for_justification(screening, each)]:
        text = _("The plan lies in the zones of: %(sources)s.") % names(inside)
        return Notice(f"{text} {unsure}".strip(), "warning", _("Yes: the group risk must be taken into account."))
    if near := [each for each in found if each.touches(AreaKind.PR_5, AreaKind.PR_6)]:
        text = _("The plan lies in the zones of: %(sources)s.") % names(near)
        return Notice(f"{text} {unsure}".strip(), "warning", _("Yes: the plan touches a PR 10⁻⁶ contour."))
    if gaps or not found:
        return Notice(unsure or _("There are no risk sources yet."), "info", _("That cannot be said yet."))
    text = _("This holds for the risk sources in this project. Check that none is missing.")
    return Notice(text, "good", _("No: the plan lies outside the zones that call for a justification."))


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
    head = [_("Zone"), _("Touched?"), _("Based on")]
    return Table(_("The zones of %(source)s") % {"source": finding.hazard.name}, head, rows, numeric=False)


def _individual_risk(screening: Screening, finding: Finding) -> list[Block]:
    if screening.is_old_law:
        over = _("Vulnerable objects lie inside PR 10⁻⁶. Test them against the old law's limit.")
        reasons = _("Objects of limited vulnerability lie inside PR 10⁻⁶. Test them against the old law.")
    else:
        over = _("These objects break the limit of article 5.7 of the Bkl.")
        reasons = _("These objects need reasons: for them PR 10⁻⁶ is a standard value (article 5.11 of the Bkl).")
    outside = _("These existing objects outside the plan also lie inside PR 10⁻⁶.")
    groups = ((finding.over_the_limit, over), (finding.need_reasons, reasons), (finding.already_inside, outside))
    blocks: list[Block] = [
        Notice(named(x), "info" if title == outside else "warning", title) for x, title in groups if len(x)
    ]
    if finding.touches(AreaKind.PR_5, AreaKind.PR_6) and not len(finding.over_the_limit):
        if screening.is_old_law:
            text = _("The plan touches PR 10⁻⁶. Test what it permits there against the old law's limit.")
        else:
            text = _(
                "The plan touches PR 10⁻⁶. What it permits there counts even if it is not built, so it must rule out "
                "vulnerable buildings and sites inside the contour."
            )
        blocks.append(Paragraph(text))
    return blocks


def _voorschriftengebied(finding: Finding) -> list[Block]:
    asks = {
        AreaKind.FIRE: _(
            "In the fire area a building then needs a shell that resists fire for 60 minutes, a facade and roof of "
            "class A2, escape exits away from the source, and a structure that resists fire."
        ),
        AreaKind.EXPLOSION: _("In the explosion area a building then needs glazing that throws no shards."),
    }
    if not (lines := [text for kind, text in asks.items() if kind in finding.touched]):
        return []
    if finding.needs_voorschriftengebied:
        text = _(
            "A voorschriftengebied must be designated where the plan permits a very vulnerable building (article 5.14 "
            "of the Bkl). Elsewhere the municipality may leave it out or make it smaller."
        )
    else:
        text = _(
            "The area is designated as a voorschriftengebied, unless the municipality leaves it out or makes it "
            "smaller. It may, as long as the plan permits no very vulnerable building there (article 5.14 of the Bkl)."
        )
    source = _("These requirements are in articles 4.90 to 4.96 of the Besluit bouwwerken leefomgeving.")
    return [Paragraph(text), Bullets(lines), Paragraph(source, "small")]


def _under_the_omgevingswet(screening: Screening, finding: Finding) -> list[Block]:
    if not finding.touches(*ATTENTION_KINDS):
        return []
    if finding.has_new_objects(*ATTENTION_KINDS):
        title = _("Article 5.15 of the Bkl: route b.")
        text = _(
            "The plan permits buildings or sites in an aandachtsgebied. It must secure measures that protect the "
            "people there, or limit their number or the time that they are present."
        )
    elif set(finding.unknown_kinds(screening.project.regime)).intersection(ATTENTION_KINDS):
        title = _("Article 5.15 of the Bkl: the route is still open.")
        text = _("Not every aandachtsgebied of this source is known, so route a cannot be shown to hold.")
    elif screening.has_new_objects:
        title = _("Article 5.15 of the Bkl: route a.")
        text = _(
            "None of the new objects lies in an aandachtsgebied of this source. The plan must see to it that none is "
            "permitted there."
        )
    else:
        title = _("Article 5.15 of the Bkl: the route is still open.")
        text = _(
            "Route a holds if the plan permits no buildings or sites in the area, and else route b. Draw them to see."
        )
    law = _(
        "The article asks the plan to take account of the yearly chance that ten or more people die. It does not "
        "apply to what was already lawfully permitted (5.15a). It holds no duty to calculate an FN curve, though a "
        "municipality or province may ask for one."
    )
    return [Notice(text, "info", title), Paragraph(law, "small"), *_voorschriftengebied(finding)]


def _under_the_old_law(screening: Screening, finding: Finding, caveats: Sequence[Caveat]) -> list[Block]:
    source = finding.hazard.source
    if not source or not _calls_for_justification(screening, finding):
        return []
    if source.type == Source.Type.OTHER:
        return [Paragraph(_("grisk holds no rules for this type of source."))]
    if source.type not in Source.ROUTES:
        return [Notice(_("The Bevi has no short justification."), "info", _("A full justification is needed."))]
    if source.type == Source.Type.PIPELINE:
        rule = _(
            "Article 12 of the Bevb drops items c to e at or below 0.1 times the orientation value, or where the risk "
            "rises by less than a tenth and does not exceed that value."
        )
    else:
        rule = _(
            "Article 8 of the Bevt holds within 200 m of the route. It may be skipped, with reasons, at or below 0.1 "
            "times the orientation value, or where the risk rises by at most a tenth and does not exceed that value. "
            "Articles 7 and 9 still apply."
        )
    is_far = source.type != Source.Type.PIPELINE and finding.distance is not None and not _is_near_route(finding)
    titles = {
        True: _("The short justification suffices."),
        False: _("A full justification is needed."),
        None: _("The FN curves must show whether the short justification suffices."),
    }
    is_blocked = any(caveat.is_blocking for caveat in caveats)
    is_short = None if is_blocked else is_far or short_justification(source, screening.situation)
    return [Verdict.beside(Notice(rule, "info", titles[is_short]), caveats if is_short else ())]


def references(screening: Screening) -> list[Reference]:
    zones = (zone for each in screening.findings for kind, zone in each.hazard.zones.items() if kind in screening.kinds)
    return list({zone.reference.key: zone.reference for zone in zones if zone.reference}.values())


def coating_warning(screening: Screening) -> list[str]:
    """Where a present LPG distance is used, with the old one to go by."""
    lines = []
    for finding in screening.findings:
        source, zone = finding.hazard.source, finding.hazard.zones.get(AreaKind.PR_6)
        if not (source and zone and zone.reference and zone.reference.key.startswith("lpg_pr_")):
            continue
        old = screening.project.region.lpg_distances(Source.LPG_STANDARDS[source.standard])[1]
        text = _("%(source)s: without a coating the distance was %(distance)s (%(origin)s).")
        lines.append(text % {"source": source, "distance": old.shown, "origin": old.source})
        if finding.from_centre is not None:
            lines.append(
                _("The plan lies within it.") if finding.from_centre < old.value else _("The plan lies beyond it.")
            )
    return [str(LPG_DISTANCES_WARNING), *lines] if lines else []


def findings(screening: Screening, caveats: Callable[[Source], Sequence[Caveat]], level: int = 2) -> list[Block]:
    """`caveats` gives those of a source's group risk, on which the short justification rests."""
    blocks: list[Block] = []
    shown = [
        x
        for x in screening.findings
        if x.hazard.source
        or x.touches(*screening.kinds)
        or x.unknown_kinds(screening.project.regime)
        or len(x.over_the_limit)
        or len(x.need_reasons)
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
            blocks += _under_the_omgevingswet(screening, finding)
    if rest := len(screening.findings) - len(shown):
        blocks.append(
            Paragraph(_("Other sources on the map, whose zones the plan does not touch: %(count)s.") % {"count": rest})
        )
    if warning := coating_warning(screening):
        blocks.append(Notice(" ".join(warning), "warning"))
    return blocks
