from typing import Any

from django.http import FileResponse, Http404
from drf_spectacular.utils import extend_schema
from rest_framework import mixins, serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from apps.accounts.mixins import Visible
from apps.accounts.roles import Action
from apps.cases.api import JobSerializer
from apps.cases.models import FLAGGED
from apps.checklists.api import ChecklistRoutes
from apps.core.api import FILE, Input, ModelInput, ReasonInput, VersionedPatch
from apps.decisions.api import AssessmentSerializer, DecisionRoutes, RefusalInput, RulingInput
from apps.decisions.selectors import current_assessment
from apps.missions import selectors as missions
from apps.ranges import engine, selectors, topics
from apps.ranges.filters import ClearanceApiFilter
from apps.ranges.models import Clearance, Simulation
from apps.ranges.services import preparation, ruling, simulation
from apps.ranges.views.clearances import kml_download
from apps.ranges.workflow import Workflow
from uasrisk.ranges.probabilistic import Spread


class ClearanceSerializer(ModelInput):
    standing = serializers.CharField(read_only=True, help_text="The status, or `flagged_for_review`.")
    stale_because = serializers.SerializerMethodField(help_text="Why it must be assessed again, if it must.")
    review_reasons = serializers.SerializerMethodField(
        help_text="A cleared sortie with any of these is flagged, and must be reviewed before it is flown."
    )

    class Meta:
        model = Clearance
        fields = [
            *(
                "id",
                "reference",
                "status",
                "standing",
                "stale_because",
                "review_reasons",
                "review_on",
                "version",
                "revision",
            ),
            *("organisation", "policy", "mission", "range", "verification", "replaces", *topics.FIELDS),
            *("returned_because", "withdrawn_because", "created_at", "submitted_at", "updated_at"),
        ]

    def to_representation(self, instance: Clearance) -> dict[str, Any]:
        """A field that was not typed has the value that the design or the mission supplies."""
        data = super().to_representation(instance) | topics.SortieDescription(instance).values()
        return data | {"standing": FLAGGED if data["review_reasons"] else instance.status}

    def get_stale_because(self, clearance: Clearance) -> list[str]:
        return selectors.stale_because(clearance)

    def get_review_reasons(self, clearance: Clearance) -> list[str]:
        return selectors.review_reasons(clearance)


class ClearanceStart(Input):
    mission = Visible(missions.visible_to)
    range = Visible(selectors.ranges_visible_to)


class ClearancePatch(VersionedPatch):
    class Meta:
        model = Clearance
        fields = ["version", *topics.FIELDS]


class SortieAssessmentSerializer(AssessmentSerializer):
    """Adds the verdict, which takes the danger areas, the overflight and the checks together."""

    verdict = serializers.ChoiceField(["acceptable", "not_acceptable"])
    obstacles = serializers.ListField(child=serializers.CharField())
    limits = serializers.ListField(child=serializers.CharField())
    basis = serializers.JSONField(
        help_text="The range, the log's totals and the mission, as they were assessed."
    )

    class Meta(AssessmentSerializer.Meta):
        fields = [*AssessmentSerializer.Meta.fields, "verdict", "obstacles", "limits", "basis"]


class ClearInput(RulingInput):
    review_on = serializers.DateField(help_text="On this day the clearance is flagged for review.")


class SimulationInput(Input):
    samples = serializers.IntegerField(required=False, help_text="From 1,000 to 10⁸. The default is 10⁶.")
    seed = serializers.IntegerField(required=False, help_text="The same seed gives the same result.")
    spread = serializers.DictField(required=False, help_text=f"Any of: {', '.join(Spread.model_fields)}.")
    way_shares = serializers.DictField(required=False, help_text="A share for each way down, adding up to 1.")


class SimulationSerializer(serializers.ModelSerializer[Simulation]):
    inputs = serializers.JSONField()
    result = serializers.JSONField()

    class Meta:
        model = Simulation
        fields = ["id", "created_at", "finished_at", "inputs", "result"]


