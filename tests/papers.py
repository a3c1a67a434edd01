import io

import docx
from PIL import Image
from pypdf import PdfReader
from python_calamine import CalamineWorkbook


def pages_of(pdf):
    """The text of each page, with single plain spaces."""
    return [" ".join(page.extract_text().split()) for page in PdfReader(io.BytesIO(pdf)).pages]


def word_text(content):
    """Of the body, with its tables."""
    paragraphs = docx.Document(io.BytesIO(content)).element.xpath("//w:p")
    return "\n".join(paragraph.text for paragraph in paragraphs)


def sheets_of(content):
    """The rows of each sheet, by its name."""
    book = CalamineWorkbook.from_filelike(io.BytesIO(content))
    return {name: book.get_sheet_by_name(name).to_python() for name in book.sheet_names}


def picture(mode="RGB", colour="navy", size=(300, 100), file_format="PNG", **options):
    output = io.BytesIO()
    Image.new(mode, size, colour).save(output, file_format, **options)
    return output.getvalue()
