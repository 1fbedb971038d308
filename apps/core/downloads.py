from typing import IO

from django.http import FileResponse


def download(
    content: IO[bytes], filename: str, content_type: str = "application/octet-stream"
) -> FileResponse:
    """Always an attachment, so that nothing a user uploaded runs as a page of ours."""
    response = FileResponse(content, as_attachment=True, filename=filename, content_type=content_type)
    response["Content-Security-Policy"] = "sandbox; frame-ancestors 'none'"
    return response
