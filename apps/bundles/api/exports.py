from django.http import FileResponse
from django.shortcuts import get_object_or_404
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from apps.accounts.mixins import ApiViewSet
from apps.bundles import selectors
from apps.bundles.models import Bundle, EvidenceChoice
from apps.bundles.services import export
from apps.bundles.views.exports import bundle_download
from apps.cases.api import JobSerializer
from apps.cases.kinds import visible_case
from apps.cases.models import Case
from apps.core.api import FILE, Input


class BundleSerializer(serializers.ModelSerializer[Bundle]):
    job = JobSerializer()

    class Meta:
        model = Bundle
        fields = ["id", "case", "evidence", "created_at", "size", "sha256", "job"]


class BundleInput(Input):
    evidence = serializers.ChoiceField(EvidenceChoice.choices, default=EvidenceChoice.ALL)


class BundleViewSet(ApiViewSet):
    model = Case

    @extend_schema(responses=BundleSerializer)
    @action(detail=True, url_name="detail")
    def bundle(self, request: Request, pk: str) -> Response:
        """Your latest bundle of this case."""
        own = selectors.bundles_visible_to(self.user)
        return self.respond(get_object_or_404(own, case=visible_case(self.user, pk)), BundleSerializer)

    @extend_schema(request=BundleInput, responses={202: JobSerializer})
    @bundle.mapping.post
    def export(self, request: Request, pk: str) -> Response:
        """Have a bundle made of a decided case of any kind. It replaces your last one."""
        case = visible_case(self.user, pk)
        job = export.request_export(actor=self.user, case=case, **self.body(BundleInput))
        return self.respond(job, JobSerializer, status=202)

    @extend_schema(responses=FILE)
    @action(detail=True, url_path="bundle/file")
    def file(self, request: Request, pk: str) -> FileResponse:
        return bundle_download(self.user, visible_case(self.user, pk))
