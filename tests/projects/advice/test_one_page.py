"""The planner asks with one action, and the fire service answers on one page."""

import pytest
from projects.measures.actions import save_choices
from projects.measures.results import offered

from projects.advice import actions
from projects.advice.models import Review, Scores, Signature, StandardAdvice, State
from projects.advice.sign_off import sign_off_of
from tests import world
from tests.grisk.api.caller import Caller
from tests.projects.transfer import support

SCORES = {"z": 2, "one_route": "False", "b": 2, "ic": 1, "bc": 3, "reason": "Eén reden."}
SIGNED = SCORES | {"outcome": "no_objection", "checked": "on"}
THREE = ["bleve", "toxic_gas", "pool_fire"]


@pytest.fixture
def page(case):
    case.ask(case.plant, THREE)
    return case.project.url("advise", case.plant.pk)


def second_source(case, **details):
    source = case.source(name="Tweede", **details)
    for situation in (case.baseline, case.plan):
        case.curve(source, situation, world.BASELINE)
    return source


def first_measure(case):
    entry = offered(case.project, case.plant)[0]
    return entry.key, entry.name.en


def test_one_action_asks_for_all_sources_or_for_none(case, planner, fire):
    station, url = second_source(case, type="lpg_station"), case.project.url("advice")
    assert "intercity" not in planner.text(url) and "power line" in planner.text(url)
    refused = planner.submit(url, **{f"note_{station.pk}": "Een school."})
    assert "Fabriek, Governing scenarios" in world.text_of(refused) and not Review.objects.exists()
    planner.save(url, world.fields_of(refused), **{f"scenario_types_{case.plant.pk}": ["pool_fire", "bleve"]})
    asked = Review.objects.order_by("source").values_list("state", "scenario_types", "note")
    assert list(asked) == [("asked", ["bleve", "pool_fire"], ""), ("asked", ["bleve"], "Een school.")]

    assert fire.get(url).content.count(b"data-main") == 1
    following = fire.save(case.project.url("advise", case.plant.pk), **SIGNED).url
    assert following == fire.get(url).url == case.project.url("advise", station.pk)
    assert fire.save(following, **SIGNED).url == url
    assert f'{case.project.url("justification")}" data-main' in planner.get(url).content.decode()


def test_a_route_is_asked_about_stations(case, planner):
    second_source(case, type="road")
    assert "intercity station" in planner.text(case.project.url("advice"))


def test_the_measures_are_signed_as_they_were_when_advice_was_asked(case, planner, fire):
    key, name = first_measure(case)
    save_choices(case.planner, case.project, {key: (True, "")})
    assert name in planner.text(case.project.url("advice"))
    planner.save(case.project.url("advice"), **{f"scenario_types_{case.plant.pk}": "bleve"})
    url = case.project.url("advise", case.plant.pk)
    assert "(in the plan)" in fire.text(url) and "measures" not in fire.form(url)
    fire.save(url, **SIGNED)
    save_choices(case.planner, case.project, {key: (False, "Te duur.")})
    assert sign_off_of(case.plant).is_signed and list(Signature.objects.get().snapshot["measures"]) == [key]
    Review.objects.update(measures={})
    assert f"Measures in the plan Was: {name}" in planner.text(case.project.url("advice"))


def test_one_set_of_scores_and_one_reason_serve_all_and_are_printed_once(case, page, planner, fire):
    fire.save(page, **SIGNED)
    assert list(Scores.objects.values_list("z", "bc", "ic_reason")) == [(2, 3, "Eén reden.")] * 3
    signature = Signature.objects.get()
    assert "measures" not in signature.snapshot and signature.t1_per_death is None
    text = planner.text(case.project.url("advice_source", case.plant.pk))
    assert text.count("Eén reden.") == 1 and "Scores: BLEVE or explosion, Toxic gas cloud, Pool fire" in text


def test_a_scenario_is_scored_apart_and_another_copies_it(page, fire):
    apart = {"toxic_gas-like": "own", "pool_fire-like": "toxic_gas"}
    assert "toxic_gas-z" in fire.refusal(page, **SIGNED, **apart) and not Scores.objects.exists()
    apart |= {f"toxic_gas-{name}": value for name, value in (SCORES | {"z": 0, "one_route": "True"}).items()}
    fire.save(page, **SCORES, **apart, draft="", advice="Nog niet af.", outcome="against")
    stored = {row.scenario_type: (row.z, row.b) for row in Scores.objects.all()}
    assert stored == {"bleve": (2, 2), "toxic_gas": (0, 0), "pool_fire": (0, 0)} and not Signature.objects.exists()
    form = fire.form(page)
    assert [form[name] for name in ("toxic_gas-like", "pool_fire-like")] == [["own"], ["toxic_gas"]]
    assert form["advice"] == ["Nog niet af."]


