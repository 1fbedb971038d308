from typing import Any

from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from apps.accounts.mixins import ApiViewSet
from apps.accounts.models import User
from apps.dashboard.queues import queues_for


class QueueSerializer(serializers.Serializer[Any]):
    title = serializers.CharField()
    kind = serializers.CharField()
    count = serializers.IntegerField(source="waiting.count")
    first = serializers.PrimaryKeyRelatedField[Any](
        many=True, read_only=True, pk_field=serializers.UUIDField()
    )


class QueueViewSet(ApiViewSet):
    model = User

    @extend_schema(responses=QueueSerializer(many=True))
    @action(detail=False)
    def queues(self, request: Request) -> Response:
        """The work that waits for the caller."""
        return self.page_of(list(queues_for(self.user)), QueueSerializer)
