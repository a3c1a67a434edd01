import pytest

from projects.common.errors import Refused
from projects.common.models import FrozenError
from projects.reports.models import Justification, Report
from tests import world
from tests.papers import pages_of


@pytest.fixture
def ready(case):
    return world.weighed(world.signed(case))


def test_a_draft_says_so_on_every_page_and_a_final_report_on_none(ready, planner):
    assert all("DRAFT" in page for page in pages_of(planner.get(ready.project.url("draft_pdf")).content))
    planner.save(ready.project.url("justification_draft"), read="on")
    pages = pages_of(planner.get(ready.project.url("version_pdf", 1)).content)
    assert not any("DRAFT" in page for page in pages)
    assert all(f"Page {number} of {len(pages)}" in page for number, page in enumerate(pages[1:], 2))
    for part in (
        "Contents",
        "Signed by Fire (fire@example.org) on",
        "Region settings used",
        "Afweging.",
        "110,415",
        "Vijgen",
    ):
        assert part in " ".join(pages)


def test_an_empty_project_has_a_draft_too(planner):
    project = planner.save("/projects/new/", name="Leeg", municipality=world.BREDA, decision="plan").url.removesuffix(
        "plan/"
    )
    assert "There are no risk sources yet." in " ".join(pages_of(planner.get(project + "report/draft.pdf").content))


@pytest.mark.parametrize(("sources", "words"), [(0, 1), (0, 45), (1, 25), (0, 2000), (7, 2000)])
def test_the_summary_is_one_page(ready, users, sources, words):
    for number in range(sources):
        source = ready.source(name=f"{number} " + "Zeer lange naam " * 7, type="road")
        ready.curve(source, ready.baseline, world.BASELINE)
        ready.curve(source, ready.plan, world.PLAN)
        world.signed(ready, source)
    Justification.objects.update(conclusion="Verantwoord. " * words)
    pages = pages_of(world.Browser(users.planner, "nl").get(ready.project.url("draft_pdf")).content)
    summary = max(index for index, page in enumerate(pages) if "1 Samenvatting" in page)
    assert "2 Het besluit" in pages[summary + 1]


def test_finalising_lists_what_is_missing(case, planner):
    world.signed(case)
    assert "Choose whether to make an MKBA." in planner.text(case.project.url("report"))
    with pytest.raises(Refused):
        case.finalise()


def test_a_report_that_changed_after_it_was_read_is_not_finalised(ready, planner):
    url = ready.project.url("justification_draft")
    opened = planner.form(url)
    ready.scale(ready.plant, ready.safer, f_factor=0.9)
    ready.conclude(ready.safer, "Afweging.", "Verantwoord.")
    assert "The report changed" in planner.refusal(url, opened, read="on")["__all__"]
    assert not Report.objects.exists()


def test_a_finalised_report_never_changes(ready, planner, administrator):
    ready.finalise()
    urls = ready.project.url("version_pdf", 1), ready.project.url("version", 1)
    before = planner.get(urls[0]).content, planner.text(urls[1])
    administrator.save(f"/regions/{world.REGION}/threshold/", weight_z="1.5", weight_b="0.5")
    planner.save(ready.project.url("project_edit"), name="Andere naam")
    assert ready.finalise().number == 2
    planner.save(ready.project.url("source_delete", ready.plant.pk))
    assert (planner.get(urls[0]).content, planner.text(urls[1])) == before
    assert Report.objects.get(number=1).data["region"]["threshold"]["weights"] == [1, 1, 1, 1]
    assert "cannot be deleted" in planner.refusal(ready.project.url("project_delete"))["__all__"]
    with pytest.raises(FrozenError):
        Report.objects.update(name="")


def test_an_unchanged_report_gets_no_new_version(ready, planner):
    planner.save(ready.project.url("justification_draft"), read="on")
    assert "Nothing has changed" in planner.refusal(ready.project.url("justification_draft"), read="on")["__all__"]


def test_users_text_stays_text(ready, planner):
    odd = '#panic("x") $a_b$ *vet* <i> \\ @ref 😀 漢'
    planner.save(ready.project.url("project_edit"), name=odd + '";\r\nX: y')
    planner.save(ready.project.url("situation", ready.safer.pk), name=odd)
    response = planner.get(ready.project.url("draft_pdf"))
    assert '#panic("x") $a_b$ *vet* <i> \\ @ref 😀 [cjk unified ideograph-6f22]' in " ".join(pages_of(response.content))
    name = "justification-panicx-a_b-vet-i-ref-x-y-draft.pdf"
    assert response["Content-Disposition"] == f'attachment; filename="{name}"'
    assert "<i>" not in planner.get(ready.project.url("draft")).content.decode()
