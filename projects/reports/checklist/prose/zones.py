"""The plan against the zones that set a limit."""

from dataclasses import dataclass, replace

from django.utils.translation import gettext as _

from projects.common.wording import source_names
from projects.dossiers.models import Project
from projects.law.zones import AreaKind
from projects.reports.checklist.prose.draft import Draft
from projects.reports.project_data import ProjectData
from projects.sources.models import Source
from projects.studies.source_results import zones_verdict
from projects.surroundings.screening import Finding
from projects.surroundings.screening_results import named

_CONTOURS = (AreaKind.PR_5, AreaKind.PR_6)


@dataclass(frozen=True)
class Position:
    """Where the plan lies as regards some kinds of zone."""

    inside: list[Finding]
    sentences: list[str]  # These tell of the sources whose zones the plan avoids, and of all that is unknown.
    is_known: bool
    is_on_map: bool
    caveats: list[str]


def names_of(findings: list[Finding]) -> str:
    return source_names(finding.hazard.name for finding in findings)


def zone_name(kind: AreaKind) -> str:
    names = {
        AreaKind.FIRE: _("the brandaandachtsgebied"),
        AreaKind.EXPLOSION: _("the explosieaandachtsgebied"),
        AreaKind.TOXIC: _("the gifwolkaandachtsgebied"),
        AreaKind.INFLUENCE: _("the area of influence"),
    }
    return names.get(kind) or _("the PR 10⁻⁶ contour")


def position(data: ProjectData, kinds: tuple[AreaKind, ...], outside_text: str) -> Position:
    if not (screening := data.screening):
        return Position([], [_("The plan is not on the map, so this has not been tested there.")], False, False, [])
    inside, outside, doubts = [], [], []
    for finding in screening.findings:
        unknown = [kind for kind in finding.unknown_kinds(data.project.regime) if kind in kinds]
        if unknown:
            text = _("It is not known whether the plan lies in %(zones)s of %(source)s.")
            doubts.append(text % {"zones": _(" or ").join(map(zone_name, unknown)), "source": finding.hazard.name})
        if finding.touches(*kinds):
            inside.append(finding)
        elif not unknown and finding.hazard.source and screening.has_plan:
            outside.append(finding)
    gaps = [
        str(caveat) for caveat in zones_verdict(data.project_map, data.results, data.decided).caveats if caveat.is_gap
    ]
    doubts += [_("This result holds subject to the caveats.")] if gaps else []
    sentences = [outside_text % {"sources": names_of(outside)}] if outside else []
    # A permit concerns all that lies around the source, and not only the plan area.
    is_on_map = screening.has_plan and data.project.decision != Project.Decision.PERMIT
    return Position(inside, sentences + doubts, is_on_map and bool(inside or outside) and not doubts, is_on_map, gaps)


def _findings(data: ProjectData) -> list[Finding]:
    return data.screening.findings if data.screening else []


def _rests_on_lpg_distance(data: ProjectData) -> bool:
    """The Bal's distances presume a coating on the tanker, so somebody must read what follows from them."""
    zones = (zone for finding in _findings(data) for kind, zone in finding.hazard.zones.items() if kind in _CONTOURS)
    return any(zone.reference and zone.reference.key.startswith("lpg_pr_") for zone in zones)


def _against_contour(data: ProjectData, place: Position, sentences: list[str], binding: list[str]) -> Draft:
    """What keeps objects out of a contour that the plan touches, or why they are in it, only the planner knows."""
    is_clear = place.is_on_map and not place.inside and not binding
    suffices = is_clear and place.is_known and not _rests_on_lpg_distance(data)
    return Draft(sentences + place.sentences, suffices, is_complete=is_clear, binding=binding, caveats=place.caveats)


def pr_limit(data: ProjectData, sources: list[Source]) -> Draft:
    outside = _(
        "The plan lies outside the PR 10⁻⁶ contour of %(sources)s, so it permits no vulnerable or very vulnerable "
        "building and no vulnerable site inside it."
    )
    place = position(data, (AreaKind.VERY_VULNERABLE, *_CONTOURS), outside)
    if _rests_on_lpg_distance(data):
        coating = _("The LPG station's contour presumes a heat-resistant coating on the tanker.")
        place = replace(place, sentences=[*place.sentences, coating])
    if stated := [row for row in _findings(data) if row.hazard.source and row.hazard.source.details.get("no_contour")]:
        ground = _("The municipality assumes that %(sources)s has no PR 10⁻⁶ contour, and has not calculated one.")
        place = replace(place, sentences=[*place.sentences, ground % {"sources": names_of(stated)}])
    sentences = []
    for finding in place.inside:
        if finding.touches(*_CONTOURS):
            text = _("The plan reaches into the PR 10⁻⁶ contour of %(source)s.")
        else:
            text = _("The plan lies within the distance that very vulnerable buildings must keep from %(source)s.")
        sentences.append(text % {"source": finding.hazard.name})
    breach = _("According to the map, these objects lie too near %(source)s and break the limit: %(objects)s.")
    binding = [
        breach % {"source": finding.hazard.name, "objects": named(finding.over_the_limit)}
        for finding in _findings(data)
        if len(finding.over_the_limit)
    ]
    barred = _("According to the map, these objects are not allowed in the risicogebied: %(objects)s.")
    in_risk_area = (finding.barred_from_risk_area for finding in _findings(data))
    binding += dict.fromkeys(barred % {"objects": named(people)} for people in in_risk_area if len(people))
    is_harmless = not binding and place.is_on_map and not any(finding.touches(*_CONTOURS) for finding in place.inside)
    if is_harmless and place.inside and data.screening and data.screening.has_new_objects:
        sentences.append(_("According to the map, it permits no very vulnerable building there."))
        return Draft(sentences + place.sentences, is_complete=True, caveats=place.caveats)
    return _against_contour(data, place, sentences, binding)


def pr_standard(data: ProjectData, sources: list[Source]) -> Draft:
    outside = _("The plan permits no building or site of limited vulnerability inside PR 10⁻⁶ of %(sources)s.")
    place = position(data, _CONTOURS, outside)
    touches = _("The plan reaches into the PR 10⁻⁶ contour of %(sources)s.")
    inside = _("These objects of limited vulnerability lie inside PR 10⁻⁶ of %(source)s: %(objects)s.")
    binding = [
        inside % {"source": finding.hazard.name, "objects": named(finding.need_reasons)}
        for finding in _findings(data)
        if len(finding.need_reasons)
    ]
    return _against_contour(
        data, place, [touches % {"sources": names_of(place.inside)}] if place.inside else [], binding
    )


def pipeline_strip(data: ProjectData, sources: list[Source]) -> Draft:
    findings = [finding for finding in _findings(data) if finding.hazard.strip]
    inside = [finding for finding in findings if finding.touches_strip or len(finding.barred_from_strip)]
    sentences = []
    if outside := [finding for finding in findings if not (finding.touches_strip or len(finding.barred_from_strip))]:
        text = _("The plan lies outside the strip along %(sources)s in which building is restricted.")
        sentences.append(text % {"sources": names_of(outside)})
    if inside:
        text = _("The plan reaches into the strip along %(sources)s in which building is restricted.")
        sentences.append(text % {"sources": names_of(inside)})
    barred = _("According to the map, these vulnerable objects lie in the strip along %(source)s: %(objects)s.")
    binding = [
        barred % {"source": finding.hazard.name, "objects": named(finding.barred_from_strip)}
        for finding in inside
        if len(finding.barred_from_strip)
    ]
    return Draft(sentences, not inside and bool(data.screening and data.screening.has_plan), binding=binding)
