from typing import Any

from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from apps.accounts.mixins import ApiViewSet
from apps.accounts.models import User
from apps.dashboard.first_steps import steps_for
from apps.dashboard.queues import queues_for


class QueueSerializer(serializers.Serializer[Any]):
    title = serializers.CharField()
    kind = serializers.CharField()
    count = serializers.IntegerField(source="waiting.count")
    first = serializers.PrimaryKeyRelatedField[Any](
        many=True, read_only=True, pk_field=serializers.UUIDField()
    )


class StepSerializer(serializers.Serializer[Any]):
    key = serializers.CharField(help_text="What is missing: a role, a kind of organisation, or a detail.")
    organisation = serializers.UUIDField(source="organisation.pk", allow_null=True)
    missing = serializers.CharField()
    why = serializers.CharField()
    url = serializers.CharField(help_text="The page on which the caller can mend it, or else empty.")
    who = serializers.CharField(help_text="Who can, if the caller cannot.")


class QueueViewSet(ApiViewSet):
    model = User

    @extend_schema(responses=QueueSerializer(many=True))
    @action(detail=False)
    def queues(self, request: Request) -> Response:
        """The work that waits for the caller."""
        return self.page_of(list(queues_for(self.user)), QueueSerializer)

    @extend_schema(responses=StepSerializer(many=True))
    @action(detail=False, url_path="first-steps")
    def first_steps(self, request: Request) -> Response:
        """What the organisations that the caller manages, or the installation, still lack."""
        return self.page_of(steps_for(self.user), StepSerializer)
