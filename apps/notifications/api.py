from drf_spectacular.utils import extend_schema
from rest_framework import mixins, serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from apps.accounts.mixins import ApiViewSet
from apps.notifications import selectors, services
from apps.notifications.models import Notification


class NotificationSerializer(serializers.ModelSerializer[Notification]):
    class Meta:
        model = Notification
        fields = ["id", "text", "url", "created_at", "read_at"]


class NotificationViewSet(mixins.ListModelMixin, ApiViewSet):
    model = Notification
    visible_to = staticmethod(selectors.visible_to)
    serializer_class = NotificationSerializer
    filterset_fields = {"read_at": ["isnull"]}

    @extend_schema(request=None, responses={204: None})
    @action(["post"], detail=True)
    def read(self, request: Request, pk: str) -> Response:
        services.mark_read(actor=self.user, notification=self.get_object())
        return Response(status=204)

    @extend_schema(request=None, responses={204: None})
    @action(["post"], detail=False, url_path="read-all")
    def read_all(self, request: Request) -> Response:
        services.mark_read(actor=self.user)
        return Response(status=204)
