import hashlib
import io
import re
import zipfile

import docx
import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.utils import translation
from PIL import Image
from pypdf import PdfReader

from projects.common.errors import Refused
from projects.reports import actions, document, files, logos
from projects.reports.chapters import blocks_of
from projects.reports.data import ReportData
from projects.reports.excel import number_in
from projects.reports.models import Report
from tests import world
from tests.papers import pages_of, picture, sheets_of, word_text


@pytest.fixture
def ready(case):
    return world.weighed(world.signed(case))


def test_a_version_holds_every_file_and_can_be_traced(ready, planner, users):
    url = ready.project.url
    planner.save(url("report_settings"), edition="summary", chapters=["curves"])
    planner.upload(url("report_logo"), "logo.jpg", picture(file_format="JPEG"))
    planner.save(url("justification_draft"), read="on")
    report = Report.objects.get()
    planner.post(url("report_logo"), {"remove": ""})
    planner.save(url("project_edit"), name="Andere naam")

    dutch = world.Browser(users.reader, "nl")
    got = {
        (x.edition, x.format): dutch.get(url("version_file", 1, x.edition, x.format)).content
        for x in report.files.all()
    }
    assert len(got) == 9
    traced = dutch.text(f"/trace/?code= {report.code.lower().replace('-', ' ').replace('0', 'O')}")
    assert all(hashlib.sha256(content).hexdigest() in traced for content in got.values())
    assert report.code in dutch.text(f"/trace/?code={hashlib.sha256(got['advice', 'docx']).hexdigest()}")
    assert "No version has this checksum." in world.Browser(users.outsider).text(f"/trace/?code={report.code}")
    assert "has 16 signs" in planner.text("/trace/?code=%25")

    for edition in ("motivation", "full", "summary", "advice"):
        assert all(report.code in page for page in pages_of(got[edition, "pdf"]))
        reader = PdfReader(io.BytesIO(got[edition, "pdf"]))
        marks = reader.root_object["/Metadata"].get_data().decode()
        assert "pdfaid:conformance>A<" in marks and "pdfuaid:part>1<" in marks and reader.pages[0].images
        assert report.code in docx.Document(io.BytesIO(got[edition, "docx"])).sections[0].footer.paragraphs[0].text
    full, summary, advice = (word_text(got[edition, "docx"]) for edition in ("full", "summary", "advice"))
    assert "Fictief antwoord." in full and "Points of the curve" in full and "Publications" not in full
    assert "Verantwoord." in summary and "Reden Z" not in summary
    assert "Reden Z" in advice and "Verantwoord." not in advice
    assert "Verantwoord." in word_text(planner.get(url("draft_docx")).content)
    assert "Reden Z" not in planner.text(url("draft")) and "Reden Z" in planner.text(url("draft") + "?full")
    # Taking the logo away is reason enough for a new version.
    planner.save(url("project_edit"), name="Fictief plan")
    planner.save(url("justification_draft"), read="on")
    assert "There is a later version: 2." in planner.text(f"/trace/?code={report.code}")


def test_the_word_file_has_a_real_structure(ready, users):
    word = docx.Document(io.BytesIO(world.Browser(users.planner, "nl").get(ready.project.url("draft_docx")).content))
    body = word.element
    styled = [(paragraph.style.name, paragraph.text) for paragraph in word.paragraphs]
    assert {("Heading 1", "Wat de wet vraagt"), ("Heading 2", "Fabriek"), ("Title", "Fictief plan")} <= set(styled)
    assert any(name == "Notice warning" and "stijgt van 0,4" in text for name, text in styled)
    fields = [each.text for each in body.xpath("//w:p[w:pPr/w:pStyle/@w:val='Caption']//w:instrText")]
    assert fields.count("SEQ Tabel \\* ARABIC") == len(body.xpath("//w:tblHeader")) > 5
    assert fields.count("SEQ Figuur \\* ARABIC") == len(body.xpath("//wp:docPr[string-length(@descr) > 20]")) > 3
    assert set(body.xpath("//w:hyperlink/@w:anchor")) == set(body.xpath("//w:bookmarkStart/@w:name"))
    assert word.styles.element.xpath("w:docDefaults//w:lang/@w:val") == ["nl-NL"]
    assert word.core_properties.title == "Verantwoording van het groepsrisico: Fictief plan"
    assert "CONCEPT" in word.sections[0].header.paragraphs[0].text
    assert "NUMPAGES" in word.sections[0].footer.part.element.xml


def test_the_contents_of_the_word_file_have_the_pages_of_the_pdf(ready):
    tree = document.build(ready.project, blocks_of(ReportData(ready.project), "full"))
    pages = pages_of(files.render(tree, "pdf"))
    word = docx.Document(io.BytesIO(files.render(tree, "docx")))
    entries = [paragraph for paragraph in word.paragraphs if paragraph.style.name.startswith("toc ")]
    assert len(entries) == len(word.element.xpath("//w:hyperlink//w:instrText[starts-with(., 'PAGEREF _Toc')]")) > 10
    for number, title, page in (entry.text.split("\t") for entry in entries):
        assert int(page) > 2 and f"{number} {title}" in pages[int(page) - 1]
    assert word.settings.element.xpath("w:updateFields/@w:val") == ["true"]


@pytest.mark.parametrize("language", ["nl", "en"])
def test_the_tables_hold_real_numbers(ready, users, language):
    sheets = sheets_of(world.Browser(users.planner, language).get(ready.project.url("draft_xlsx")).content)
    rows = [row for sheet in sheets.values() for row in sheet]
    assert [50, 4.4e-7, 1.1] in rows
    # € 1,200,000 and € 10,000 a year for 20 years at 5.5% is € 110,415 a year.
    assert ["Veiliger", 110_415] in [row[:2] for row in rows]
    assert [0.4, 1.1, 1.75, 0.55] in [row[1:] for row in rows]


