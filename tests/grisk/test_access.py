"""Every URL, as every kind of user. A URL that is not listed here fails the test. The API has its own."""

from copy import deepcopy
from itertools import product

import pytest
from django.db import transaction
from django.urls import URLResolver, get_resolver, reverse
from shapely import Point, box

from projects.dossiers.models import Event
from projects.mkba.catalogue.models import RegionalMeasure
from projects.regions.models import RegionChange
from projects.surroundings.uses import NewObject
from tests import world
from tests.projects.accounts.device import Device

USERS = ("anonymous", "outsider", "other_region", "reader", "planner", "fire", "administrator")
LOGIN, OPEN, FORBIDDEN, HIDDEN = "login", "open", 403, 404

# What each of USERS gets.
ANYONE = (OPEN,) * 7
LOGGED_IN = (LOGIN, *(OPEN,) * 6)
NOBODY = (HIDDEN,) * 7
ANY_PLANNER = (LOGIN, OPEN, OPEN, OPEN, OPEN, FORBIDDEN, FORBIDDEN)
READING = (LOGIN, HIDDEN, HIDDEN, OPEN, OPEN, OPEN, HIDDEN)
PLANNING = (LOGIN, HIDDEN, HIDDEN, FORBIDDEN, OPEN, FORBIDDEN, HIDDEN)
PLANNING_OR_READING = (LOGIN, HIDDEN, HIDDEN, OPEN, OPEN, FORBIDDEN, HIDDEN)
PLANNER_OR_ADVISER = (LOGIN, *(OPEN,) * 5, FORBIDDEN)
ONES_OWN = (LOGIN, HIDDEN, HIDDEN, HIDDEN, OPEN, HIDDEN, HIDDEN)
ADVISING = (LOGIN, HIDDEN, HIDDEN, FORBIDDEN, FORBIDDEN, OPEN, HIDDEN)
ANY_ADVISER = (LOGIN, FORBIDDEN, OPEN, FORBIDDEN, FORBIDDEN, OPEN, FORBIDDEN)
OWN_FIRE_SERVICE = (LOGIN, FORBIDDEN, HIDDEN, FORBIDDEN, FORBIDDEN, OPEN, FORBIDDEN)
ANY_ADMINISTRATOR = (LOGIN, FORBIDDEN, OPEN, FORBIDDEN, FORBIDDEN, FORBIDDEN, OPEN)
ADMINISTERING = (LOGIN, HIDDEN, HIDDEN, HIDDEN, HIDDEN, HIDDEN, OPEN)

NAMES = {
    ANYONE: """login logout invitation password_forgotten password_reset set_language help help_whole
        help_terms help_search help_topic join account_login mfa_authenticate passkey_login""",
    NOBODY: "setup oidc_start oidc_callback provider_start provider_callback",
    LOGGED_IN: """start password try try_preview monitoring trace tokens catalogue catalogue_response_costs
        catalogue_proposals catalogue_measure second_factor second_factor_off recovery_codes first_answer
        second_factor_app second_factor_confirm passkey_add""",
    ANY_PLANNER: "project_new try_save project_import",
    READING: """project project_details project_history settings_notice sources curves advice advice_source threshold
        mkba mkba_result report draft draft_pdf version version_pdf studies study
        job map map_objects screening zones population address_search room maps_export timeline checklist
        plan project_answer justification
        justification_draft designated_areas report_text finalise answer
        draft_figure draft_docx draft_xlsx version_files version_file project_export mkba_catalogue measure_propose""",
    PLANNING: """project_edit project_delete participant_add participant participant_remove situation_add situation
        situation_delete source_add source source_delete curve curve_preview scenarios ask proposals mkba_decision
        plan_measures mkba_settings measure_add measure measure_delete effects no_curve
        study_edit study_preview study_use study_delete lpg_station lpg_alternative job_cancel job_retry curve_import
        legal_exceptions
        curve_import_check caveat source_place area_add area area_delete area_demolish shape_import shape_import_check
        imev_import imev_import_check
        rev_fetch rev_choose object_add object_add_preview object object_preview object_delete population_complete
        plan_part batch_delete population_import population_import_check bag_fetch nearby_fetch
        spatial_run events_template events_import events_import_check room_make report_settings report_logo
        project_archive project_restore measure_copy measure_share_costs response_share_costs""",
    ADVISING: "advise scores sign send_back revise",
    ANY_ADVISER: "standard_advice",
    OWN_FIRE_SERVICE: "standard_advice_remove",
    ANY_ADMINISTRATOR: "regions public_maps",
    ADMINISTERING: """region region_threshold region_threshold_preview region_classes region_discount_rate
        region_reference region_history members member_add member member_remove region_measures region_measure_add
        region_measure region_measure_accept region_measure_decline region_measure_withdraw region_new_figures
        region_unconfirmed member_accounts member_erase""",
    PLANNING_OR_READING: "project_copy",
    PLANNER_OR_ADVISER: "catalogue_propose",
    ONES_OWN: "catalogue_retract token_revoke unsent passkey passkey_remove",
}
EXPECTED = {name: expected for expected, names in NAMES.items() for name in names.split()}


