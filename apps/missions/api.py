from django.http import Http404
from drf_spectacular.utils import extend_schema
from rest_framework import mixins
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from apps.accounts import selectors as accounts
from apps.accounts.mixins import Visible
from apps.accounts.roles import Action
from apps.cases.api import JobSerializer
from apps.checklists.api import ChecklistRoutes
from apps.core.api import ModelInput, ReasonInput, VersionedPatch
from apps.decisions import selectors as decisions
from apps.decisions.api import AssessmentSerializer, DecisionRoutes, RefusalInput, RulingInput
from apps.missions import selectors, topics
from apps.missions.filters import MissionFilter
from apps.missions.models import Mission
from apps.missions.services import command, planning
from apps.missions.workflow import Workflow
from apps.verifications.selectors import data_sheets_visible_to


class Description(ModelInput):
    verification = Visible(data_sheets_visible_to, help_text="The id of a data sheet.")
    uas_least_reliable = Visible(data_sheets_visible_to, required=False, allow_null=True)


class MissionSerializer(Description):
    organisation = Visible(accounts.visible_to)

    class Meta:
        model = Mission
        fields = [
            *("id", "reference", "status", "version", "revision", "organisation", "policy", *topics.FIELDS),
            *("returned_because", "created_at", "submitted_at", "updated_at"),
        ]
        read_only_fields = ["status", "policy"]


class MissionPatch(VersionedPatch, Description):
    class Meta:
        model = Mission
        fields = ["version", *topics.FIELDS]


class MissionViewSet(mixins.ListModelMixin, mixins.RetrieveModelMixin, ChecklistRoutes, DecisionRoutes):
    model = Mission
    visible_to = staticmethod(selectors.visible_to)
    serializer_class = MissionSerializer
    filterset_class = MissionFilter

    def create(self, request: Request) -> Response:
        self.user.require_somewhere(Action.PLAN)
        return self.respond(planning.create(actor=self.user, **self.body(MissionSerializer)), status=201)

    @extend_schema(request=MissionPatch)
    def partial_update(self, request: Request, pk: str) -> Response:
        """Change the description, which makes the assessment stale. A topic that you touch must end up complete."""
        mission = self.get_object()
        Workflow.EDIT.require_right(mission, self.user)
        return self.respond(
            planning.describe(actor=self.user, mission=mission, **self.body(MissionPatch, partial=True))
        )

    @extend_schema(request=None, responses={202: JobSerializer})
    @action(["post"], detail=True)
    def assess(self, request: Request, pk: str) -> Response:
        job = planning.request_assessment(actor=self.user, mission=self.get_object())
        return self.respond(job, JobSerializer, status=202)

    @extend_schema(responses=AssessmentSerializer)
    @action(detail=True)
    def assessment(self, request: Request, pk: str) -> Response:
        """The current assessment. There is none while the last one is stale."""
        if (assessment := decisions.current_assessment(self.get_object())) is None:
            raise Http404
        return self.respond(assessment, AssessmentSerializer)

    @extend_schema(request=None)
    @action(["post"], detail=True)
    def submit(self, request: Request, pk: str) -> Response:
        return self.respond(planning.submit(actor=self.user, mission=self.get_object()))

    @extend_schema(request=RulingInput, responses={202: JobSerializer})
    @action(["post"], detail=True)
    def authorise(self, request: Request, pk: str) -> Response:
        """The job signs the decision."""
        job = command.authorise(actor=self.user, mission=self.get_object(), **self.body(RulingInput))
        return self.respond(job, JobSerializer, status=202)

    @extend_schema(request=RefusalInput, responses={202: JobSerializer})
    @action(["post"], detail=True)
    def refuse(self, request: Request, pk: str) -> Response:
        job = command.refuse(actor=self.user, mission=self.get_object(), **self.body(RefusalInput))
        return self.respond(job, JobSerializer, status=202)

    @extend_schema(request=ReasonInput)
    @action(["post"], detail=True, url_path="send-back")
    def send_back(self, request: Request, pk: str) -> Response:
        return self.respond(
            command.send_back(actor=self.user, mission=self.get_object(), **self.body(ReasonInput))
        )

    @extend_schema(request=None)
    @action(["post"], detail=True)
    def complete(self, request: Request, pk: str) -> Response:
        return self.respond(command.complete(actor=self.user, mission=self.get_object()))

    @extend_schema(request=ReasonInput)
    @action(["post"], detail=True)
    def cancel(self, request: Request, pk: str) -> Response:
        return self.respond(
            command.cancel(actor=self.user, mission=self.get_object(), **self.body(ReasonInput))
        )