def test_four_stored_reasons_stay_four(case, fire):
    fire.save(world.scored(case).project.url("advise", case.plant.pk), outcome="no_objection", checked="on")
    assert Scores.objects.values_list("z_reason", "b_reason", "ic_reason", "bc_reason").get() == world.REASONS


@pytest.mark.parametrize("change", ["curve", "wording", "colleague"])
def test_a_refusal_saves_nothing_and_keeps_what_was_typed(case, page, fire, change):
    opened = fire.form(page)
    if change == "curve":
        case.curve(case.plant, case.plan, [(10, 1e-4)])
    elif change == "wording":
        case.project.region.class_wording = {"ic1": "Andere woorden"}
        case.project.region.save()
    else:
        case.score(case.plant, "bleve", (0, 0, 0, 0), world.REASONS)
    response = fire.submit(page, opened, **SIGNED, keep="on")
    assert "nothing was signed" in world.text_of(response) and world.fields_of(response)["reason"] == ["Eén reden."]
    assert not (Scores.objects.filter(z=2).exists() or Signature.objects.exists() or StandardAdvice.objects.exists())


def test_scores_are_not_kept_when_the_signature_is_refused(case, page, fire):
    case.plant.curves.all().delete()
    assert "FN curve" in fire.refusal(page, **SIGNED)["__all__"] and not Scores.objects.exists()


def test_measures_can_be_the_only_conditions_and_outlive_the_source(case, page, planner, fire):
    key, name = first_measure(case)
    conditions = SIGNED | {"outcome": "conditions"}
    assert list(fire.refusal(page, **conditions)) == ["advice"]
    assert list(fire.refusal(page, **conditions, measures=key, t1_per_death="-1")) == ["t1_per_death"]
    fire.save(page, **conditions, measures=key, t1_per_death="1.5")
    printed = f"Advised measures {name} T1 casualties per death 1.5"
    assert all(printed in planner.text(case.project.url(url)) for url in ("advice", "draft"))
    imported = support.imported(case.planner, support.exported(case.planner, case.project))
    assert any(name in str(event.words) for event in imported.history.all() if "history only" in str(event.words))
    actions.delete_source(case.planner, case.plant)
    assert printed in planner.text(case.project.url("draft"))


def test_the_standard_advice_is_a_choice_and_never_signs(case, users, page, planner, fire):
    key, name = first_measure(case)
    fire.save(page, **SIGNED, keep="on", measures=key, advice="Vaste tekst.")
    other = world.with_curves(users)
    other.ask(other.plant, ["pool_fire", "jet_fire"])
    url = other.project.url("advise", other.plant.pk)
    assert "z" not in fire.form(url) and "Start from our standard advice" in fire.text(url)
    form = fire.form(url + "?standard")
    assert (form["z"], form["measures"], form["advice"]) == (["2"], [key], ["Vaste tekst."])
    assert set(fire.refusal(url + "?standard", form)) == {"outcome", "checked"}

    station = second_source(other, type="lpg_station")
    other.ask(station, ["bleve"])
    assert "z" not in fire.form(other.project.url("advise", station.pk) + "?standard")
    assert name in fire.text("/standard-advice/") and planner.get("/standard-advice/").status_code == 403
    assert name not in world.Browser(users.other_region).text("/standard-advice/")
    fire.save(f"/standard-advice/{StandardAdvice.objects.get().pk}/remove/")
    assert "Start from" not in fire.text(url) and sign_off_of(case.plant).state == State.SIGNED


def test_the_old_addresses_lead_to_the_page(case, page, fire):
    old = case.project.url("scores", case.plant.pk, "bleve"), case.project.url("sign", case.plant.pk)
    assert [fire.get(url).url for url in old] == [page, page]


def test_a_program_gives_and_reads_measures_and_ratios(case, users):
    program, url = Caller(users.fire), f"projects/{world.scored(case).project.pk}/advice/{case.plant.pk}/"
    signing = program.get(url + "signing/")
    wrong = program.send("POST", url + "sign/", {"seen": signing["seen"], "measures": ["none"]})
    assert wrong.status_code == 400 and "measures" in wrong.content.decode()
    measure = signing["measures"][0]
    signature = program.post(url + "sign/", seen=signing["seen"], measures=[measure["key"]], t2_per_death=2.5)[
        "signature"
    ]
    assert (signature["measures"], signature["t1_per_death"], signature["t2_per_death"]) == ([measure], None, 2.5)