def routes(patterns=None, inherited=()):
    for pattern in get_resolver().url_patterns if patterns is None else patterns:
        parameters = (*inherited, *pattern.pattern.converters)
        if isinstance(pattern, URLResolver):
            yield from routes(pattern.url_patterns, parameters)
        elif not pattern.name.startswith("api_"):
            yield pattern.name, parameters


def arguments(case, users):
    return {
        "project_id": case.project.pk,
        "source_id": case.plant.pk,
        "study": "lpg",
        "caveat": "no_people-0000000000",
        "job_id": case.job.pk,
        "upload_id": case.upload.pk,
        "area_id": case.outline.pk,
        "object_id": case.project.population.get().pk,
        "use": "office",
        "extension": "gpkg",
        "batch": "demo",
        "situation_id": case.safer.pk,
        "measure_id": case.wall.pk,
        "participant_id": users.reader.participations.get(project=case.project).pk,
        "member_id": users.outsider.memberships.get().pk,
        "user_id": users.outsider.pk,
        "standard_id": case.standard.pk,
        "scenario_type": "bleve",
        "number": 1,
        "code": world.REGION,
        "factor": "z",
        "name": "fictional",
        "kind": "measure",
        "item_id": case.proposal.pk,
        "token_id": case.token.pk,
        "passkey_id": case.passkey.pk,
        "form_id": case.unsent.pk,
        "edition": "summary",
        "file_format": "docx",
        "uidb64": "MQ",
        "token": "used",
    }


def address(name, parameters, values):
    values = values | {"topic": "curves" if name == "help_topic" else "self_rescue"}
    values |= {"key": "discount_2026" if name == "region_reference" else "bunds"}
    return reverse(name, kwargs={parameter: values[parameter] for parameter in parameters})


def outcome(browser, method, url):
    """What the user gets, and whether that changed anything. The change is undone."""
    cookies = deepcopy(browser.cookies)
    with transaction.atomic():
        before = Event.objects.count(), RegionChange.objects.count()
        response = getattr(browser, method)(url)
        changed = before != (Event.objects.count(), RegionChange.objects.count())
        transaction.set_rollback(True)
    browser.cookies = cookies
    if response.status_code == 302 and response.url.startswith("/login/?next="):
        return LOGIN, changed
    return {200: OPEN, 302: OPEN, 400: OPEN}.get(response.status_code, response.status_code), changed


def complete(users, name):
    case = world.with_curves(users, name, type="lpg_station")
    case.study(case.plant, "lpg")
    case.outline = case.area("plan", box(155_000, 463_000, 155_050, 463_050))
    case.existing([NewObject(Point(155_010, 463_010), "dwelling", dwellings=1)], "Fictief")
    case.upload = case.project.uploads.create(name="leeg.csv", content=b"")
    case.job = case.project.jobs.create(user=users.planner, kind="rev", state="done", titles={"nl": "-"}, next_url="/")
    case.proposal = RegionalMeasure.objects.create(
        region_id=world.REGION, proposer=users.planner, name_nl="Fictief", group="self_rescue"
    )
    case.standard = case.project.region.standard_advice.get_or_create(source_type="rail", scores={})[0]
    case.token = users.planner.tokens.create(name=name, digest=name)
    case.passkey = Device().add_to(users.planner)
    case.unsent = users.planner.unsent_forms.create(path="/", had_files=False)
    return world.weighed(world.signed(case))


@pytest.fixture
def finished(db):
    users = world.people()
    case = complete(users, "Fictief plan")
    case.finalise()
    return case, users


def test_every_url_has_an_expectation():
    assert sorted(name for name, _parameters in routes()) == sorted(EXPECTED)


def test_every_url(finished):
    case, users = finished
    values, wrong = arguments(case, users), []
    browsers = {role: world.Browser(getattr(users, role, None)) for role in USERS}
    for role, (name, parameters) in product(USERS, routes()):
        url = address(name, parameters, values)
        expected = EXPECTED[name][USERS.index(role)]
        for method in ("get", "post"):
            got, changed = outcome(browsers[role], method, url)
            if method == "post" and name in ("settings_notice", "project_answer", "advice"):  # Anyone reads these.
                expected = PLANNING[USERS.index(role)]
            if got != expected and (method, got) != ("get", 405):
                wrong.append(f"{role}: {method} {url}: {got}, not {expected}")
            if changed and (method == "get" or expected != OPEN):
                wrong.append(f"{role}: {method} {url} changed something")
    assert not wrong


def test_a_part_of_another_project_is_not_found_through_ones_own(finished):
    case, users = finished
    own = complete(users, "Ander plan")
    mine, foreign = arguments(own, users), arguments(case, users)
    for name, parameters in routes():
        for swapped in {p for p in parameters[1:] if p.endswith("_id") and parameters[0] == "project_id"}:
            url = address(name, parameters, mine | {swapped: foreign[swapped]})
            user = users.fire if EXPECTED[name] == ADVISING else users.planner
            assert outcome(world.Browser(user), "post", url) == (HIDDEN, False), url
