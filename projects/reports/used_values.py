"""The reference values and assumptions that a project's results rest on."""

from collections.abc import Iterator

from projects.advice.models import Special
from projects.common.references import Reference
from projects.mkba.models import Analysis
from projects.reports.project_data import ProjectData
from projects.surroundings import results as population
from projects.surroundings import screening_results
from projects.surroundings.self_reliance import NEAR


def of_zones(data: ProjectData) -> list[Reference]:
    if not (screening := data.screening):
        return []
    zones = (zone for finding in screening.findings for zone in finding.hazard.zones.values())
    estimated = [data.project.region.reference("pipe_lethality")] if any(zone.is_estimate for zone in zones) else []
    return [*screening_results.references(screening), *estimated]


def of_population(data: ProjectData) -> list[Reference]:
    return population.figures_used(data.project) if data.has_map else []


def of_advice(data: ProjectData) -> Iterator[Reference]:
    region = data.project.region
    for sign_off in data.sign_offs:
        if sign_off.review and Special.INFRASTRUCTURE in sign_off.review.special:
            yield region.reference("special_contour")
        if sign_off.is_signed:
            yield region.reference("z_classes")
            scores = {sign_off.signed_scenario(name.value).z for name in sign_off.scenario_types}
            if sign_off.source.is_route and region.values_of("z")[NEAR] in scores:
                yield region.reference("care_along_route")


def of_mkba(data: ProjectData) -> list[Reference]:
    has_analysis = Analysis.objects.filter(project=data.project).exists()  # This spares most projects the weighing.
    return data.weighing.unconfirmed() if has_analysis and data.weighing else []


def used_values(data: ProjectData) -> list[Reference]:
    of_methods = [reference for study in data.studies for reference in study.references()]
    values = [*of_zones(data), *of_population(data), *of_methods, *of_advice(data), *of_mkba(data)]
    return list({value.key: value for value in values}.values())
