"""HTML to tagged PDF/A-3. Importing WeasyPrint takes seconds, so only the worker imports this module."""

import json
import mimetypes
from contextlib import closing
from datetime import datetime
from io import BytesIO
from pathlib import Path
from typing import Any

import pypdfium2
from django.conf import settings
from django.contrib.staticfiles import finders
from weasyprint import HTML, Attachment
from weasyprint.urls import FatalURLFetchingError, URLFetcher, URLFetcherResponse

from apps.core import text
from apps.core.errors import ConflictError
from apps.decisions.seal import RECORD_NAME

_BASE_URL = "https://package.invalid"
_PIXELS_PER_POINT = 2
_SPELLED_OUT = (
    '<p class="hint">A code in square brackets that starts with U+ is the Unicode number of a character '
    "which the fonts of this document lack.</p>"
)


class _StaticFilesOnly(URLFetcher):  # type: ignore[misc]
    """The renderer reads the package's static files and inline pictures, and nothing else from disk or network."""

    def fetch(self, url: str, headers: object = None) -> URLFetcherResponse:
        if url.startswith("data:image/png;base64,"):
            return super().fetch(url)
        prefix = f"{_BASE_URL}{settings.STATIC_URL}"
        path = finders.find(url.removeprefix(prefix)) if url.startswith(prefix) else None
        if not path:
            raise ValueError(f"A decision cannot include {url}")
        content_type = mimetypes.guess_type(path)[0] or "application/octet-stream"
        return URLFetcherResponse(url, Path(path).read_bytes(), {"Content-Type": content_type})


def render(html: str, record: dict[str, Any] | None, issued_at: datetime) -> bytes:
    """No character prints as a box. One that no font has is spelled out, and a note says so.

    A draft has no `record` to embed.
    """
    html = text.clean(html)  # What was stored before it could be cleaned on entry.
    unprintable = set(text.PRIVATE_USE.findall(html))
    for _ in range(2):
        note = _SPELLED_OUT if unprintable else ""
        printable = text.spelled_out(html, unprintable).replace("</body>", f"{note}</body>")
        pdf, boxes = _write(printable, record, issued_at)
        if not boxes:
            return pdf
        unprintable |= boxes
    raise ConflictError(
        f"No font can print {text.spelled_out(' '.join(sorted(boxes)), boxes)}. Reword the text."
    )


def first_page(pdf: bytes) -> bytes:
    """As a PNG. Only for a file that `render` made: nothing here is guarded against an upload."""
    picture = BytesIO()
    with closing(pypdfium2.PdfDocument(pdf)) as document:
        document[0].render(scale=_PIXELS_PER_POINT).to_pil().save(picture, "PNG")
    return picture.getvalue()


def _write(html: str, record: dict[str, Any] | None, issued_at: datetime) -> tuple[bytes, set[str]]:
    """The PDF, and the characters for which the renderer found no glyph in any font."""
    attachments = [] if record is None else [_attached(record, issued_at)]
    source = HTML(string=html, base_url=_BASE_URL, url_fetcher=_StaticFilesOnly(fail_on_errors=True))
    options = {"pdf_variant": "pdf/a-3a", "attachments": attachments, "pdf_identifier": True}
    try:
        document = source.render(**options)
        pdf: bytes = document.write_pdf(**options)
    except FatalURLFetchingError as error:  # Not an Exception, so a job would not catch it.
        raise RuntimeError(error.__cause__) from error
    return pdf, {chr(code) for font in document.fonts.values() for code in font.missing}


def _attached(record: dict[str, Any], issued_at: datetime) -> Attachment:
    return Attachment(
        file_obj=BytesIO(json.dumps(record, ensure_ascii=False, indent=1).encode()),
        name=RECORD_NAME,
        description="The decision, with the inputs and results of its assessment",
        created=issued_at,
        modified=issued_at,
        relationship="Data",
    )
