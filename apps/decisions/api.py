from typing import Any

from django.http import FileResponse
from django.shortcuts import get_object_or_404
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.parsers import MultiPartParser
from rest_framework.permissions import AllowAny
from rest_framework.request import Request
from rest_framework.response import Response

from apps.accounts import selectors as accounts
from apps.accounts.mixins import ApiViewSet
from apps.accounts.models import Organisation
from apps.accounts.roles import Action
from apps.core.api import FILE, Input, long_text
from apps.decisions import keys, selectors
from apps.decisions.models import Assessment, Decision, Notice, SigningKey
from apps.decisions.views import certificates_download, decision_download


class AssessmentSerializer(serializers.ModelSerializer[Assessment]):
    inputs = serializers.JSONField(help_text="By calculator.")
    results = serializers.JSONField(help_text="By calculator.")
    basis = serializers.JSONField(help_text="By source, the fingerprint of what the case relied on.")
    terms = serializers.JSONField(help_text="Any `limits` and `cautions` that stand beside the verdict.")

    class Meta:
        model = Assessment
        fields = [
            "id",
            "case_revision",
            "policy",
            "engine_version",
            "created_at",
            "inputs",
            "results",
            "basis",
            "terms",
        ]


class DecisionSerializer(serializers.ModelSerializer[Decision]):
    signer = serializers.CharField(source="signer_name")

    class Meta:
        model = Decision
        fields = [
            *("id", "number", "outcome", "reason", "conditions", "valid_until"),
            *("assessment", "issuer", "signer", "issued_at", "sha256"),
        ]


class NoticeSerializer(serializers.ModelSerializer[Notice]):
    class Meta:
        model = Notice
        fields = [
            "id",
            "number",
            "outcome",
            "reason",
            "missions_stand",
            "effective_at",
            "issued_at",
            "sha256",
        ]


class StatusSerializer(serializers.Serializer[Any]):
    status = serializers.CharField()


class SigningKeySerializer(serializers.ModelSerializer[SigningKey]):
    fingerprint = serializers.CharField()

    class Meta:
        model = SigningKey
        fields = ["id", "fingerprint", "generated", "created_at"]


class RulingInput(Input):
    assessment = serializers.UUIDField(help_text="The id of the assessment that you read.")
    conditions = long_text(required=False)
    reason = long_text(required=False)


class RefusalInput(Input):
    assessment = serializers.UUIDField(help_text="The id of the assessment that you read.")
    reason = long_text()


class KeyInput(Input):
    file = serializers.FileField(help_text="PKCS#12")
    password = serializers.CharField(default="", allow_blank=True, trim_whitespace=False)


class DecisionRoutes(ApiViewSet):
    """The decision of one kind of case."""

    @extend_schema(responses=DecisionSerializer)
    @action(detail=True)
    def decision(self, request: Request, pk: str) -> Response:
        return self.respond(get_object_or_404(Decision, case=self.get_object()), DecisionSerializer)

    @extend_schema(responses=FILE)
    @action(detail=True, url_path="decision/pdf")
    def decision_pdf(self, request: Request, pk: str) -> FileResponse:
        return decision_download(self.user, self.get_object())


class SigningViewSet(ApiViewSet):
    model = Organisation
    visible_to = staticmethod(accounts.visible_to)

    @extend_schema(responses=FILE)
    @action(detail=True)
    def certificates(self, request: Request, pk: str) -> FileResponse:
        """As PEM, for `skycase verify --trust`."""
        return certificates_download(self.get_object())

    @extend_schema(request=KeyInput, responses={201: SigningKeySerializer})
    @action(["post"], detail=True, url_path="signing-key", parser_classes=[MultiPartParser])
    def import_key(self, request: Request, pk: str) -> Response:
        organisation = self.get_object()
        self.user.require(Action.ADMINISTER, organisation)  # Before the body is read.
        key = keys.import_key(actor=self.user, organisation=organisation, **self.body(KeyInput))
        return self.respond(key, SigningKeySerializer, status=201)

    @extend_schema(request=None, responses={201: SigningKeySerializer})
    @action(["post"], detail=True, url_path="signing-key/rotate")
    def rotate_key(self, request: Request, pk: str) -> Response:
        """Sign from now on with a newly generated key."""
        key = keys.rotate_key(actor=self.user, organisation=self.get_object())
        return self.respond(key, SigningKeySerializer, status=201)


class StatusViewSet(ApiViewSet):
    model = Decision
    serializer_class = StatusSerializer
    permission_classes = [AllowAny]

    def retrieve(self, request: Request, pk: str) -> Response:
        """The present status of a decision, for anyone who has its id from the QR code."""
        return self.respond({"status": selectors.present_status(get_object_or_404(Decision, pk=pk))})
