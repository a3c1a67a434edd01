"""Which part of the help explains each screen, and each hard field."""

from collections.abc import Mapping
from fnmatch import fnmatchcase

from django.forms import BoundField

from projects.help.book import Place

# Each topic#anchor explains the URLs with these names. In `name:value`, the value is that of a parameter of the URL.
_SCREENS = {
    "account#logging-in": """login account_login mfa_authenticate passkey_login
        oidc_start oidc_callback provider_start provider_callback""",
    "account#your-invitation": "invitation",
    "account#joining-another-region": "join",
    "account#your-password": "password password_forgotten password_reset",
    "account#two-step-verification": "second_factor second_factor_app second_factor_off recovery_codes",
    "account#passkeys": "passkey passkey_add passkey_remove second_factor_confirm",
    "account#logged-out-while-writing": "unsent",
    "start#your-projects": "start",
    "start#a-first-answer": "first_answer",
    "start#the-steps-and-the-menu": "project",
    "project": "project_details",
    "project#project-details": "project_new project_edit",
    "project#situations-and-alternatives": "situation_add situation situation_delete",
    "project#participants": "participant_add participant participant_remove",
    "project#history": "project_history",
    "project#changed-region-settings": "settings_notice",
    "project#copying-a-project": "project_copy",
    "project#archiving-and-restoring": "project_archive project_restore",
    "project#exporting-and-importing": "project_import",
    "project#deleting-a-project": "project_delete",
    "sources": "sources",
    "sources#adding-a-source": "source_add source source_delete",
    "curves": "curves",
    "curves#where-does-the-curve-come-from": "curve",
    "caveats": "caveat",
    "curves#going-on-without-a-curve": "no_curve",
    "map": "map",
    "plan": "plan",
    "plan#more-parts-and-buildings": "plan_part",
    "map#placing-a-source": "source_place",
    "map#plan-areas-and-contours": "area_add area area_delete area_demolish",
    "map#finding-sources-in-the-rev": "rev_fetch rev_choose nearby_fetch",
    "answer": "project_answer screening",
    "answer#may-this-be-built-here": "zones",
    "law#exceptions": "legal_exceptions",
    "population": "population object_add object",
    "population#gathering-the-population": "bag_fetch",
    "population#exists-in": "object_delete",
    "population#persons-unknown": "population_complete",
    "population#removing-an-import": "batch_delete",
    "importing#fn-curves": "curve_import curve_import_check",
    "importing#population": "population_import population_import_check",
    "importing#risk-sources-from-an-imev-file": "imev_import imev_import_check",
    "importing#contours-routes-and-plan-areas": "shape_import shape_import_check",
    "importing#long-tasks": "job",
    "methods": "studies",
    "methods#trying-without-a-project": "try_save",
    "methods#using-the-result": "study_use study_delete",
    "spatial#room-to-build": "room room_make",
    "advice": "advice",
    "advice#governing-scenarios": "scenarios",
    "advice#the-state-of-the-advice": "advice_source",
    "scores": "scores advise",
    "scores#standard-advice": "standard_advice standard_advice_remove",
    "scores#signing": "sign",
    "scores#sending-back-or-revising": "send_back revise",
    "measures": "plan_measures",
    "threshold": "threshold",
    "mkba": "mkba",
    "mkba#do-you-make-an-mkba": "mkba_decision",
    "mkba#time-and-money": "mkba_settings",
    "mkba#the-costs-of-a-measure": "measure_add measure measure_delete",
    "mkba#effects-in-each-situation": "effects",
    "mkba#proposed-scores": "proposals",
    "mkba#reading-the-result": "mkba_result",
    "catalogue": "catalogue catalogue_measure",
    "catalogue#copying-a-measure": "mkba_catalogue measure_copy",
    "catalogue#costs-from-other-projects": "catalogue_response_costs",
    "catalogue#proposing-a-measure": "catalogue_propose measure_propose catalogue_proposals catalogue_retract",
    "catalogue#sharing-costs": "measure_share_costs response_share_costs",
    "catalogue#managing-the-regions-list": """region_measures region_measure_add region_measure region_measure_accept
        region_measure_decline region_measure_withdraw""",
    "report": "report",
    "report#the-choices": "justification",
    "report#editing-the-draft": "justification_draft",
    "report#chapters-and-logo": "report_settings report_logo",
    "report#the-draft": "draft",
    "report#pdf-word-and-excel": "version version_files",
    "report#tracing-a-printed-report": "trace",
    "monitoring": "monitoring",
    "monitoring#a-source-through-time": "timeline",
    "region": "regions region",
    "region#what-does-a-change-do": "region_history",
    "region#weights": "region_threshold",
    "region#classes": "region_classes",
    "region#default-discount-rate": "region_discount_rate",
    "region#reference-values": "region_reference",
    "region#confirming-values": "region_unconfirmed",
    "region#new-key-figures": "region_new_figures",
    "region#members": "members member_add member member_remove",
    "region#public-maps": "public_maps",
    "region#erasing-an-account": "member_accounts member_erase",
    "region#the-first-administrator": "setup",
    "api#api-tokens": "tokens token_revoke",
    "api#trying-the-api": "api_docs",
}

