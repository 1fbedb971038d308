"""Opens one uploaded PDF or picture, in a process of its own with limits on time, memory and output.

    python -I renderer.py CPU_SECONDS [PAGE ...] < file > lines of JSON

With no page it gives each page's text. With pages it gives their pictures. It imports nothing of Skycase's.
"""

import base64
import io
import json
import resource
import sys
from collections.abc import Iterator
from typing import IO, Any

import pypdfium2 as pdfium
from PIL import Image, ImageOps

MEMORY_BYTES = 1500 * 2**20
OUTPUT_BYTES = 200 * 2**20
MOST_PAGES = 5000
MOST_PIXELS = 100_000_000
MOST_CHARACTERS = 30_000
"""Of one page's text."""
SHORT_SIDE_PX, LONG_SIDE_PX = 1400, 3000
FORMATS = ["PNG", "JPEG", "TIFF", "GIF", "WEBP"]

Word = tuple[str, int, int, int, int]


class RefusedError(Exception):
    """Its message is for users."""


class Pdf:
    def __init__(self, file: IO[bytes]) -> None:
        try:
            self.pages = pdfium.PdfDocument(file)
        except pdfium.PdfiumError as error:
            if error.err_code in (pdfium.raw.FPDF_ERR_PASSWORD, pdfium.raw.FPDF_ERR_SECURITY):
                raise RefusedError("This PDF is encrypted.") from None
            raise RefusedError("This PDF is damaged or incomplete.") from None
        self.pages.init_forms()  # Otherwise what was filled into a form is not drawn. This build runs no scripts.

    def __len__(self) -> int:
        return len(self.pages)

    def text(self, index: int) -> str:
        try:
            page = self.pages[index]
            text = page.get_textpage()
        except pdfium.PdfiumError:  # The other pages are still worth having.
            return ""
        found: str = text.get_text_range(count=min(text.count_chars(), MOST_CHARACTERS))
        page.close()
        return found

    def draw(self, index: int) -> tuple[Image.Image, list[Word]]:
        page = self.pages[index]
        bitmap = page.render(scale=_scale(*page.get_size()))
        return bitmap.to_pil(), list(_words(page.get_textpage(), bitmap.get_posconv(page)))


class Pictures:
    def __init__(self, file: IO[bytes]) -> None:
        Image.MAX_IMAGE_PIXELS = None  # Each frame is checked below, with a message.
        self.image = Image.open(file, formats=FORMATS)
        self._turn_to(0)

    def __len__(self) -> int:
        return getattr(self.image, "n_frames", 1) if self.image.format == "TIFF" else 1

    def text(self, index: int) -> str:
        return ""

    def draw(self, index: int) -> tuple[Image.Image, list[Word]]:
        self._turn_to(index)
        image = ImageOps.exif_transpose(self.image).convert("RGBA")
        scale = min(1, _scale(*image.size))
        image = image.resize((max(1, round(image.width * scale)), max(1, round(image.height * scale))))
        return Image.alpha_composite(Image.new("RGBA", image.size, "white"), image), []

    def _turn_to(self, index: int) -> None:
        self.image.seek(index)
        if self.image.width * self.image.height > MOST_PIXELS:
            raise RefusedError(f"This picture has more than {MOST_PIXELS // 10**6} million pixels.")


def _scale(width: float, height: float) -> float:
    return min(SHORT_SIDE_PX / min(width, height), LONG_SIDE_PX / max(width, height))


def _words(text: Any, position: Any) -> Iterator[Word]:
    letters: list[tuple[str, tuple[float, ...]]] = []
    count = min(text.count_chars(), MOST_CHARACTERS)
    for index in range(count + 1):
        letter = (
            chr(min(pdfium.raw.FPDFText_GetUnicode(text, index), sys.maxunicode)) if index < count else " "
        )
        if letter.isprintable() and not letter.isspace():
            letters.append((letter, text.get_charbox(index, loose=True)))
        elif letters:
            lefts, bottoms, rights, tops = zip(*(box for _, box in letters), strict=True)
            corners = position.to_bitmap(min(lefts), max(tops)), position.to_bitmap(max(rights), min(bottoms))
            (left, right), (top, bottom) = map(sorted, zip(*corners, strict=True))
            yield "".join(letter for letter, _ in letters), left, top, right - left, bottom - top
            letters = []


def _replies(file: IO[bytes], numbers: list[int]) -> Iterator[dict[str, Any]]:
    is_pdf = b"%PDF-" in file.read(1024)
    file.seek(0)
    opened = Pdf(file) if is_pdf else Pictures(file)
    if len(opened) > MOST_PAGES:
        raise RefusedError(f"This file has more than {MOST_PAGES:,} pages.")
    for index in range(0 if numbers else len(opened)):
        yield {"number": index + 1, "text": opened.text(index)}
    for number in numbers:
        image, words = opened.draw(number - 1)
        image.convert("RGB").save(encoded := io.BytesIO(), "WEBP", quality=80, method=0)
        picture = base64.b64encode(encoded.getvalue()).decode()
        yield {
            "number": number,
            "image": picture,
            "width": image.width,
            "height": image.height,
            "words": words,
        }


def main(cpu_s: int, *numbers: int) -> None:
    for limit, value in {
        resource.RLIMIT_CPU: cpu_s,
        resource.RLIMIT_AS: MEMORY_BYTES,
        resource.RLIMIT_FSIZE: OUTPUT_BYTES,
        resource.RLIMIT_CORE: 0,
    }.items():
        resource.setrlimit(limit, (value, value))
    try:
        for reply in _replies(sys.stdin.buffer, list(numbers)):
            print(json.dumps(reply), flush=True)
    except RefusedError as error:
        print(json.dumps({"problem": str(error)}))
    except (OSError, SyntaxError, ValueError, pdfium.PdfiumError):
        print(json.dumps({"problem": "The file is damaged or incomplete."}))


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
