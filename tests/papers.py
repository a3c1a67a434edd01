import io

from pypdf import PdfReader


def pages_of(pdf):
    """The text of each page, with single plain spaces."""
    return [" ".join(page.extract_text().split()) for page in PdfReader(io.BytesIO(pdf)).pages]
