from drf_spectacular.utils import extend_schema
from rest_framework import mixins, serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from apps.accounts.mixins import ApiViewSet
from apps.core.api import ReasonInput
from apps.policy import selectors, services
from apps.policy.models import Policy


class PolicySerializer(serializers.ModelSerializer[Policy]):
    values = serializers.JSONField(source="document")
    standing = serializers.SerializerMethodField(help_text="`coming`, `in_force`, `replaced` or `withdrawn`.")
    withdrawn_because = serializers.CharField(source="withdrawal.reason", read_only=True, allow_null=True)

    class Meta:
        model = Policy
        fields = [
            "id",
            "nation",
            "number",
            "created_at",
            "takes_effect_on",
            "standing",
            "withdrawn_because",
            "values",
        ]

    def get_standing(self, policy: Policy) -> str:
        return selectors.standing(policy)


class PolicyViewSet(mixins.ListModelMixin, mixins.RetrieveModelMixin, ApiViewSet):
    model = Policy
    visible_to = staticmethod(selectors.visible_to)
    serializer_class = PolicySerializer
    filterset_fields = ["nation"]

    @extend_schema(request=ReasonInput)
    @action(["post"], detail=True)
    def withdraw(self, request: Request, pk: str) -> Response:
        """Only before the day on which it takes effect."""
        policy = self.get_object()
        services.authority_to_withdraw(self.user, policy)
        return self.respond(services.withdraw(actor=self.user, policy=policy, **self.body(ReasonInput)))
