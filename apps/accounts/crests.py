"""An uploaded picture, made into a crest. Only its pixels are kept."""

from io import BytesIO
from typing import Any

from django.core.exceptions import ValidationError
from django.core.files import File
from PIL import Image, ImageOps, UnidentifiedImageError

MAX_BYTES = 5_000_000
MAX_PIXELS = 25_000_000
SIDE_PX = 600
"""Prints at over 500 dots to the inch, in a letterhead 30 mm high."""

LIMITS = f"A PNG or JPEG picture of up to {MAX_BYTES // 10**6} MB and {MAX_PIXELS // 10**6} million pixels."
_FORMATS = ["PNG", "JPEG"]
_END_OF_A_JPEG = b"\xff\xd9"
_TOO_MANY_PIXELS = f"The picture has more than {MAX_PIXELS // 10**6} million pixels. Scale it down."


def as_png(file: "File[Any]") -> bytes:
    if file.size > MAX_BYTES:
        raise _refusal(f"The file is larger than the limit of {MAX_BYTES // 10**6} MB.")
    try:
        with Image.open(file, formats=_FORMATS) as sent:
            if sent.width * sent.height > MAX_PIXELS:  # Known from the header, before anything is decoded.
                raise _refusal(_TOO_MANY_PIXELS)
            _require_whole(sent, file)
        with Image.open(file, formats=_FORMATS) as sent:
            picture = _in_rgba(ImageOps.exif_transpose(sent))
    except (Image.DecompressionBombError, Image.DecompressionBombWarning):
        raise _refusal(_TOO_MANY_PIXELS) from None
    except UnidentifiedImageError:
        raise _refusal("This is not a PNG or JPEG picture. Save it as one, whatever its name says.") from None
    except (EOFError, IndexError, OSError, SyntaxError, ValueError):
        raise _refusal("The picture is damaged or cut short. Save it again.") from None
    picture.thumbnail((SIDE_PX, SIDE_PX), Image.Resampling.LANCZOS)
    picture.info.clear()
    png = BytesIO()
    picture.save(png, "PNG")
    return png.getvalue()


def _require_whole(opened: Image.Image, file: "File[Any]") -> None:
    """Decoding will not tell: once WeasyPrint is imported, Pillow fills in whatever a file lacks."""
    if opened.format == "PNG":
        opened.verify()
    elif _END_OF_A_JPEG not in file.read():  # From where the headers end.
        raise EOFError


def _in_rgba(picture: Image.Image) -> Image.Image:
    if picture.mode == "I;16":  # Pillow would clip these greys to white, where it scales every other kind.
        picture = picture.point(lambda grey: grey / 257)
    return picture.convert("RGBA")


def _refusal(reason: str) -> ValidationError:
    return ValidationError({"file": reason})
