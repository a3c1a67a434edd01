"""What the forms and actions ask of a row as a whole. Each rule gets a row that is about to be stored."""

import io
from collections.abc import Iterable

from django.utils.translation import gettext as _

from calculations.curves import Curve
from projects.advice.models import ProposedScores, Scores
from projects.common.descriptions import in_each_language
from projects.dossiers.models import Situation
from projects.law.zones import WITHOUT_SOURCE
from projects.measures import changes
from projects.measures.models import MeasuresAlternative, PlanMeasure
from projects.mkba.models import Measure
from projects.reports import logos
from projects.reports.models import Format, Logo, ReportFile
from projects.room.models import Against, RoomMap
from projects.sources import computed, details
from projects.sources.forms import SourceColumnsForm
from projects.sources.models import FnCurve, Source
from projects.studies.method import StudyContext
from projects.studies.methods import METHODS
from projects.studies.models import Study
from projects.surroundings.models import Area
from projects.transfer.checks import Fault, at, missing, not_allowed, twice


def _require_new(name: str, taken: Iterable[str]) -> None:
    if name.casefold() in {other.casefold() for other in taken}:
        raise twice("name")


def situation(row: Situation) -> None:
    earlier = list(row.project.situations.all())
    if row.kind != Situation.Kind.values[min(len(earlier), 2)]:
        raise not_allowed(row.kind, "kind")
    if bool(row.name.strip()) != row.is_alternative or (row.name and not row.is_alternative):
        raise not_allowed(row.name, "name")
    _require_new(row.name, (name for other in earlier for name in in_each_language(other.__str__).values()))


def source(row: Source) -> None:
    _require_new(row.name, row.project.sources.values_list("name", flat=True))
    form = SourceColumnsForm({name: getattr(row, name) for name in SourceColumnsForm.Meta.fields})
    for name, errors in form.errors.items():
        raise Fault(str(errors[0]), name)
    with at("details"):
        row.details = details.checked(row.type, row.details)


def curve(row: FnCurve) -> None:
    if row.origin in FnCurve.GIVEN:
        with at():
            row.points = [list(point) for point in Curve.from_points(row.shape, row.points).points]
    elif row.points:
        raise not_allowed(row.points, "points")
    if row.follows_plan and not row.situation.is_alternative:
        raise not_allowed(row.origin, "origin")
    if (row.f_factor is None and row.n_factor is None) == (row.origin == FnCurve.Origin.SCALED):
        raise not_allowed(row.f_factor, "f_factor")
    row.pending = row.origin in computed.ENGINES


def area(row: Area) -> None:
    if row.kind in WITHOUT_SOURCE and row.source:
        raise not_allowed(row.kind, "kind")


def study(row: Study) -> None:
    """What rests on the source or the map can go wrong later too, so the method's page says that."""
    method = METHODS[row.method]
    with at("data"):
        method.check_import(StudyContext.of(row.source), method.input.model_validate(row.data))


def room_map(row: RoomMap) -> None:
    if row.options["against"] == Against.FRACTION and row.options["fraction"] is None:
        raise missing("options", "fraction")


def scores(row: Scores) -> None:
    if row.one_route and row.b:
        raise Fault(_("With one access route B is always 0."), "b")


def proposal(row: ProposedScores) -> None:
    if not row.situation.is_alternative:
        raise not_allowed(row.situation.key, "situation")


def plan_measure(row: PlanMeasure) -> None:
    if row.amount is not None and not changes.is_allowed(row.key, row.amount):
        raise not_allowed(row.amount, "amount")


def measures_alternative(row: MeasuresAlternative) -> None:
    if not row.situation.is_alternative:
        raise not_allowed(row.situation.key, "situation")


def measure(row: Measure) -> None:
    _require_new(row.name, row.project.measures.values_list("name", flat=True))
    if (row.avoided_investment or row.avoided_annual) and not row.avoids_costs:
        raise not_allowed(row.avoids_costs, "avoids_costs")


def logo(row: Logo) -> None:
    """It is redrawn, as an upload is. One that grisk made keeps its pixels, since a second crop could cut some off."""
    from PIL import Image

    with at("png"):
        tidy = logos.as_png(bytes(row.png))
    given = Image.open(io.BytesIO(row.png))
    if given.mode == "RGB" and all(size <= limit for size, limit in zip(given.size, logos.KEPT_PIXELS, strict=True)):
        output = io.BytesIO()
        Image.frombytes("RGB", given.size, given.tobytes()).save(output, "PNG")
        tidy = output.getvalue()
    row.png = tidy


def report_file(row: ReportFile) -> None:
    if not bytes(row.content).startswith(b"%PDF-" if row.format == Format.PDF else b"PK"):
        raise not_allowed(row.format, "format")
