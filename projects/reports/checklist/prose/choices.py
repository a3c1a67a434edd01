"""What the municipality has chosen: the voorschriftengebieden and the measures."""

from django.utils.translation import gettext as _

from projects.common import formats
from projects.common.wording import joined, source_names
from projects.law import bkl
from projects.law.zones import ATTENTION_KINDS, AreaKind
from projects.reports import stock_phrases
from projects.reports.checklist.prose.draft import Draft, closed, in_quotes
from projects.reports.checklist.prose.zones import position, zone_name
from projects.reports.designations import ChosenDesignation
from projects.reports.models import Extent
from projects.reports.project_data import ProjectData
from projects.sources.models import Source


def _extent(designation: ChosenDesignation) -> list[str]:
    shown = {"name": designation.name, "distance": formats.exact(designation.distance or 0)}
    if designation.is_national:
        texts = [_("That area is a brandvoorschriftengebied by national rule (article 2.24 of the Omgevingsregeling).")]
    elif not designation.is_open_to_choice:
        texts = [
            _("Since a very vulnerable building is permitted there, that area must be and is designated as %(name)s.")
        ]
    else:
        by_choice = {
            None: _("The municipality has recorded no choice on the extent of the %(name)s."),
            Extent.WHOLE: _("The municipality designates that part of the plan as %(name)s."),
            Extent.SMALLER: _(
                "The municipality designates only the part within %(distance)s m of the source as %(name)s."
            ),
            Extent.MANDATORY: _("The municipality designates the %(name)s only where that is mandatory."),
            Extent.WAIVED: _("The municipality does not designate that area as %(name)s."),
        }
        texts = [by_choice[designation.choice]]
        if designation.is_mandatory:
            texts.append(_("Where a very vulnerable building is permitted, the designation is mandatory and holds."))
        elif designation.choice not in (None, Extent.WHOLE):
            texts.append(
                _("Article 5.14 of the Bkl allows this, since no very vulnerable building is permitted there.")
            )
    return [text % shown for text in texts] + ([closed(designation.reason)] if designation.reason else [])


def _designation(designation: ChosenDesignation) -> list[str]:
    shown = {"zone": zone_name(designation.kind), "sources": source_names(designation.sources) or _("a nearby source")}
    sentences = [_("The plan lies wholly or partly in %(zone)s of %(sources)s.") % shown]
    sentences += _extent(designation)
    if designation.geometry.is_empty:
        return sentences
    if designation.kind == AreaKind.FIRE:
        return [*sentences, _("New buildings there must resist a fire outside (articles 4.91 to 4.95 of the Bbl).")]
    return [*sentences, _("New buildings there need glazing that throws no shards (article 4.96 of the Bbl).")]


def _prevailing(designation: ChosenDesignation) -> str:
    if designation.is_national:
        text = _(
            "The brandvoorschriftengebied along the route holds by national rule (article 2.24 of the "
            "Omgevingsregeling). That prevails over any other text in this justification."
        )
    else:
        text = _(
            "Where the plan permits a very vulnerable building, the %(name)s must be designated (article 5.14 of the "
            "Bkl). That prevails over any other text in this justification."
        )
    return text % {"name": designation.name}


def voorschriftengebied(data: ProjectData, sources: list[Source]) -> Draft:
    outside = _("The plan lies in no fire or explosion area of %(sources)s, so no voorschriftengebied follows from it.")
    place = position(data, (AreaKind.FIRE, AreaKind.EXPLOSION), outside)
    sentences = [text for designation in data.designations for text in _designation(designation)]
    if any(not row.is_national and not row.geometry.is_empty for row in data.designations):
        sentences.append(bkl.how_it_is_designated(data.project.decision))
    is_partly_national = data.screening and any(finding.has_national_fire_rules for finding in data.screening.findings)
    if is_partly_national and not any(designation.is_national for designation in data.designations):
        sentences.append(_("Apart from this, part of the plan lies in a brandvoorschriftengebied by national rule."))
    # The draft says it already, so the warning is needed only beside the planner's own words.
    fixed = [designation for designation in data.designations if designation.is_national or designation.is_mandatory]
    binding = [_prevailing(designation) for designation in fixed if "voorschriftengebied" in data.answers]
    is_chosen = all(designation.choice for designation in data.designations)
    return Draft(
        sentences + place.sentences,
        suffices=place.is_known and is_chosen,
        is_complete=place.is_on_map and is_chosen,
        binding=binding,
        caveats=place.caveats,
    )


