import django_filters
from django.http import FileResponse
from drf_spectacular.utils import extend_schema
from rest_framework import mixins, serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from apps.accounts.mixins import ApiViewSet
from apps.cases.api import JobSerializer
from apps.core.api import FILE, ReasonInput
from apps.decisions.api import NoticeSerializer
from apps.decisions.models import Notice
from apps.verifications import selectors
from apps.verifications.models import Verification
from apps.verifications.services import validity
from apps.verifications.views.validity import notice_download

with_a_notice = extend_schema(request=ReasonInput, responses={202: JobSerializer})


class UpholdInput(ReasonInput):
    flags = serializers.ListField(child=serializers.CharField(), help_text="The `flags` that you read.")


class ValidityViewSet(ApiViewSet):
    model = Verification
    visible_to = staticmethod(selectors.visible_to)
    serializer_class = JobSerializer

    @with_a_notice
    @action(["post"], detail=True)
    def suspend(self, request: Request, pk: str) -> Response:
        """Takes effect at once. The job signs the notice."""
        job = validity.suspend(actor=self.user, verification=self.get_object(), **self.body(ReasonInput))
        return self.respond(job, status=202)

    @with_a_notice
    @action(["post"], detail=True)
    def revoke(self, request: Request, pk: str) -> Response:
        """Takes effect at once. The job signs the notice."""
        job = validity.revoke(actor=self.user, verification=self.get_object(), **self.body(ReasonInput))
        return self.respond(job, status=202)

    @with_a_notice
    @action(["post"], detail=True)
    def reinstate(self, request: Request, pk: str) -> Response:
        """Takes effect when the job has signed the notice."""
        job = validity.reinstate(actor=self.user, verification=self.get_object(), **self.body(ReasonInput))
        return self.respond(job, status=202)

    @extend_schema(request=UpholdInput, responses={204: None})
    @action(["post"], detail=True)
    def uphold(self, request: Request, pk: str) -> Response:
        """Let a flagged verification stand as it was signed."""
        validity.uphold(actor=self.user, verification=self.get_object(), **self.body(UpholdInput))
        return Response(status=204)


class NoticeFilter(django_filters.FilterSet):  # type: ignore[misc]
    verification = django_filters.UUIDFilter("decision__case_id")


class NoticeViewSet(mixins.ListModelMixin, ApiViewSet):
    model = Notice
    visible_to = staticmethod(selectors.notices_visible_to)
    serializer_class = NoticeSerializer
    filterset_class = NoticeFilter

    @extend_schema(responses=FILE)
    @action(detail=True)
    def pdf(self, request: Request, pk: str) -> FileResponse:
        return notice_download(self.user, self.get_object())
