from typing import Any

from django.http import Http404
from drf_spectacular.utils import extend_schema, extend_schema_field
from rest_framework import mixins, serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from apps.accounts import selectors as accounts
from apps.accounts.mixins import ApiViewSet, Visible
from apps.accounts.roles import Action
from apps.cases.api import JobSerializer
from apps.core.api import Input, ModelInput
from apps.drafting import selectors, services
from apps.drafting.models import ChangedCase, Impact, PolicyDraft
from apps.policy.api import PolicySerializer


class DifferenceSerializer(serializers.Serializer[Any]):
    path = serializers.CharField()
    title = serializers.CharField()
    before = serializers.CharField()
    after = serializers.CharField()


class PolicyDraftSerializer(ModelInput):
    authority = Visible(accounts.visible_to)
    values = serializers.JSONField(source="document", read_only=True)
    overtaken = serializers.SerializerMethodField(help_text="Another policy was published after it began.")
    differences = serializers.SerializerMethodField(help_text="From `base`.")

    needs_approval = serializers.BooleanField(
        read_only=True, help_text="By a second person, before it is published."
    )
    approved_by = serializers.SerializerMethodField(help_text="Whose approval of this version counts.")
    editors = serializers.ListField(source="editors.all", child=serializers.CharField(), read_only=True)

    class Meta:
        model = PolicyDraft
        fields = [
            *("id", "authority", "title", "status", "version", "base", "overtaken", "published_as"),
            *("takes_effect_on", "editors", "needs_approval", "approved_by"),
            *("values", "differences", "created_at", "updated_at"),
        ]
        read_only_fields = ["status", "version", "base", "published_as", "takes_effect_on"]

    def get_approved_by(self, draft: PolicyDraft) -> str | None:
        approver = selectors.approver(draft)
        return approver.name if approver else None

    def get_overtaken(self, draft: PolicyDraft) -> bool:
        return selectors.is_overtaken(draft)

    @extend_schema_field(DifferenceSerializer(many=True))
    def get_differences(self, draft: PolicyDraft) -> Any:
        return DifferenceSerializer(selectors.changes(draft), many=True).data


class DraftVersion(Input):
    version = serializers.IntegerField(help_text="The version that you read.")


class DraftChanges(DraftVersion):
    changes = serializers.DictField(help_text='By path, such as {"musra.design_matrix.0.10": 0.5}.')


class DraftSchedule(DraftVersion):
    takes_effect_on = serializers.DateField(allow_null=True, help_text="From 00:00 UTC. With null, at once.")


class ImpactSerializer(serializers.ModelSerializer[Impact]):
    stale = serializers.SerializerMethodField(help_text="The live cases have changed since, so check again.")

    class Meta:
        model = Impact
        fields = [
            *("draft_version", "created_at", "verifications_checked", "verifications_changed"),
            *("missions_checked", "missions_changed", "stale"),
        ]

    def get_stale(self, impact: Impact) -> bool:
        return selectors.is_stale(impact)


class ChangedCaseSerializer(serializers.ModelSerializer[ChangedCase]):
    reference = serializers.CharField(source="case.reference")

    class Meta:
        model = ChangedCase
        fields = ["case", "reference", "kind", "is_worse", "before", "after"]


class PolicyDraftViewSet(mixins.ListModelMixin, mixins.RetrieveModelMixin, ApiViewSet):
    model = PolicyDraft
    visible_to = staticmethod(selectors.visible_to)
    serializer_class = PolicyDraftSerializer
    filterset_fields = ["status"]

    def create(self, request: Request) -> Response:
        """Start from the nation's current policy."""
        self.user.require_somewhere(Action.SET_POLICY)
        return self.respond(services.start(actor=self.user, **self.body(PolicyDraftSerializer)), status=201)

    @extend_schema(request=DraftChanges)
    def partial_update(self, request: Request, pk: str) -> Response:
        """Set values. `musra.design_matrix_provisional: false` adopts the design matrix as the nation's own."""
        return self.respond(
            services.change(actor=self.user, draft=self.get_object(), **self.body(DraftChanges))
        )

    @extend_schema(request=None, responses={202: JobSerializer})
    @action(["post"], detail=True)
    def check(self, request: Request, pk: str) -> Response:
        """The job finds the draft's impact on the nation's live cases."""
        job = services.request_impact(actor=self.user, draft=self.get_object())
        return self.respond(job, JobSerializer, status=202)

    @extend_schema(responses=ImpactSerializer)
    @action(detail=True)
    def impact(self, request: Request, pk: str) -> Response:
        """There is none until the draft's present version has been checked."""
        return self.respond(self._impact(), ImpactSerializer)

    @extend_schema(responses=ChangedCaseSerializer(many=True), filters=False)
    @action(detail=True, url_path="impact/cases")
    def cases(self, request: Request, pk: str) -> Response:
        """The cases that would change, of those that you may see."""
        return self.page_of(
            selectors.changed_cases_visible_to(self.user, self._impact()), ChangedCaseSerializer
        )

    @extend_schema(request=DraftSchedule)
    @action(["post"], detail=True)
    def schedule(self, request: Request, pk: str) -> Response:
        """Set the day on which it takes effect. Like any change, this voids an approval."""
        return self.respond(
            services.schedule(actor=self.user, draft=self.get_object(), **self.body(DraftSchedule))
        )

    @extend_schema(request=None)
    @action(["post"], detail=True, url_path="request-approval")
    def request_approval(self, request: Request, pk: str) -> Response:
        """Tell the policy officers who can approve it."""
        return self.respond(services.request_approval(actor=self.user, draft=self.get_object()))

    @extend_schema(request=DraftVersion)
    @action(["post"], detail=True)
    def approve(self, request: Request, pk: str) -> Response:
        """As a policy officer who neither began nor changed it."""
        return self.respond(
            services.approve(actor=self.user, draft=self.get_object(), **self.body(DraftVersion))
        )

    @extend_schema(request=DraftVersion, responses={201: PolicySerializer})
    @action(["post"], detail=True)
    def publish(self, request: Request, pk: str) -> Response:
        policy = services.publish(actor=self.user, draft=self.get_object(), **self.body(DraftVersion))
        return self.respond(policy, PolicySerializer, status=201)

    @extend_schema(request=None, responses={201: PolicyDraftSerializer})
    @action(["post"], detail=True, url_path="carry-over")
    def carry_over(self, request: Request, pk: str) -> Response:
        """For an overtaken or withdrawn draft: a new one that makes the same changes to the current policy."""
        return self.respond(services.carry_over(actor=self.user, draft=self.get_object()), status=201)

    @extend_schema(request=None)
    @action(["post"], detail=True)
    def discard(self, request: Request, pk: str) -> Response:
        return self.respond(services.discard(actor=self.user, draft=self.get_object()))

    def _impact(self) -> Impact:
        if (impact := selectors.current_impact(self.get_object())) is None:
            raise Http404
        return impact
