"""The types of risk source. All that differs between them stands here, and nothing else branches on the type."""

from dataclasses import dataclass
from functools import partial

from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from calculations.fn_curve import Kind
from projects.law.annex import AnnexPart
from projects.law.distances import GAS_PIPELINE_ZONES, LPG_ZONES, TRANSPORT_ZONES, FixedZones, Standard
from projects.law.old_law import BEVB, BEVI, BEVT, Decree
from projects.regions.vocabulary import ScenarioType

PR_DISTANCES = ("pr_5", "pr_6", "pr_7", "pr_8")
OTHER_DISTANCES = ("influence_distance", "fire_distance", "explosion_distance", "toxic_distance")
_SITE_FIELDS = ("x", "y", "standard", *PR_DISTANCES, *OTHER_DISTANCES)
_ROUTE_FIELDS = (*PR_DISTANCES, *OTHER_DISTANCES)
ROUTE_HINT = _("Draw the middle of the route, at least a kilometre each way from the plan.")
_SCENARIO_HINT = _("The accidents that add most to the group risk. The risk analysis names them. Choose one or more.")


@dataclass(frozen=True, kw_only=True)
class SourceType:
    """A field that could give a wrong verdict has no default, so a new type must answer it."""

    label: StrOrPromise
    orientation: Kind | None  # Without one, the planner chooses the orientation value to compare with.
    shapes: tuple[str, ...]  # They are "point", "line" or "polygon". Under transport's value it is always a line.
    placing_hint: StrOrPromise
    decree: Decree  # This is its decree in the old law. Under the Omgevingswet the Bkl holds for every type.
    fields: tuple[str, ...]  # The form asks for these columns of the source.
    standards: tuple[str, ...]  # The planner can choose these fixed distances.
    zones: FixedZones  # It has these zones whatever is chosen.
    scenarios: tuple[str, ...]
    methods: tuple[str, ...]  # The methods with these keys can model or judge it.
    scenario_hint: StrOrPromise = _SCENARIO_HINT
    has_rules: bool = True  # If not, grisk follows the decree by its own choice, and says so.
    has_lpg_fill_point: bool = False
    model: str = ""  # This names its source model.
    detail_fields: tuple[str, ...] = ()  # The form asks for these, and stores them in the source's details.
    facts: tuple[str, ...] = ()  # The short form asks only for these of them.
    has_first_answer: bool = False  # Its facts and a distance are enough to say how high the risk is.
    usual_scenarios: tuple[str, ...] = ()  # These are proposed where no model says more.
    has_strip: bool = False  # Article 5.18 of the Bkl gives it a belemmeringengebied.
    has_tracks: bool = False
    annex_part: AnnexPart = AnnexPart.UNKNOWN  # Fixed distances, or a place in the basisnet, tell more.


def _without(fields: tuple[str, ...], *names: str) -> tuple[str, ...]:
    return tuple(name for name in fields if name not in names)


# These give what sites and routes have in common. They leave out the law, which each type must name itself.
_site = partial(
    SourceType,
    orientation=Kind.ESTABLISHMENT,
    shapes=("point", "polygon"),
    placing_hint=_("Place the centre of the risk, or draw the site. Distances are measured from the centre."),
    fields=_SITE_FIELDS,
    standards=tuple(standard for standard in Standard.values if standard != Standard.BASISNET),
    zones={},
    scenarios=tuple(ScenarioType.values),
    methods=("hand-method", "spatial"),
)
_route = partial(
    SourceType,
    orientation=Kind.TRANSPORT,
    shapes=("line",),
    placing_hint=ROUTE_HINT,
    fields=_ROUTE_FIELDS,
    standards=(Standard.BASISNET,),
    zones={},
    scenarios=tuple(scenario for scenario in ScenarioType.values if scenario != ScenarioType.WAREHOUSE_FIRE),
    methods=("spatial",),
)
_transport = partial(_route, decree=BEVT, fields=_without(_ROUTE_FIELDS, "toxic_distance"), zones=TRANSPORT_ZONES)

# Sources are stored under these keys, so a key never changes.
SOURCE_TYPES = {
    "establishment": _site(label=_("Establishment with a QRA"), decree=BEVI, annex_part=AnnexPart.ANY_SITE),
    "lpg_station": _site(
        label=_("LPG station"),
        decree=BEVI,
        shapes=("point",),
        placing_hint=_("Place the fill point, where the tanker unloads."),
        fields=_without(_SITE_FIELDS, "toxic_distance"),
        zones=LPG_ZONES,
        usual_scenarios=(ScenarioType.BLEVE.value,),
        methods=("lpg", "lpg-zoning", "spatial"),
        scenario_hint=_("The accidents that add most to the group risk. The LPG steps count a BLEVE."),
        has_lpg_fill_point=True,
        annex_part=AnnexPart.LPG,
        detail_fields=("throughput_m3",),
        facts=("throughput_m3",),
        has_first_answer=True,
    ),
    "categorial": _site(label=_("Other categorial establishment"), decree=BEVI, annex_part=AnnexPart.FIXED),
    "rail": _transport(
        label=_("Railway"),
        model="rail",
        detail_fields=("railway", "own_traffic"),
        facts=("railway",),
        has_first_answer=True,
        has_tracks=True,
    ),
    "road": _transport(
        label=_("Road"),
        model="road",
        detail_fields=("road_section", "tankers", "road_type", "road_width"),
        facts=("road_section",),
        has_first_answer=True,
    ),
    "water": _transport(
        label=_("Waterway"), detail_fields=("waterway", "waterway_width_m"), facts=("waterway", "waterway_width_m")
    ),
    "gas_pipeline": _route(
        label=_("Natural gas pipeline"),
        decree=BEVB,
        fields=_without(_ROUTE_FIELDS, "explosion_distance", "toxic_distance"),
        standards=(),
        zones=GAS_PIPELINE_ZONES,
        scenarios=(ScenarioType.JET_FIRE.value,),
        usual_scenarios=(ScenarioType.JET_FIRE.value,),
        model="gas-pipeline",
        detail_fields=("diameter", "diameter_unit", "pressure", "no_contour", "frequency", "contour_level"),
        facts=("diameter", "diameter_unit", "pressure", "no_contour"),
        has_first_answer=True,
        has_strip=True,
        annex_part=AnnexPart.PIPELINE,
    ),
    "pipeline": _route(label=_("Pipeline"), decree=BEVB, has_strip=True, annex_part=AnnexPart.PIPELINE),
    "other": _site(
        label=_("Other, such as an airport"), decree=BEVI, orientation=None, methods=("spatial",), has_rules=False
    ),
}


def type_choices() -> list[tuple[str, StrOrPromise]]:
    """The model takes this function, so that a new type needs no migration."""
    return [(key, source_type.label) for key, source_type in SOURCE_TYPES.items()]


def asked_fields() -> dict[str, tuple[str, list[str]]]:
    """Map each field that not all types have to the types whose form asks for it."""
    names = {name for source_type in SOURCE_TYPES.values() for name in source_type.fields + source_type.detail_fields}
    asking = {
        name: [key for key, entry in SOURCE_TYPES.items() if name in entry.fields + entry.detail_fields]
        for name in sorted(names)
    }
    return {name: ("type", keys) for name, keys in asking.items() if len(keys) < len(SOURCE_TYPES)}
