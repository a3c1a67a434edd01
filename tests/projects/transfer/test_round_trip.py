import json
import re

import pytest
from django.apps import apps
from django.core.files.uploadedfile import SimpleUploadedFile

from projects.accounts.models import User
from projects.advice import actions as advice
from projects.advice.models import Signature
from projects.advice.sign_off import sign_off_of, sign_offs
from projects.common.blocks import Figure, MapFigure, Offers
from projects.dossiers import actions as dossiers
from projects.dossiers.models import Project
from projects.measures.actions import save_choices
from projects.regions.models import Region
from projects.reports.chapters import blocks_of
from projects.reports.data import ReportData
from projects.reports.models import ReportFile
from projects.room import mapping
from projects.transfer import actions
from projects.transfer.parts import LEFT_OUT, PARTS, PROJECT
from tests import world
from tests.projects.transfer import support
from tests.projects.transfer.support import exported, imported


def test_every_model_and_field_of_a_project_is_in_the_file_or_left_out_on_purpose():
    owned, models = {Project}, apps.get_models()
    for _each in models:
        owned |= {m for m in models for f in m._meta.fields if f.related_model in owned and not f.null}
    assert owned == {part.model for part in (PROJECT, *PARTS)} | set(LEFT_OUT)
    for part in (PROJECT, *PARTS):
        own = {field.name for field in (*part.model._meta.fields, *part.model._meta.many_to_many)}
        assert sorted(own - {"id", "project"}) == sorted([*part.columns, *part.left_out.split()])


def draft(project):
    """Its text, tables and charts, but for the time of signing. A map links to the objects' own pages."""
    blocks = blocks_of(ReportData(Project.objects.get(pk=project.pk)))
    shown = [x.map.title if isinstance(x, MapFigure) else x for x in blocks if not isinstance(x, Offers)]
    return [x if isinstance(x, Figure) else re.sub(r"\d+ \w+ 20\d\d(, \d\d:\d\d)?", "", str(x)) for x in shown]


def assert_round_trip(project, planner, adviser):
    first = exported(planner, project)
    arrived = imported(planner, first)
    second = exported(planner, arrived)
    before, after = (json.loads(files.pop("history/1.json")) for files in (first, second))
    assert second == first
    assert after[: len(before)] == before and after[len(before)]["words"]["en"]["title"].startswith("Project imported")

    assert all(each.state == "draft" and not each.signature for each in sign_offs(arrived))
    was = sign_offs(project)
    if all(each.is_signed or each.state == "draft" for each in was):
        support.sign_again(
            arrived,
            planner,
            adviser,
            {x.source.name: (x.signature.advice, x.signature.outcome) for x in was if x.is_signed},
        )
        # The original may have been signed before its alternative was chosen, and then says so.
        for each in (each for each in was if each.is_signed):
            advice.revise(adviser, each.source)
            token = advice.signing_token(sign_off_of(each.source))
            advice.sign(adviser, each.source, token, each.signature.advice, each.signature.outcome)
        assert draft(arrived) == draft(project)
    assert [x.snapshot for x in sign_offs(arrived) if x.review] == [x.snapshot for x in was if x.review]
    return arrived


def test_every_demo_project_comes_back_the_same(demo_database):
    planner, adviser = (User.objects.get(email=f"{name}@demo.example") for name in ("planner", "fire"))
    for project in list(Project.objects.all()):
        assert_round_trip(project, planner, adviser)


def test_a_project_with_every_part_comes_back_the_same(users):
    case = support.rich(users)
    save_choices(users.planner, case.project, {"escape-routes": (True, ""), "warning": (False, "Niet nodig.")})
    case.project.designation_choices.create(kind="explosion", extent="smaller", distance=80, reason="Fictief.")
    case.project.downloads.create(subject="shapes", origin="Fictief", held=3, batch="part", completed_by="rest")
    files = exported(users.planner, case.project)
    main = json.loads(files["project.json"])
    assert [part.name for part in PARTS if not main[part.name]] == []
    assert list(main["studies"][0]["data"]["changes"]) == ["alternative-1"]
    assert json.loads(files["population/1.json"])[0]["presence"] == ["plan", "alternative-1"]
    frozen = json.loads(files["reports/1.json"])[0]["data"]["sources"][1]
    assert frozen["id"] == "source-2" and sorted(frozen["studies"]["lpg"]["changes"]) == ["alternative-1", "deleted-1"]
    assert actions.export_project(users.reader, case.project) == actions.export_project(users.planner, case.project)

    arrived = assert_round_trip(case.project, users.planner, users.fire)
    smaller, station = arrived.situations.get(name="Kleiner"), arrived.sources.get(name="Tankstation")
    assert station.studies.get(method="lpg").data["changes"] == {smaller.key: {"throughput_m3": 499.0}}
    room, original = mapping.current(arrived)[0], mapping.current(case.project)[0]
    assert (room.options["situation"], room.options["source"]) == (smaller.key, station.pk)
    assert room.plots == original.plots
    report = arrived.reports.get()
    assert (report.user, report.name, report.data["sources"][1]["id"]) == (None, "Planner", station.pk)
    stored = [
        [bytes(each.content) for each in ReportFile.objects.filter(report__project=project)]
        for project in (case.project, arrived)
    ]
    assert stored[0] and stored[0] == stored[1]