class ClearanceViewSet(mixins.ListModelMixin, mixins.RetrieveModelMixin, ChecklistRoutes, DecisionRoutes):
    model = Clearance
    visible_to = staticmethod(selectors.visible_to)
    serializer_class = ClearanceSerializer
    filterset_class = ClearanceApiFilter

    def call(self, service: Any, body: type[Input] = Input) -> Response:
        """A service that starts a job is answered with that job, and any other with the clearance."""
        result = service(actor=self.user, clearance=self.get_object(), **self.body(body))
        return (
            self.respond(result)
            if isinstance(result, Clearance)
            else self.respond(result, JobSerializer, 202)
        )

    @extend_schema(request=ClearanceStart)
    def create(self, request: Request) -> Response:
        self.user.require_somewhere(Action.MANAGE_RANGES)
        data = self.body(ClearanceStart)
        clearance = preparation.start(actor=self.user, mission=data["mission"], area=data["range"])
        return self.respond(clearance, status=201)

    @extend_schema(request=ClearancePatch)
    def partial_update(self, request: Request, pk: str) -> Response:
        """A topic that you touch must end up complete. What the design or mission gives can only be made safer."""
        clearance = self.get_object()
        Workflow.EDIT.require_right(clearance, self.user)
        fields = self.body(ClearancePatch, partial=True)
        return self.respond(preparation.describe(actor=self.user, clearance=clearance, **fields))

    @extend_schema(request=None, responses={202: JobSerializer})
    @action(["post"], detail=True)
    def assess(self, request: Request, pk: str) -> Response:
        return self.call(preparation.request_assessment)

    @extend_schema(responses=SortieAssessmentSerializer)
    @action(detail=True)
    def assessment(self, request: Request, pk: str) -> Response:
        """The one that was decided on, or else the current one. There is none while the last one is stale."""
        clearance = self.get_object()
        if (assessment := current_assessment(clearance)) is None:
            raise Http404
        judgement = {
            "verdict": engine.verdict(clearance, assessment),
            "obstacles": engine.obstacles(clearance, assessment),
            "limits": engine.limits(clearance, assessment),
            "basis": clearance.basis,
        }
        return Response(AssessmentSerializer(assessment).data | judgement)

    @extend_schema(request=SimulationInput, responses={202: JobSerializer})
    @action(["post"], detail=True)
    def simulate(self, request: Request, pk: str) -> Response:
        """A Monte Carlo run of the assessed sortie. The job reports its progress."""
        return self.call(simulation.request_simulation, SimulationInput)

    @extend_schema(responses=SimulationSerializer)
    @action(detail=True)
    def simulation(self, request: Request, pk: str) -> Response:
        """The last finished run of the assessed sortie."""
        clearance = self.get_object()
        if (run := selectors.simulation_of(clearance, current_assessment(clearance))) is None:
            raise Http404
        return self.respond(run, SimulationSerializer)

    @extend_schema(responses=FILE)
    @action(detail=True)
    def kml(self, request: Request, pk: str) -> FileResponse:
        return kml_download(self.user, self.get_object())

    @extend_schema(request=None)
    @action(["post"], detail=True)
    def submit(self, request: Request, pk: str) -> Response:
        return self.call(preparation.submit)

    @extend_schema(request=ClearInput, responses={202: JobSerializer})
    @action(["post"], detail=True)
    def clear(self, request: Request, pk: str) -> Response:
        """The job signs the clearance."""
        return self.call(ruling.clear, ClearInput)

    @extend_schema(request=RefusalInput, responses={202: JobSerializer})
    @action(["post"], detail=True)
    def refuse(self, request: Request, pk: str) -> Response:
        return self.call(ruling.refuse, RefusalInput)

    @extend_schema(request=ReasonInput)
    @action(["post"], detail=True, url_path="send-back")
    def send_back(self, request: Request, pk: str) -> Response:
        return self.call(ruling.send_back, ReasonInput)

    @extend_schema(request=ReasonInput)
    @action(["post"], detail=True)
    def withdraw(self, request: Request, pk: str) -> Response:
        return self.call(preparation.withdraw, ReasonInput)

    @extend_schema(request=None)
    @action(["post"], detail=True)
    def renew(self, request: Request, pk: str) -> Response:
        """Start a review: the reply is a new clearance with this one's description, which will supersede it."""
        return self.call(preparation.renew)