def _taken(data: ProjectData) -> list[str]:
    taken = [str(measure) for measure in data.measures if measure.is_taken]
    names = list(dict.fromkeys([*taken, *data.measure_names(data.decided)]))
    text = _("To protect people, the municipality takes these measures: %(measures)s.")
    return [text % {"measures": in_quotes(names)}] if names else []


def decision_measures(data: ProjectData, sources: list[Source]) -> Draft:
    sentences = _taken(data)
    return Draft(sentences, is_complete=bool(sentences))


def duty() -> str:
    return _("The municipality must therefore take account of the chance that ten or more people die in one accident.")


def _is_secured(data: ProjectData) -> bool:
    """Article 5.15, paragraph 2, under b, asks that the decision itself secures the protection."""
    can_designate = data.project.decision not in bkl.PERMITS
    is_designated = any(not row.geometry.is_empty and (can_designate or row.is_national) for row in data.designations)
    has_rule = any(measure.is_taken and measure.rule for measure in data.measures)
    return is_designated or has_rule or bool(data.measure_names(data.decided))


def protection(data: ProjectData, sources: list[Source]) -> Draft:
    outside = _("The plan lies in no aandachtsgebied of %(sources)s.")
    place = position(data, ATTENTION_KINDS, outside)
    sentences = []
    for finding in place.inside:
        built = [kind for kind in ATTENTION_KINDS if finding.has_new_objects(kind)]
        empty = [kind for kind in ATTENTION_KINDS if finding.touches(kind) and kind not in built]
        reaches = _("The plan reaches into %(zones)s of %(source)s, but the map shows no new buildings or sites there.")
        permits = _("The plan permits buildings or sites for people in %(zones)s of %(source)s.")
        sentences += [
            text % {"zones": joined(map(zone_name, kinds)), "source": finding.hazard.name}
            for text, kinds in ((reaches, empty), (permits, built))
            if kinds
        ]
    if any(len(finding.under_group_risk) for finding in place.inside):
        sentences.append(duty())
    measures = _taken(data)
    if names := [designation.name for designation in data.designations if not designation.geometry.is_empty]:
        text = _("The building requirements of the %(names)s protect those who are inside new buildings there.")
        measures.append(text % {"names": joined(dict.fromkeys(names))})
    if measures and place.inside:
        relies = _("The municipality relies here on article 5.15, paragraph 2, under b, of the Bkl.")
        unsecured = _(
            "No rule of this decision secures the measures, so it does not rest on article 5.15, paragraph 2, under b, "
            "of the Bkl."
        )
        measures.append(relies if _is_secured(data) else unsecured)
    is_complete = place.is_on_map and bool(measures or not place.inside)
    suffices = place.is_known and not place.inside
    return Draft(sentences + place.sentences + measures, suffices, is_complete=is_complete, caveats=place.caveats)


def advised_measures(data: ProjectData, sources: list[Source]) -> Draft:
    sentences, undecided = [], [measure.name for measure in data.undecided_measures]
    if names := [measure.name for measure in data.measures_to_answer if measure.is_taken and measure.is_advised]:
        text = _("Of the measures that the fire service advises, the municipality takes over %(measures)s.")
        sentences.append(text % {"measures": in_quotes(names)})
    if names := [measure.name for measure in data.measures_to_answer if measure.is_taken and not measure.is_advised]:
        text = _("The plan keeps %(measures)s, as it was put before the fire service.")
        sentences.append(text % {"measures": in_quotes(names)})
    left: dict[tuple[bool, str], list[str]] = {}
    for measure in data.measures_to_answer:
        if not measure.is_taken and measure.name not in undecided:
            left.setdefault((measure.is_advised, stock_phrases.translated(measure.reason)), []).append(measure.name)
    for (is_advised, reason), names in left.items():
        if is_advised:
            text = _("The municipality departs from the advice to take %(measures)s.")
        else:
            text = _("The fire service advised on a plan with %(measures)s, which the municipality has since dropped.")
        sentences += [text % {"measures": in_quotes(names)}, closed(reason)]
    open_text = _(
        "The municipality has recorded no decision on %(measures)s, on which the fire service's advice counts."
    )
    return Draft(
        sentences, not undecided, binding=[open_text % {"measures": in_quotes(undecided)}] if undecided else []
    )
