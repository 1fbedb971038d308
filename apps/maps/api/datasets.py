from typing import Any

from drf_spectacular.utils import extend_schema, extend_schema_field
from rest_framework import mixins, serializers
from rest_framework.decorators import action
from rest_framework.parsers import MultiPartParser
from rest_framework.request import Request
from rest_framework.response import Response

from apps.accounts import selectors as organisations
from apps.accounts.mixins import ApiViewSet, Visible
from apps.accounts.roles import Action
from apps.cases.api import JobSerializer
from apps.core.api import Input, ModelInput, ReasonInput
from apps.core.parsers import JSONParser
from apps.maps import selectors, services
from apps.maps.dataset_forms import EMPTY_WARNING, NODATA, VALUES
from apps.maps.models import Dataset


class OptionsInput(Input):
    values = serializers.ChoiceField(VALUES)
    nodata = serializers.ChoiceField(NODATA, help_text=EMPTY_WARNING)
    nodata_value = serializers.FloatField(required=False, allow_null=True)
    crs = serializers.CharField(required=False, allow_null=True, help_text="Such as EPSG:3035.")
    band = serializers.IntegerField(required=False, allow_null=True)
    layer = serializers.CharField(required=False, allow_null=True)
    field = serializers.CharField(required=False, allow_null=True)
    cell_size = serializers.FloatField(required=False, allow_null=True)
    anchor = serializers.ChoiceField(["lower_left", "centre"], required=False, allow_null=True)
    decimal_mark = serializers.ChoiceField([".", ","], required=False, allow_null=True)


class DatasetInput(OptionsInput, ModelInput):
    organisation = Visible(organisations.visible_to)
    file = serializers.FileField()

    class Meta:
        model = Dataset
        fields = ["organisation", "name", "source", "year", "file", *OptionsInput().fields]


class LoadAgainInput(OptionsInput):
    version = serializers.IntegerField(help_text="The version that you read.")


class DatasetSerializer(serializers.ModelSerializer[Dataset]):
    summary = serializers.JSONField(help_text="Once loaded: its people, cells, bounds and notes.")
    is_synthetic = serializers.BooleanField()
    is_national = serializers.BooleanField()
    job = serializers.SerializerMethodField(help_text="The import, while it is under way or has failed.")

    class Meta:
        model = Dataset
        fields = [
            *["id", "organisation", "name", "source", "year", "status", "version", "filename", "sha256"],
            *["options", "summary", "is_synthetic", "is_national", "withdrawal_reason", "job", "created_at"],
        ]

    @extend_schema_field(JobSerializer(allow_null=True))
    def get_job(self, dataset: Dataset) -> Any:
        job = selectors.job_to_show(self.context["request"].user, dataset)
        return JobSerializer(job).data if job else None


class DatasetViewSet(mixins.ListModelMixin, mixins.RetrieveModelMixin, ApiViewSet):
    model = Dataset
    visible_to = staticmethod(selectors.visible_to)
    serializer_class = DatasetSerializer
    parser_classes = [MultiPartParser]
    filterset_fields = ["status", "year", "sha256"]

    @extend_schema(request=DatasetInput, responses={202: DatasetSerializer})
    def create(self, request: Request) -> Response:
        """Upload a file. A worker imports it: follow `job`, or wait for the status `ready`."""
        self.user.require_somewhere(Action.LOAD_DATASET)
        return self.respond(services.load(actor=self.user, **self.body(DatasetInput)), status=202)

    @extend_schema(request=LoadAgainInput, responses={202: JobSerializer})
    @action(["post"], detail=True, url_path="load-again", parser_classes=[JSONParser])
    def load_again(self, request: Request, pk: str) -> Response:
        """After a failure, read the same upload with other options."""
        job = services.load_again(actor=self.user, dataset=self.get_object(), **self.body(LoadAgainInput))
        return self.respond(job, JobSerializer, status=202)

    @extend_schema(request=ReasonInput)
    @action(["post"], detail=True, parser_classes=[JSONParser])
    def withdraw(self, request: Request, pk: str) -> Response:
        dataset = self.get_object()
        return self.respond(services.withdraw(actor=self.user, dataset=dataset, **self.body(ReasonInput)))
