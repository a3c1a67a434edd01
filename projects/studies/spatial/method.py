from collections.abc import Iterator, Sequence
from functools import partial
from typing import Any

from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from calculations.checks import InputError, gettext_noop
from calculations.curves import Curve
from calculations.spatial.exposure import require_feasible
from projects.common import formats
from projects.common.blocks import Block, Notice
from projects.common.errors import in_words
from projects.common.facts import FactList, in_each_language, in_this_language
from projects.common.quantities import DEGREES, METRES
from projects.common.rows import Document
from projects.dossiers import presence
from projects.dossiers.models import Project, Situation
from projects.regions.references import Reference
from projects.sources import results as source_results
from projects.sources.models import FnCurve, Source, curve_from
from projects.studies.lpg.method import LpgSteps
from projects.studies.method import Method, Setting
from projects.studies.spatial import results, scene
from projects.studies.spatial.form import EventsForm
from projects.studies.spatial.scene import Scene, scene_of
from projects.surroundings.population import overlapping


def _event_in_words(row: Document, is_route: bool) -> str:
    unit = gettext("per km per year") if is_route else gettext("per year")
    table = "; ".join(
        f"{METRES.write(at)}: {formats.exact(out)} / {formats.exact(within)}" for at, out, within in row["table"]
    )
    lines = [
        row["name"],
        f"{formats.exact(row['frequency'])} {unit}",
        gettext("Lethality outdoors / indoors") + f": {table}",
    ]
    if row["sector_deg"]:
        rose = " ".join(map(formats.exact, row["directions"] or ()))
        lines.append(gettext("Sector") + f": {DEGREES.write(row['sector_deg'])}" + (f"; {rose} %" if rose else ""))
    if row["day_percent"] is not None:
        lines.append(gettext("By day") + f": {formats.percent(row['day_percent'])}")
    if row["x"] is not None:
        lines.append(f"RD {row['x']:.10g} {row['y']:.10g}")
    return "\n".join(lines)


def _ready(found: Scene) -> Scene:
    """Raises InputError for what cannot be run, before any work is done."""
    accidents, population = found.accidents, found.source.project.population
    if not population.exists():
        raise InputError("", gettext_noop("There is no population on the map yet."))
    require_feasible(accidents, population.filter(overlapping(accidents.bounds(accidents.reach))).count())
    return found


class Spatial(Method):
    key = "spatial"
    name = _("Calculation on the map")
    question = _(
        "What does the plan do to the group risk? You need the source's events, and the population on the map."
    )
    publication = (
        "Ale, Laheij, Uijt de Haag. Handrekenmethode voor het groepsrisico bij Externe Veiligheid, §7.1. "
        "RIVM 610066004, 1996."
    )
    source_types = Source.Type.values
    form = EventsForm
    origin = FnCurve.Origin.SPATIAL
    is_quick_to_measure = runs_as_job = True

    def blank(self, setting: Setting) -> Document:
        return {"from_lpg": LpgSteps().has_input(setting.source), "day_percent": None, "events": [], "qra": None}

    def is_complete(self, setting: Setting, data: Document) -> bool:
        return bool(data["from_lpg"] or data["events"])

    def measure(self, setting: Setting, data: Document) -> Any:
        """The points of each situation's curve; None while there is no current result."""
        curves: Document = {}
        try:
            scenes = [scene_of(setting, data, each) for each in setting.situations]
            for each in {each.events_checksum: each for each in scenes if each.rows}.values():
                _ready(each)
        except InputError as error:
            return {"curves": curves, "problem": in_each_language(partial(in_words, error))}
        wanted = setting.source.spatial_results.filter(checksum__in=[each.checksum for each in scenes])
        stored = dict(wanted.values_list("checksum", "points"))
        return {"curves": {each.situation.key: stored.get(each.checksum) if each.rows else [] for each in scenes}}

    def curves(self, setting: Setting, data: Document, situations: Sequence[Situation]) -> list[Curve | None]:
        found = ((data["map"] or {"curves": {}})["curves"].get(each.key) for each in situations)
        return [None if points is None else curve_from("steps", points) for points in found]

    def before_supplying_curves(self, source: Source, data: Document) -> Document:
        return data | {"qra": results.qra_baseline(source, data)}

    def facts(self, setting: Setting, data: Document) -> FactList:
        facts = [(gettext("Take the events from the LPG steps"), gettext("Yes"))] if data["from_lpg"] else []
        if data["day_percent"] is not None:
            facts.append((gettext("Share of the unloadings by day"), formats.percent(data["day_percent"])))
        for number, row in enumerate(data["events"], 1):
            lines = [
                _event_in_words(row, setting.source.is_route),
                presence.in_words(row["presence"], setting.situations),
            ]
            facts.append((gettext("Event") + f" {number}", "\n".join(lines)))
        return facts

    def verdict(self, setting: Setting, data: Document, focus: Situation) -> Notice:
        if problem := (data["map"] or {}).get("problem"):
            return Notice(in_this_language(problem), "warning", gettext("This cannot be worked out yet."))
        comparison = results.comparison_of(setting, self.curves(setting, data, setting.situations))
        if not (own := next((each for each in comparison.curves if each.situation == focus), None)):
            text = gettext("The input has changed since the last calculation, so no result is shown until the next.")
            return Notice(text, "info", gettext("There is no current result."))
        return source_results.verdict(comparison, own)

    def result(self, setting: Setting, data: Document, focus: Situation, level: int) -> list[Block]:
        comparison = results.comparison_of(setting, self.curves(setting, data, setting.situations))
        verdict = self.verdict(setting, data, focus)
        if not any(each.situation == focus for each in comparison.curves):
            return [verdict]
        return [verdict, *results.result(setting, data, comparison, scene_of(setting, data, focus), level)]

    def preview(self, setting: Setting, data: Document) -> list[Block]:
        try:
            return results.events_preview(scene_of(setting, data, setting.plan))
        except InputError as error:
            return [Notice(in_words(error), "warning")]

    def references(self, setting: Setting, data: Document) -> list[Reference]:
        return [setting.region.reference(key) for key in scene.PERIOD_REFERENCES]


def spatial_settings(project: Project) -> Iterator[tuple[Setting, Document]]:
    """The sources that can be calculated on the map, read afresh."""
    project = Project.objects.select_related("municipality__region", "surroundings").get(pk=project.pk)
    situations = list(project.situations.all())
    for source in project.sources.filter(studies__method=Spatial.key).prefetch_related("studies"):
        setting = Setting.of(source, situations)
        if (data := Spatial().load(setting)) and data["map"] and "problem" not in data["map"]:
            yield setting, data


def current_scenes(project: Project) -> list[Scene]:
    scenes = (
        scene_of(setting, data, each) for setting, data in spatial_settings(project) for each in setting.situations
    )
    return [each for each in scenes if each.rows]
