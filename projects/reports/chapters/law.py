"""The checklist as a chapter, which an official can lay beside the article."""

from django.utils.translation import gettext as _

from projects.common.blocks import Block, Bullets, Heading, Notice, Paragraph, Row, Table
from projects.law.topics import TOPICS
from projects.reports.checklist.articles import ApplicableArticle
from projects.reports.checklist.items import Checklist, Item, State
from projects.reports.data import ReportData
from projects.sources.results import yardstick


def article_blocks(checklist: Checklist, applicable: ApplicableArticle, level: int = 2) -> list[Block]:
    article = applicable.article
    rows = [Row([part.number, str(TOPICS[part.topic].title), checklist.state_of(part)]) for part in article.parts]
    sources = _("Risk sources: %(sources)s.") % {"sources": "; ".join(source.name for source in applicable.sources)}
    caption = _("Checklist: %(article)s") % {"article": article.title}
    return [
        Heading(article.title, level),
        Paragraph(f"{article.scope} {sources}" if applicable.sources else article.scope),
        Table(caption, [_("Article"), _("Topic"), _("Status")], rows, numeric=False),
    ]


def _answer(item: Item) -> list[Block]:
    blocks: list[Block] = [Heading(f"{item.title} ({'; '.join(item.asked_by)})", 3), Bullets(item.draft.sentences)]
    if item.answer:
        blocks.append(Paragraph(item.answer))
    if item.state == State.OPEN:
        blocks.append(Notice(_("This item is still open."), "warning"))
    elif item.state == State.READ_AGAIN:
        blocks.append(Notice(_("This answer has not been read again since the facts changed."), "warning"))
    return blocks


def law(data: ReportData) -> list[Block]:
    checklist = data.checklist
    blocks: list[Block] = [Heading(_("What the law asks"), 1)]
    if not checklist.articles:
        return [*blocks, Paragraph(_("There are no risk sources yet."))]
    blocks += [block for article in checklist.articles for block in article_blocks(checklist, article)]
    who = _("The listed sentences follow from the project's data. The running text is the competent authority's own.")
    answers = [block for item in checklist.items if item.state != State.OPTIONAL for block in _answer(item)]
    return [*blocks, Heading(_("The answers")), Paragraph(f"{who} {yardstick(data.project)}", "small"), *answers]
