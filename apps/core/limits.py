from django.conf import settings

LONG_TEXT = 4000
"""The most characters in a reason, a note or a finding."""

PAGE_SIZE = 50


def upload_refusal() -> str:
    return f"The file is larger than the limit of {settings.UPLOAD_LIMIT_BYTES / 1e6:,g} MB."
