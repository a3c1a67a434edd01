from projects.measures.actions import save_choices
from tests import world


def test_a_draft_has_no_empty_chapter_and_no_unused_setting(case, planner):
    url = case.project.url("draft") + "?full"
    text = planner.text(url)
    assert "annex to the motivation" in text and "10⁻³/N²" in text
    assert not any(words in text for words in ("log F", "Region settings used", "Unconfirmed", "Costs and benefits"))
    world.signed(case)
    text = planner.text(url)
    assert "log F" in text and "Region settings used" in text
    assert "Offset for a pool fire" not in text and "Hospitals abroad" not in text


def test_the_annex_shows_a_measure_that_is_taken_with_its_rule(case, users, planner):
    save_choices(users.planner, case.project, {"escape-routes": (True, "")})
    chapter = planner.text(case.project.url("draft") + "?full").split("The municipality's choices")[-1]
    assert "The municipality takes this measure." in chapter and "Draft rule" in chapter and "A lawyer" in chapter
