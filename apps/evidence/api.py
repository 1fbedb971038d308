"""The reader's part of the API, which a library and a case offer alike."""

from typing import Any

from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import OpenApiResponse
from rest_framework import serializers
from rest_framework.request import Request

from apps.evidence import searching
from apps.evidence.models import Revision
from apps.evidence.views import LONGEST_SOUGHT

PICTURE = {
    (200, "image/webp"): OpenApiTypes.BINARY,
    202: OpenApiResponse(description="A worker is drawing it. Ask again in a second."),
}
PAGE_PATH = r"pages/(?P<number>[0-9]{1,6})"


class SoughtSerializer(serializers.Serializer[Any]):
    q = serializers.CharField(max_length=LONGEST_SOUGHT, help_text="The words to find.")


class FoundSerializer(serializers.Serializer[Any]):
    page = serializers.IntegerField(source="page.number")
    excerpt = serializers.CharField()


def pages_sought(request: Request, revision: Revision) -> list[searching.Found]:
    (sought := SoughtSerializer(data=request.query_params)).is_valid(raise_exception=True)
    pages = searching.in_order(revision.pages.all(), sought.validated_data["q"])
    return [searching.found(page) for page in pages[:200]]
