from rest_framework import mixins, serializers

from apps.accounts.mixins import ApiViewSet
from apps.policy import selectors
from apps.policy.models import Policy


class PolicySerializer(serializers.ModelSerializer[Policy]):
    values = serializers.JSONField(source="document")

    class Meta:
        model = Policy
        fields = ["id", "nation", "number", "created_at", "values"]


class PolicyViewSet(mixins.ListModelMixin, mixins.RetrieveModelMixin, ApiViewSet):
    model = Policy
    visible_to = staticmethod(selectors.visible_to)
    serializer_class = PolicySerializer
    filterset_fields = ["nation"]
