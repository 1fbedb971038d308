from typing import Any

from django.http import StreamingHttpResponse
from drf_spectacular.utils import extend_schema
from rest_framework import mixins, serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from apps.accounts.mixins import ApiViewSet
from apps.audit.models import Chain, Event
from apps.audit.services import check_chain
from apps.core.api import FILE
from apps.oversight import selectors
from apps.oversight.export import export
from apps.oversight.filters import ChainFilter, EventFilter
from apps.oversight.trail import readable
from apps.oversight.wording import wording


class EventSerializer(serializers.ModelSerializer[Event]):
    before = serializers.JSONField()
    after = serializers.JSONField()
    withheld = serializers.BooleanField(help_text="A draft: its object, values and request are left empty.")
    in_words = serializers.SerializerMethodField(
        help_text="A sentence, then a line for each further value. It is for people: its wording may change."
    )

    class Meta:
        model = Event
        exclude = ["id"]

    def get_in_words(self, event: Event) -> str:
        return str(wording(event))


class ChainSerializer(serializers.ModelSerializer[Chain]):
    class Meta:
        model = Chain
        fields = ["id", "kind", "label", "length", "head"]


class CheckSerializer(serializers.Serializer[Any]):
    intact = serializers.BooleanField()
    events = serializers.IntegerField()
    head = serializers.CharField()
    fault = serializers.CharField()


class EventViewSet(mixins.ListModelMixin, ApiViewSet):
    model = Event
    visible_to = staticmethod(selectors.events_visible_to)
    serializer_class = EventSerializer
    filterset_class = EventFilter

    def paginate_queryset(self, queryset: Any) -> list[Any]:
        return list(readable(super().paginate_queryset(queryset) or []))

    @extend_schema(responses=FILE, filters=True)
    @action(detail=False, url_path="export/(?P<form>csv|jsonl)")
    def export(self, request: Request, form: str) -> StreamingHttpResponse:
        return export(self.user, request.query_params, form)


class ChainViewSet(mixins.ListModelMixin, mixins.RetrieveModelMixin, ApiViewSet):
    model = Chain
    visible_to = staticmethod(selectors.chains_visible_to)
    serializer_class = ChainSerializer
    filterset_class = ChainFilter

    @extend_schema(responses=CheckSerializer)
    @action(detail=True)
    def check(self, request: Request, pk: str) -> Response:
        """Recompute every hash of the chain."""
        return self.respond(check_chain(self.get_object()), CheckSerializer)
