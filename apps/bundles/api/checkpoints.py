from typing import Any

from django.http import FileResponse
from drf_spectacular.utils import extend_schema
from rest_framework import mixins, serializers
from rest_framework.decorators import action
from rest_framework.parsers import MultiPartParser
from rest_framework.request import Request
from rest_framework.response import Response

from apps.accounts.mixins import ApiViewSet, Visible
from apps.accounts.roles import Action
from apps.bundles import selectors
from apps.bundles.models import Checkpoint
from apps.bundles.services import checkpoints
from apps.bundles.views.checkpoints import certificate_download, checkpoint_download
from apps.cases.api import JobSerializer
from apps.core.api import FILE, Input


class CheckpointSerializer(serializers.ModelSerializer[Checkpoint]):
    faults = serializers.ListField(child=serializers.CharField(), help_text="Since the checkpoint before.")

    class Meta:
        model = Checkpoint
        fields = ["id", "organisation", "created_at", "chains", "faults", "sha256"]


class CheckpointComparisonSerializer(serializers.Serializer[Any]):
    intact = serializers.BooleanField()
    signed_at = serializers.DateTimeField()
    chains = serializers.IntegerField()
    fault_count = serializers.IntegerField()
    faults = serializers.ListField(
        child=serializers.CharField(), help_text=f"The first {checkpoints.MAX_FAULTS_LISTED}."
    )


class CheckpointInput(Input):
    organisation = Visible(lambda user: user.organisations_where_allowed(Action.OVERSEE))


class KeptCheckpointInput(CheckpointInput):
    file = serializers.FileField()


class CheckpointViewSet(mixins.ListModelMixin, mixins.RetrieveModelMixin, ApiViewSet):
    model = Checkpoint
    visible_to = staticmethod(selectors.checkpoints_visible_to)
    serializer_class = CheckpointSerializer

    @extend_schema(request=CheckpointInput, responses={202: JobSerializer})
    def create(self, request: Request) -> Response:
        self.user.require_somewhere(Action.OVERSEE)
        job = checkpoints.request_checkpoint(actor=self.user, **self.body(CheckpointInput))
        return self.respond(job, JobSerializer, status=202)

    @extend_schema(responses=FILE)
    @action(detail=True)
    def file(self, request: Request, pk: str) -> FileResponse:
        return checkpoint_download(self.get_object())

    @extend_schema(responses=FILE)
    @action(detail=True)
    def certificates(self, request: Request, pk: str) -> FileResponse:
        """As PEM, for `skycase verify --trust`."""
        return certificate_download(self.get_object())

    @extend_schema(request=None, responses=CheckpointComparisonSerializer)
    @action(["post"], detail=True)
    def check(self, request: Request, pk: str) -> Response:
        """Compare it with today's database."""
        comparison = checkpoints.check_stored(actor=self.user, checkpoint=self.get_object())
        return self.respond(comparison, CheckpointComparisonSerializer)

    @extend_schema(request=KeptCheckpointInput, responses=CheckpointComparisonSerializer)
    @action(["post"], detail=False, url_path="check-file", parser_classes=[MultiPartParser])
    def check_file(self, request: Request) -> Response:
        """Compare a checkpoint that you kept with today's database."""
        self.user.require_somewhere(Action.OVERSEE)  # Before the body is read.
        comparison = checkpoints.check_file(actor=self.user, **self.body(KeptCheckpointInput))
        return self.respond(comparison, CheckpointComparisonSerializer)
