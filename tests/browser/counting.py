"""A visitor who counts the page views, the fields and the words that a job takes."""

from collections import Counter, defaultdict
from urllib.parse import urlsplit

from tests.browser.visitor import Visitor

# A word has a letter. A short list is read whole, and of a long one only the choice. Drafted prose is left out.
_TEXTS_IN_VIEW = """root => {
    const walker = document.createTreeWalker(root, NodeFilter.SHOW_TEXT), texts = [];
    while (walker.nextNode()) {
        const element = walker.currentNode.parentElement, list = element.closest("select");
        const isShown = list ? list.checkVisibility() && (list.length <= 20 || element.selected)
            : element.checkVisibility() && !element.closest(".unseen, [data-draft], textarea");
        const words = walker.currentNode.data.split(/\\s+/).filter(word => /\\p{L}/u.test(word));
        if (isShown && words.length) texts.push(words.join(" "));
    }
    return texts;
}"""
_IS_FREE_TEXT = """field => field.name !== "place" && ["text", "textarea"].includes(field.type)
    && !field.closest(".with-unit")"""


class CountingVisitor(Visitor):
    def __init__(self, *args):
        super().__init__(*args)
        self.page.on("domcontentloaded", lambda page: self.views.append(urlsplit(page.url).path))
        self.start_counting()

    def start_counting(self):
        self.views, self.fields, self.free_text, self.texts = [], [], [], defaultdict(Counter)

    def read(self):
        """Each page counts once, with all that it showed in any visit. So does the frame around the pages."""
        parts = {urlsplit(self.page.url).path: "main", "header": "body > header", "footer": "body > footer"}
        for name, selector in parts.items():
            self.texts[name] |= Counter(self.page.locator(selector).evaluate(_TEXTS_IN_VIEW))

    def check(self, variant=""):
        super().check(variant)
        self.read()

    def fill(self, **answers):
        for name, answer in answers.items():
            super().fill(**{name: answer})
            self.fields.append(name)
            if self.page.locator(f"main [name='{name}']").first.evaluate(_IS_FREE_TEXT):
                self.free_text.append(name)
            self.read()

    def draw(self, tool, points, zoom):
        super().draw(tool, points, zoom)
        self.fields.append("place")
        self.read()

    @property
    def words(self):
        return {page: sum(len(text.split()) for text in texts.elements()) for page, texts in self.texts.items()}

    def assert_at_most(self, views, fields, free_text, words):
        counts = len(self.views), len(self.fields), len(self.free_text), sum(self.words.values())
        print("Views, fields, free text and words:", counts, self.words)
        assert len(self.views) <= views, self.views
        assert len(self.fields) <= fields, self.fields
        assert len(self.free_text) <= free_text, self.free_text
        assert sum(self.words.values()) <= words, self.words
