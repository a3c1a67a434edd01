"""The fonts of the PDF and its charts come out of Python packages, so every machine prints the same."""

import unicodedata
from functools import cache
from importlib.util import find_spec
from pathlib import Path

FAMILIES = ("Source Sans Pro", "DejaVu Sans")


def package_folder(name: str) -> Path:
    spec = find_spec(name)
    assert spec and spec.origin
    return Path(spec.origin).parent


def files() -> list[Path]:
    text = package_folder("font_source_sans_pro") / "files"
    symbols = package_folder("matplotlib") / "mpl-data" / "fonts" / "ttf"
    return [text / "SourceSansPro-Regular.ttf", text / "SourceSansPro-Semibold.ttf", symbols / "DejaVuSans.ttf"]


@cache
def _glyphs() -> frozenset[int]:
    from fontTools.ttLib import TTFont

    glyphs: set[int] = set()
    for path in files():
        with TTFont(path, lazy=True) as font:
            glyphs.update(font.getBestCmap())
    return frozenset(glyphs)


def _printable(character: str) -> str:
    category = unicodedata.category(character)
    if character.isspace():
        return character if character in "\n\u00a0" else " "
    if category in ("Cc", "Cf") or "\ufe00" <= character <= "\ufe0f":
        return ""
    if ord(character) in _glyphs() and category not in ("Co", "Cn"):
        return character
    return f"[{unicodedata.name(character, '').lower() or f'U+{ord(character):04X}'}]"


def printable(text: str) -> str:
    """A character that the fonts lack, such as a Chinese one, is printed as its name in brackets."""
    return "".join(map(_printable, unicodedata.normalize("NFC", text)))
