from drf_spectacular.utils import extend_schema
from rest_framework import mixins, serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from apps.accounts.mixins import ApiViewSet
from apps.cases import selectors
from apps.jobs import services as jobs
from apps.jobs.models import Job


class JobSerializer(serializers.ModelSerializer[Job]):
    percent = serializers.IntegerField(allow_null=True)

    class Meta:
        model = Job
        fields = [
            "id",
            "kind",
            "title",
            "subject_id",
            "status",
            "percent",
            "error",
            "created_at",
            "finished_at",
        ]


class JobViewSet(mixins.ListModelMixin, mixins.RetrieveModelMixin, ApiViewSet):
    model = Job
    visible_to = staticmethod(selectors.jobs_visible_to)
    serializer_class = JobSerializer
    filterset_fields = ["subject_id", "status"]

    @extend_schema(request=None, responses={202: JobSerializer})
    @action(["post"], detail=True)
    def retry(self, request: Request, pk: str) -> Response:
        return self.respond(jobs.retry(actor=self.user, job=self.get_object()), status=202)
