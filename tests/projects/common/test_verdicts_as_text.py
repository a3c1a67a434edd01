import pytest
from django.template.loader import render_to_string

from projects.common.blocks import Notice
from projects.common.verdicts import Caveat, Verdict


@pytest.mark.parametrize("text", ["", "Het risico\nstijgt."])
def test_a_page_lists_the_caveats_of_a_stored_verdict(text):
    stored = Verdict.beside(Notice(text), [Caveat("a", "Eén\n<b>."), Caveat("b", "Twee.")]).as_notice()
    read = Verdict.from_notice(stored)
    assert (read.text, [caveat.text for caveat in read.caveats]) == (text, ["Eén\n<b>.", "Twee."])
    page = render_to_string("blocks/list.html", {"blocks": [stored]})
    assert page.count("<li>") == 2 and "Eén<br>&lt;b&gt;." in page
