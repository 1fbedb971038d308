from django.http import Http404
from drf_spectacular.utils import extend_schema
from rest_framework import mixins, serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from apps.accounts import selectors as accounts
from apps.accounts.mixins import Visible
from apps.accounts.roles import Action
from apps.cases.api import JobSerializer
from apps.checklists.api import ChecklistRoutes
from apps.core.api import Input, ReasonInput, long_text
from apps.crossborder import selectors
from apps.crossborder.filters import ReferralFilter
from apps.crossborder.models import Query, Referral
from apps.crossborder.services import host, unit
from apps.decisions import selectors as decisions
from apps.decisions.api import AssessmentSerializer, DecisionRoutes, RefusalInput, RulingInput
from apps.missions import selectors as missions


class ReferralSerializer(serializers.ModelSerializer[Referral]):
    flags = serializers.ListField(child=serializers.CharField(), read_only=True)

    class Meta:
        model = Referral
        fields = [
            *(
                "id",
                "reference",
                "status",
                "revision",
                "organisation",
                "authority",
                "policy",
                "name",
                "location",
            ),
            *(*Referral.WINDOW, "flags", "recognised", "recognition_reason", "submitted_at", "updated_at"),
        ]


class QuerySerializer(serializers.ModelSerializer[Query]):
    class Meta:
        model = Query
        fields = ["text", "answer", "created_at"]


class ReferralDetailSerializer(ReferralSerializer):
    sent = serializers.JSONField()
    queries = QuerySerializer(many=True)

    class Meta(ReferralSerializer.Meta):
        fields = [*ReferralSerializer.Meta.fields, "sent", "queries"]


class ReferralInput(Input):
    mission = Visible(missions.visible_to)
    authority = Visible(accounts.visible_to, help_text="The host nation's.")


class TextInput(Input):
    text = long_text()


class HostRecognitionInput(ReasonInput):
    recognised = serializers.BooleanField(help_text="Whether you accept the home authority's verification.")


class ReferralViewSet(mixins.ListModelMixin, mixins.RetrieveModelMixin, ChecklistRoutes, DecisionRoutes):
    model = Referral
    visible_to = staticmethod(selectors.visible_to)
    filterset_class = ReferralFilter

    def get_serializer_class(self) -> type[ReferralSerializer]:
        return ReferralSerializer if self.action == "list" else ReferralDetailSerializer

    @extend_schema(request=ReferralInput)
    def create(self, request: Request) -> Response:
        """Copy an assessed mission into a draft for a host."""
        self.user.require_somewhere(Action.PLAN)
        return self.respond(unit.prepare(actor=self.user, **self.body(ReferralInput)), status=201)

    @extend_schema(request=None)
    @action(["post"], detail=True)
    def send(self, request: Request, pk: str) -> Response:
        return self.respond(unit.send(actor=self.user, referral=self.get_object()))

    @extend_schema(request=TextInput)
    @action(["post"], detail=True)
    def reply(self, request: Request, pk: str) -> Response:
        """Answer the host's question."""
        return self.respond(unit.answer(actor=self.user, referral=self.get_object(), **self.body(TextInput)))

    @extend_schema(request=ReasonInput)
    @action(["post"], detail=True)
    def withdraw(self, request: Request, pk: str) -> Response:
        return self.respond(
            unit.withdraw(actor=self.user, referral=self.get_object(), **self.body(ReasonInput))
        )

    @extend_schema(request=TextInput)
    @action(["post"], detail=True)
    def ask(self, request: Request, pk: str) -> Response:
        return self.respond(host.ask(actor=self.user, referral=self.get_object(), **self.body(TextInput)))

    @extend_schema(request=HostRecognitionInput, responses={202: JobSerializer})
    @action(["post"], detail=True)
    def assess(self, request: Request, pk: str) -> Response:
        job = host.rule_on_recognition(
            actor=self.user, referral=self.get_object(), **self.body(HostRecognitionInput)
        )
        return self.respond(job, JobSerializer, status=202)

    @extend_schema(request=RulingInput, responses={202: JobSerializer})
    @action(["post"], detail=True)
    def authorise(self, request: Request, pk: str) -> Response:
        job = host.authorise(actor=self.user, referral=self.get_object(), **self.body(RulingInput))
        return self.respond(job, JobSerializer, status=202)

    @extend_schema(request=RefusalInput, responses={202: JobSerializer})
    @action(["post"], detail=True)
    def refuse(self, request: Request, pk: str) -> Response:
        job = host.refuse(actor=self.user, referral=self.get_object(), **self.body(RefusalInput))
        return self.respond(job, JobSerializer, status=202)

    @extend_schema(responses=AssessmentSerializer)
    @action(detail=True)
    def assessment(self, request: Request, pk: str) -> Response:
        if (assessment := decisions.current_assessment(self.get_object())) is None:
            raise Http404
        return self.respond(assessment, AssessmentSerializer)