@pytest.mark.parametrize(
    ("language", "text", "value"),
    [
        ("nl", "2,3·10⁻⁸", 2.3e-8),
        ("nl", "−6·10⁻⁶", -6e-6),
        ("nl", "€\u00a0−1.200.000", -1_200_000),
        ("nl", "1.200", 1200),
        ("en", "1.200", 1.2),
        ("nl", "+7,7%", 0.077),
        ("nl", "−4,2\u00a0(2)", -4.2),
        ("nl", "1,1 bij N = 1.200", 1.1),
        ("nl", "45 m", 45),
        *(("nl", text, None) for text in ("1.2", "007", "+/−", "−", "1,2 / 2,4", "=1+1", "1e5", "6C", "")),
    ],
)
def test_reading_a_written_number(language, text, value):
    with translation.override(language):
        found = number_in(text)
    assert (found and found.value) == value


@pytest.mark.parametrize("name", ["=1+1", "1,200", '<r><t>$\\foo$ #read("x") & 😀</t></r>'])
def test_users_text_stays_text_in_word_and_excel(ready, planner, name):
    url = ready.project.url
    planner.save(url("project_edit"), name=name)
    planner.save(url("situation", ready.safer.pk), name=name)
    ready.answer(response=f"{name}\ntweede regel\ufffe")
    assert f"{name}\ntweede regel\n" in word_text(planner.get(url("draft_docx")).content)
    content = planner.get(url("draft_xlsx")).content
    rows = [row for sheet in sheets_of(content).values() for row in sheet]
    assert [name, 110_415] in [[str(row[0]).strip(), row[1]] for row in rows]
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        assert not any(b"<f>" in archive.read(each) for each in archive.namelist())


def test_the_print_page_does_not_trust_an_imported_document(ready, planner):
    stored = ready.finalise().document
    evil = '1 onclick=x"><script>x</script>\n} body { display: none'

    def imported(number, **changes):
        details = {"name": "Elders", "time": ready.project.changed, "data": {}, "document": stored | changes}
        ready.project.reports.create(number=number, **details)
        return planner.get(ready.project.url("version", number))

    blocks = [
        {"type": "heading", "text": evil, "level": evil, "number": evil},
        {"type": "drawing", "caption": evil, "alt": evil, "svg": f"<svg>{evil}</svg>"},
    ]
    page = imported(2, blocks=blocks, status=evil, trace=evil, logo=evil, language=evil).content.decode()
    assert "<script>x" not in page and "<svg" not in page and "<h4>" in page and "Came with an import" in page
    assert "display" not in re.search("<style>(.*)</style>", page, re.DOTALL)[1]
    offer = {"type": "offers", "url": ready.project.url("project_delete"), "offers": [{}], "button": "Read on"}
    assert imported(3, blocks=[offer]).status_code == imported(4, cover=7).status_code == 302
    assert planner.text(ready.project.url("report")).count("Came with an import") == 3


def test_a_logo_is_taken_as_people_save_it():
    turned = Image.Exif()
    turned[0x0112] = 6
    for content, size, colour in (
        (picture("CMYK", (255, 255, 0, 0), file_format="JPEG"), (300, 100), (0, 0, 255)),
        (picture(colour="black", file_format="JPEG", exif=turned), (100, 300), (0, 0, 0)),
        (picture("RGBA", (0, 0, 0, 128), (3000, 1000)), (900, 300), (127, 127, 127)),
        (picture("I;16", 100 * 257), (300, 100), (100, 100, 100)),
    ):
        kept = Image.open(io.BytesIO(logos.as_png(content + b"hidden")))
        assert (kept.size, kept.getpixel((9, 9)), kept.info) == (size, colour, {})


def test_a_bad_logo_is_refused(case, planner):
    for content, says in (
        (b"<svg/>", "cannot be read"),
        (picture()[:100], "cannot be read"),
        (picture(file_format="GIF"), "cannot be read"),
        (picture("RGBA", (0, 0, 0, 0)), "would not show"),
        (picture("1", 0, (6000, 5000)), "25 million pixels"),
        (picture() + bytes(logos.MAX_BYTES), "larger than 5 MB"),
    ):
        errors = planner.refusal(case.project.url("report_logo"), file=SimpleUploadedFile("logo.png", content))
        assert says in errors["__all__"]


def test_only_ones_own_last_logo_of_the_municipality_is_offered(users, planner):
    def with_logo(user, municipality, colour):
        project = world.Builder(user, users.fire, name="Eerder", municipality_id=municipality, decision="plan").project
        actions.save_logo(user, project, picture(colour=colour))

    new = world.bare(users).project
    with_logo(users.outsider, world.BREDA, "red")
    assert "Use this logo" not in planner.text(new.url("report"))
    for municipality, colour in ((world.BREDA, "green"), (world.BREDA, "blue"), (world.TILBURG, "black")):
        with_logo(users.planner, municipality, colour)
    assert "Use this logo" in planner.text(new.url("report"))
    planner.post(new.url("report_logo"), {"take": ""})
    assert Image.open(io.BytesIO(new.logo.png)).getpixel((0, 0)) == (0, 0, 255)


def test_unknown_keys_are_refused(case, users):
    with pytest.raises(Refused, match="nonsense"):
        case.answer(nonsense="x")
    with pytest.raises(Refused, match="summary"):
        actions.save_settings(users.planner, case.project, "full", ["summary"])
