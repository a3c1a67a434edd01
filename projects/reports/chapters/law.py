"""The checklist as a chapter, which an official can lay beside the article."""

from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from projects.common.blocks import Block, Bullets, Heading, Notice, Paragraph, Row, Table
from projects.common.wording import source_names
from projects.law.topics import TOPICS
from projects.reports.checklist.articles import ApplicableArticle
from projects.reports.checklist.items import Checklist, Item, State
from projects.reports.data import ReportData


def article_blocks(checklist: Checklist, applicable: ApplicableArticle) -> list[Block]:
    article = applicable.article
    rows = [Row([part.number, str(TOPICS[part.topic].title), checklist.state_of(part)]) for part in article.parts]
    names = [source.name for source in applicable.sources]
    sources = ngettext(
        "Here this applies to the risk source %(names)s.",
        "Here this applies to the risk sources %(names)s.",
        len(names),
    ) % {"names": source_names(names)}
    caption = _("Checklist: %(article)s") % {"article": article.title}
    return [
        Heading(article.title, 2),
        Paragraph(f"{article.scope} {sources}" if applicable.sources else article.scope),
        Table(caption, [_("Article"), _("Topic"), _("Status")], rows, numeric=False),
    ]


def _prose(data: ReportData, item: Item) -> list[Block]:
    """The drafted height of the risk would be its verdict once more, so it points to the chapter that has it."""
    if item.topic == "risk" and not item.answer:
        return [Paragraph(_("The chapter “Risk sources and group risk” gives the height of the risk and its caveats."))]
    told = {str(caveat.about(result.source)) for result in data.results for caveat in result.verdict().caveats}
    return [Paragraph(data.prose(item.topic)), Bullets([line for line in item.draft.caveats if line not in told])]


def _answer(data: ReportData, item: Item) -> list[Block]:
    """The checklist already shows what is open, so a topic without any text gets no heading."""
    if not data.prose(item.topic):
        return []
    blocks = [Heading(f"{item.title} ({'; '.join(item.asked_by)})", 3), *_prose(data, item)]
    if item.state == State.OPEN:
        blocks.append(Notice(_("This item is still open."), "warning"))
    elif item.state == State.READ_AGAIN:
        blocks.append(Notice(_("This answer has not been read again since the facts changed."), "warning"))
    return blocks


def law(data: ReportData) -> list[Block]:
    checklist = data.checklist
    if not checklist.articles:
        return []
    return [
        Heading(_("What the law asks"), 1),
        *(block for article in checklist.articles for block in article_blocks(checklist, article)),
        Heading(_("The answers")),
        *(block for item in checklist.items for block in _answer(data, item)),
    ]
