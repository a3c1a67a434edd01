from projects.common.blocks import Bullets, Heading, Paragraph, Row, Table
from projects.common.on_paper import OnScreen, joined, on_paper


def test_paper_has_its_own_words_and_no_empty_headings():
    hint = OnScreen("Enter it.")
    blocks = [
        Heading("Empty chapter", 1),
        Heading("Empty section"),
        Bullets([hint]),
        Heading("Chapter", 1),
        Heading("Section"),
        Paragraph(joined(["It is unknown.", hint])),
        Table("Zones", ["Zone", "Basis"], [Row(["Fire", OnScreen("Draw it.", "Not entered")])]),
        Heading("Empty end"),
    ]
    assert blocks[5].text == "It is unknown. Enter it."
    assert on_paper(blocks) == [
        Heading("Chapter", 1),
        Heading("Section"),
        Paragraph("It is unknown."),
        Table("Zones", ["Zone", "Basis"], [Row(["Fire", "Not entered"])]),
    ]
