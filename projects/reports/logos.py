"""A municipality's logo, drawn afresh so that nothing else in the uploaded file reaches a report."""

import io
import warnings

from django.utils.translation import gettext as _

from projects.common.errors import Refused

MAX_MEGABYTES = 5
MAX_BYTES = MAX_MEGABYTES * 2**20
MAX_MEGAPIXELS = 25
KEPT_PIXELS = (900, 450)  # This is more than 300 dpi at the size on the cover.


def file_too_large() -> str:
    return _("The logo is larger than %(limit)s MB.") % {"limit": MAX_MEGABYTES}


def as_png(content: bytes) -> bytes:
    """Redraw a PNG or JPEG upright and on white, without its empty margin and its metadata."""
    from PIL import Image, ImageChops, ImageOps

    if len(content) > MAX_BYTES:
        raise Refused(file_too_large())
    too_many_pixels = Refused(_("The logo has more than %(limit)s million pixels.") % {"limit": MAX_MEGAPIXELS})
    try:
        with warnings.catch_warnings(action="ignore"):
            opened = Image.open(io.BytesIO(content), formats=["PNG", "JPEG"])
        if opened.width * opened.height > MAX_MEGAPIXELS * 1e6:
            raise too_many_pixels
        picture = ImageOps.exif_transpose(opened)
        if picture.mode.startswith("I"):  # A plain conversion would clip 16 bits of grey to white.
            picture = picture.point(lambda value: value / 257)
        picture = picture.convert("RGBA")
    except Image.DecompressionBombError:
        raise too_many_pixels from None
    except (OSError, SyntaxError, ValueError):
        raise Refused(_("The logo cannot be read. Save it as PNG or JPEG, and try again.")) from None
    paper = Image.new("RGB", picture.size, "white")
    paper.paste(picture, mask=picture)
    if not (drawn := ImageChops.invert(paper).getbbox()):
        raise Refused(_("The logo is all white or transparent, so it would not show on paper."))
    paper = paper.crop(drawn)
    paper.thumbnail(KEPT_PIXELS, Image.Resampling.LANCZOS)
    output = io.BytesIO()
    paper.save(output, "PNG")
    return output.getvalue()
