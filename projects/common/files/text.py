import codecs
import re
from contextlib import suppress

from django.utils.translation import gettext as _

from projects.common.files.dialogue import Dialogue, Refusal

_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_CODE_PAGES = {"cp1252": "Windows", "cp850": "MS-DOS", "mac_roman": "Macintosh"}
# Dutch and English tables hold few characters beyond ASCII. That tells code pages apart better than statistics do.
_USUAL = frozenset("ëéèêïíöóôüúûäáàâçñËÉ²³¹×·°€’–\u00a0")
_ASCII = bytes(range(128))
_WESTERN_XML = re.compile(rb"\s*<\?xml[^>]*encoding=.(?:iso-8859-1|latin-?1|windows-1252|cp1252)[\"']", re.IGNORECASE)
_CONTROL = re.compile(rb"[\x00-\x08\x0e-\x19]")


def as_utf8(content: bytes, dialogue: Dialogue) -> bytes:
    """Convert to UTF-8 bytes, since a large file as one string takes up to four times the memory."""
    top = content[:2000]
    encoding = next((name for mark, name in _MARKS.items() if content.startswith(mark)), "")
    if not encoding and top.count(0) > len(top) / 3:
        encoding = "utf-16-le" if top[1::2].count(0) > top[::2].count(0) else "utf-16-be"
    if encoding:
        content = content.decode(encoding, "replace").encode()
    content = content.rstrip(b"\0\x1a").removeprefix(codecs.BOM_UTF8).removeprefix(codecs.BOM_UTF8)
    if content.startswith(b"%PDF") or len(_CONTROL.findall(content, 0, 2000)) > 1:
        raise Refusal(_("This kind of file cannot be read. Save it as CSV, XLSX, GeoJSON or GeoPackage."))
    with suppress(UnicodeDecodeError):
        chunks = (content[start : start + 2**20] for start in range(0, len(content), 2**20))
        for _chunk in codecs.iterdecode(chunks, "utf-8"):
            pass
        return content  # It is UTF-8 already.
    stated = "cp1252" if _WESTERN_XML.match(content) else ""
    return content.decode(choose_encoding(content, dialogue, stated), "replace").encode()


def choose_encoding(content: bytes, dialogue: Dialogue, stated: str = "") -> str:
    """`content` is no valid UTF-8. A stated code page holds, unless it is a usual one that gives no usual letter."""
    others = content.translate(None, _ASCII)[:10_000]

    def usual(page: str) -> int:
        return sum(char in _USUAL for char in others.decode(page, "replace"))

    guess = max(_CODE_PAGES, key=usual)
    if stated and (stated not in (*_CODE_PAGES, "cp437") or usual(stated) or not usual(guess)):
        guess = stated
    as_it_is = content[:1_000_000].decode(errors="replace")
    if len(as_it_is) - len(as_it_is.encode("ascii", "ignore")) > 2 * as_it_is.count("\ufffd"):
        guess = "utf-8"
    if guess != stated:
        dialogue.note(_("The file does not say which character set it uses. Check letters with accents."))
    names = _CODE_PAGES | {"utf-8": "UTF-8"}
    return dialogue.choose("encoding", _("Character set"), (names | {guess: names.get(guess, guess)}).items(), guess)


def ascii_part(content: bytes) -> str:
    """Give a short text whose accents do not matter, whether it is in UTF-8, UTF-16 or a code page."""
    return content.replace(b"\0", b"").decode("ascii", "ignore")