def upload(browser, content):
    return browser.post("/projects/import/", {"file": SimpleUploadedFile("project.zip", content)}, follow=True)


def test_an_imported_signature_is_history_and_the_scores_are_marked_until_they_are_signed(case, users, planner, fire):
    signature = Signature.objects.get(review__source__project=world.signed(case).project)
    content, accounts = planner.get(case.project.url("project_export")).content, User.objects.count()
    importer = world.Browser(users.outsider)
    assert "No signature carries over" in world.text_of(upload(importer, content))

    project = Project.objects.latest("pk")
    assert [each.user for each in project.participants.all()] == [users.outsider]
    assert (User.objects.count(), Signature.objects.count()) == (accounts, 1)
    assert importer.get(project.url("threshold")).status_code == 403
    assert fire.get(project.url("project")).status_code == 404
    history = importer.text(project.url("project_history"))
    assert "Signature, as history only: Fabriek Imported Fire" in history
    assert all(text in history for text in (signature.checksum, "Fictief advies.", "Reden IC", "does not count here"))
    assert "Reden IC" not in importer.text(project.url("draft"))

    source = project.sources.get()
    importer.post(project.url("ask", source.pk))
    assert "The scores for Fabriek came with an import" in fire.text(project.url("advise", source.pk))
    fire.save(project.url("advise", source.pk), checked="on", outcome="no_objection")
    assert "came with an import" not in fire.text(project.url("advice"))
    assert importer.get(project.url("threshold")).status_code == 200


def test_the_importer_is_told_which_settings_differ_and_persons_follow_their_own(case, users, planner):
    case.building(support.Point(support.X, support.Y), "office", floor_area=600)
    content = actions.export_project(users.planner, case.project)
    Region.objects.filter(pk=world.REGION).update(weight_z=2, reference_values={"m2_office": {"value": 12}})
    text = world.text_of(upload(planner, content))
    assert "Weight of self-reliance (Z): 1 there, 2 here" in text and text.count(" there, ") == 2
    assert Project.objects.latest("pk").population.get().day == pytest.approx(600 / 12)


def test_only_a_planner_of_the_region_can_import(case, users, fire):
    content = actions.export_project(users.planner, case.project)
    assert "Midden- en West-Brabant. Only a planner" in world.text_of(
        upload(world.Browser(users.other_region), content)
    )
    assert upload(fire, content).status_code == 403
    assert Project.objects.count() == 1


def test_a_copy_has_the_input_but_no_signatures_reports_or_history(case, users, fire):
    world.weighed(world.signed(case))
    case.finalise()
    dossiers.archive_project(users.planner, case.project)
    assert fire.get(case.project.url("project_copy")).status_code == 403
    world.Browser(users.reader).save(case.project.url("project_copy"), name="Variant")

    copy = Project.objects.get(name="Variant", archived=False, advice_asked=False, participants__user=users.reader)
    assert [x.words["en"]["title"] for x in copy.history.all()] == [
        "Copied from another project: Fictief plan",
        "Worked on the project that this one is a copy of",
    ]
    assert [(each.state, each.signature) for each in sign_offs(copy)] == [("draft", None)]
    theirs, ours = (json.loads(exported(users.reader, x)["project.json"]) for x in (case.project, copy))
    assert set(theirs.pop("editors")) < set(ours.pop("editors"))
    assert ours == theirs | {"reports": [], "report_files": [], "project": theirs["project"] | {"name": "Variant"}}


def test_a_large_project_is_imported_and_copied_by_a_job(case, users, planner, monkeypatch):
    monkeypatch.setattr(actions, "MOST_AT_ONCE", 0)
    case.building(support.Point(support.X, support.Y), "office", floor_area=600)
    files = exported(users.planner, case.project)
    bad = support.changed(files, "project.json", ("curves", 0, "points"), [])
    assert "curves › 1 › points" in world.text_of(upload(planner, support.archive.pack(bad)))
    assert Project.objects.count() == 1

    assert "Importing the project" in world.text_of(upload(planner, support.archive.pack(files)))
    planner.save(case.project.url("project_copy"), name="Fictief plan")
    planner.save(case.project.url("project_copy"), name="Al in gebruik")
    _original, arrived, copy, used = Project.objects.order_by("pk")
    assert not arrived.sources.exists()
    planner.save(used.url("source_add"), name="Eigen bron", type="road")
    world.run_jobs()
    for project in (arrived, copy):
        again = exported(users.planner, project)
        assert [again[name] for name in ("project.json", "population/1.json")] == [
            files[name] for name in ("project.json", "population/1.json")
        ]
    assert not arrived.uploads.exists()
    assert used.jobs.get().state == "failed" and used.sources.get().name == "Eigen bron"


def test_what_could_not_be_imported_is_not_exported(case, planner, monkeypatch):
    monkeypatch.setattr("projects.common.files.limits.MAX_UNPACKED_BYTES", 1000)
    response = planner.get(case.project.url("project_export"), follow=True)
    assert "than a project file can hold" in world.text_of(response)
