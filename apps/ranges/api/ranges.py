from typing import Any

from drf_spectacular.utils import extend_schema
from rest_framework import mixins, serializers
from rest_framework.request import Request
from rest_framework.response import Response

from apps.accounts import selectors as accounts
from apps.accounts.mixins import ApiViewSet, Visible
from apps.accounts.roles import Action
from apps.core.api import ModelInput, VersionedPatch
from apps.ranges import selectors
from apps.ranges.models import Range
from apps.ranges.services import ranges

_SITES = {
    "help_text": "A list that replaces the range's. Each site has `name`, `latitude_deg`, `longitude_deg` and "
    "`use`: `launch`, `recovery` or `both`."
}


class RangeSerializer(ModelInput):
    organisation = Visible(accounts.visible_to)
    area_km2 = serializers.FloatField(read_only=True)

    class Meta:
        model = Range
        fields = ["id", "version", "organisation", *Range.FIELDS, "area_km2", "created_at"]
        extra_kwargs = {"sites": _SITES}
        validators: list[Any] = []  # The service checks that the name is free, after the permission.


class RangePatch(VersionedPatch):
    class Meta:
        model = Range
        fields = ["version", *Range.FIELDS]
        extra_kwargs = {"sites": _SITES}


class RangeViewSet(mixins.ListModelMixin, mixins.RetrieveModelMixin, ApiViewSet):
    model = Range
    visible_to = staticmethod(selectors.ranges_visible_to)
    serializer_class = RangeSerializer

    def create(self, request: Request) -> Response:
        self.user.require_somewhere(Action.MANAGE_RANGES)
        return self.respond(ranges.create(actor=self.user, **self.body(RangeSerializer)), status=201)

    @extend_schema(request=RangePatch)
    def partial_update(self, request: Request, pk: str) -> Response:
        """A change makes the range's assessments stale, and flags its signed clearances for review."""
        area = self.get_object()
        self.user.require(Action.MANAGE_RANGES, area.organisation)
        return self.respond(ranges.change(actor=self.user, area=area, **self.body(RangePatch, partial=True)))
