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
from apps.bundles.models import Import, TrustedAuthority
from apps.bundles.proposal import Proposal
from apps.bundles.services import imports, recognition, trust
from apps.bundles.views.imports import import_download
from apps.cases.api import JobSerializer
from apps.core.api import FILE, Input, long_text


class TrustedAuthoritySerializer(serializers.ModelSerializer[TrustedAuthority]):
    fingerprints = serializers.ListField(child=serializers.CharField())

    class Meta:
        model = TrustedAuthority
        fields = ["id", "organisation", "name", "fingerprints", "created_at"]


class ImportedBundleSerializer(serializers.ModelSerializer[Import]):
    decision = serializers.CharField(source="record.number")
    design = serializers.JSONField()
    conditions = serializers.ListField(source="record.conditions", child=serializers.CharField())
    valid_until = serializers.DateField()
    exported_at = serializers.DateTimeField()
    status_address = serializers.CharField()
    findings = serializers.JSONField(help_text="What the check found, as pairs of label and text.")

    class Meta:
        model = Import
        fields = [
            *("id", "organisation", "source", "decision", "design", "conditions", "valid_until"),
            *("exported_at", "status_address", "findings", "sha256", "verification", "created_at"),
        ]


class RecognitionProposalSerializer(serializers.Serializer[Any]):
    policy = serializers.UUIDField(source="policy.pk")
    original = serializers.JSONField(help_text="The result that the other authority signed.")
    original_status = serializers.CharField(
        help_text="As far as is known here: `in_force`, or what has become of it or of its renewal."
    )
    result = serializers.JSONField(allow_null=True, help_text="Under your nation's current policy.")
    worse = serializers.ListField(
        child=serializers.CharField(), help_text="How `result` is less favourable than `original`."
    )
    latest_expiry = serializers.DateField()
    obstacles = serializers.ListField(child=serializers.CharField())


class TrustedAuthorityInput(Input):
    organisation = Visible(lambda user: user.organisations_where_allowed(Action.APPROVE))
    name = serializers.CharField(max_length=200)
    file = serializers.FileField(help_text="PEM")


class ImportedBundleInput(Input):
    organisation = Visible(lambda user: user.organisations_where_allowed(Action.SEE_SUBMISSIONS))
    file = serializers.FileField()


class RecogniseImportInput(Input):
    policy = serializers.UUIDField(help_text="The id of the policy in the proposal that you read.")
    valid_until = serializers.DateField()
    conditions = long_text(required=False)
    reason = long_text(required=False)


class TrustViewSet(mixins.ListModelMixin, ApiViewSet):
    model = TrustedAuthority
    visible_to = staticmethod(selectors.trusted_visible_to)
    serializer_class = TrustedAuthoritySerializer
    parser_classes = [MultiPartParser]

    @extend_schema(request=TrustedAuthorityInput, responses={201: TrustedAuthoritySerializer})
    def create(self, request: Request) -> Response:
        self.user.require_somewhere(Action.APPROVE)  # Before the body is read.
        return self.respond(trust.add(actor=self.user, **self.body(TrustedAuthorityInput)), status=201)

    def destroy(self, request: Request, pk: str) -> Response:
        trust.withdraw(actor=self.user, trusted=self.get_object())
        return Response(status=204)


class ImportViewSet(mixins.ListModelMixin, mixins.RetrieveModelMixin, ApiViewSet):
    model = Import
    visible_to = staticmethod(selectors.imports_visible_to)
    serializer_class = ImportedBundleSerializer
    parser_classes = [MultiPartParser]

    @extend_schema(request=ImportedBundleInput, responses={201: ImportedBundleSerializer})
    def create(self, request: Request) -> Response:
        self.user.require_somewhere(Action.SEE_SUBMISSIONS)  # Before the body is read.
        imported = imports.import_bundle(actor=self.user, **self.body(ImportedBundleInput))
        return self.respond(imported, status=201)

    @extend_schema(responses=FILE)
    @action(detail=True)
    def file(self, request: Request, pk: str) -> FileResponse:
        return import_download(self.user, self.get_object())

    @extend_schema(responses=RecognitionProposalSerializer)
    @action(detail=True)
    def proposal(self, request: Request, pk: str) -> Response:
        """What recognising it would mean today."""
        return self.respond(Proposal.of(self.get_object()), RecognitionProposalSerializer)

    @extend_schema(request=RecogniseImportInput, responses={202: JobSerializer})
    @action(["post"], detail=True, parser_classes=ApiViewSet.parser_classes)
    def recognise(self, request: Request, pk: str) -> Response:
        imported = self.get_object()
        self.user.require(Action.APPROVE, imported.organisation)
        job = recognition.recognise(actor=self.user, imported=imported, **self.body(RecogniseImportInput))
        return self.respond(job, JobSerializer, status=202)