# For each form, the fields that match a wildcard pattern link to a topic#anchor.
FIELDS = {
    "ProjectForm": {"regime": "law#which-law-applies"},
    "SourceForm": {
        "type": "sources#type-of-source",
        "orientation": "group-risk#orientation-value",
        "railway": "sources#railways-roads-and-waterways",
        "road_section": "sources#railways-roads-and-waterways",
        "waterway": "sources#railways-roads-and-waterways",
        "diameter": "sources#natural-gas-pipelines",
        "x": "sources#place",
        "standard": "sources#fixed-distances",
        "pr_?": "sources#distances-to-the-pr-contours",
        "influence_distance": "sources#distances-to-the-pr-contours",
        "fire_distance": "sources#reach-of-the-aandachtsgebieden",
        "explosion_distance": "sources#reach-of-the-aandachtsgebieden",
        "toxic_distance": "sources#reach-of-the-aandachtsgebieden",
    },
    "CurveForm": {
        "origin": "curves#where-does-the-curve-come-from",
        "points": "curves#entering-points",
        "shape": "curves#line-or-steps",
        "?_factor": "curves#the-curve-of-an-alternative",
    },
    "PlaceForm": {"place": "map#drawing-or-typing-coordinates"},
    "AreaForm": {"place": "map#drawing-or-typing-coordinates", "kind": "map#plan-areas-and-contours"},
    "ObjectForm": {
        "place": "map#drawing-or-typing-coordinates",
        "situations": "population#exists-in",
        "density": "population#how-many-people",
        "day": "population#how-many-people",
        "class_": "population#vulnerable-and-self-reliant",
        "reliant": "population#vulnerable-and-self-reliant",
    },
    "RoomForm": {"against": "spatial#room-to-build"},
    "ScenariosForm": {"scenario_types": "advice#governing-scenarios", "special": "advice#special-situations"},
    "AdviceForm": {
        "z": "scores#self-reliance-z",
        "b": "scores#controllability-b",
        "ic": "scores#intervention-capacity-ic",
        "bc": "scores#treatment-capacity-bc",
    },
    "AnalysisForm": {
        "horizon_years": "mkba#time-and-money",
        "discount_percent": "mkba#time-and-money",
        "*_way": "mkba#the-seven-categories",
    },
    "MeasureForm": {"residual_percent": "mkba#the-costs-of-a-measure", "avoids_costs": "mkba#the-costs-of-a-measure"},
    "EffectsForm": {
        "measures": "mkba#effects-in-each-situation",
        "deaths_per_year": "mkba#casualties-and-damage",
        "t1_per_year": "mkba#casualties-and-damage",
        "damage_annual": "mkba#casualties-and-damage",
        "contour_*": "mkba#land",
        "influence_area": "mkba#land",
    },
    "CostForm": {"price_year": "catalogue#sharing-costs"},
    "DraftForm": {"reasoning": "report#reasoning-and-conclusion"},
    "ThresholdSettingsForm": {
        "slope": "region#the-threshold-line",
        "group_size": "region#the-threshold-line",
        "*offset*": "region#the-threshold-line",
    },
    "DiscountRateForm": {"discount_percent": "mkba#time-and-money"},
    "ReferenceForm": {"confirmed": "region#reference-values"},
}


def place(target: str) -> Place:
    return Place(*target.split("#"))


SCREENS: dict[str, Place] = {}


def add(screens: Mapping[str, str], fields: Mapping[str, dict[str, str]]) -> None:
    """Each method adds its own screens and fields with this."""
    SCREENS.update({name: place(target) for target, names in screens.items() for name in names.split()})
    FIELDS.update(fields)


add(_SCREENS, {})


def of_screen(url_name: str | None, parameters: Mapping[str, object]) -> Place | None:
    names = [*(f"{url_name}:{value}" for value in parameters.values()), url_name]
    return next((SCREENS[name] for name in names if name in SCREENS), None)


def of_field(field: BoundField) -> Place | None:
    for form_class in type(field.form).__mro__:
        for pattern, target in FIELDS.get(form_class.__name__, {}).items():
            if fnmatchcase(field.name, pattern):
                return place(target)
    return None
