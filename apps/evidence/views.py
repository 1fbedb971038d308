"""The reader, in a library or a case. Its callers have found the revision, which is the permission check."""

from http import HTTPStatus
from typing import Any

from django import forms
from django.http import HttpRequest, HttpResponse

from apps.accounts.models import User
from apps.cases.models import Case
from apps.evidence import viewing
from apps.evidence.models import Evidence, Revision
from apps.evidence.services import note_opening

LONGEST_SOUGHT = 200
LARGEST_NUMBER = 999_999
_FIRST_WAIT_MS, _LONGEST_WAIT_MS, _MOST_WAITS = 150, 3000, 60


class PlaceForm(forms.Form):
    page = forms.IntegerField(min_value=1, max_value=LARGEST_NUMBER, required=False)
    q = forms.CharField(max_length=LONGEST_SOUGHT, required=False)
    waits = forms.IntegerField(min_value=0, required=False)


def reader_context(
    request: HttpRequest, revision: Revision, *, title: str, download_url: str
) -> dict[str, Any]:
    """For `evidence/page.html`. A page's picture is at `pages/N.webp` under the request's path."""
    form = PlaceForm(request.GET)
    form.is_valid()  # What cannot be read is passed over, and said.
    shown = viewing.show(revision, form.cleaned_data.get("page"), form.cleaned_data.get("q", ""))
    waits = form.cleaned_data.get("waits") or 0
    return {
        "shown": shown,
        "place_errors": form.errors,
        "reader_title": title,
        "download_url": download_url,
        "waits": waits + 1,
        "wait_ms": min(_FIRST_WAIT_MS * (waits + 1), _LONGEST_WAIT_MS) if waits < _MOST_WAITS else 0,
    }


def picture_response(revision: Revision, number: int) -> HttpResponse:
    """Always a picture that a worker made, and never the bytes that somebody uploaded."""
    image = viewing.image_of(revision, min(number, LARGEST_NUMBER))
    if image is None:
        return HttpResponse(status=HTTPStatus.ACCEPTED, headers={"Retry-After": "1"})
    return HttpResponse(image, content_type="image/webp")


def shown_to(request: HttpRequest, reader: User, case: Case, evidence: Evidence, number: int) -> HttpResponse:
    """A page counts as opened once its picture is sent."""
    response = picture_response(evidence.source, number)
    if response.status_code == HTTPStatus.OK and request.method == "GET":
        note_opening(actor=reader, case=case, evidence=evidence, page=number)
    return response
