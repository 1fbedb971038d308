from typing import Any

from rest_framework import serializers

from apps.accounts.mixins import Visible
from apps.accounts.roles import Action
from apps.core.api import Input, ModelInput, VersionedPatch
from apps.documents.comparing import Change
from apps.evidence.library import DETAILS
from apps.evidence.models import Revision


class RevisionSerializer(serializers.ModelSerializer[Revision]):
    """One revision. Those of one document share `document`."""

    number = serializers.CharField()
    is_current = serializers.BooleanField()
    retired = serializers.BooleanField(source="document.retired")
    limitation = serializers.CharField(help_text="What cannot be done with the file.")
    state = serializers.CharField(help_text="waiting, read, unreadable or other_format")

    class Meta:
        model = Revision
        fields = [
            *["id", "organisation", "document", *DETAILS, "is_current", "retired", "version"],
            *["name", "size", "sha256", "state", "page_count", "limitation", "created_at"],
        ]


class FilesInput(Input):
    organisation = Visible(lambda user: user.organisations_where_allowed(Action.KEEP_DOCUMENTS))
    files = serializers.ListField(
        child=serializers.FileField(max_length=255, allow_empty_file=True), allow_empty=False
    )


class AddedSerializer(serializers.Serializer[Any]):
    name = serializers.CharField()
    revision = RevisionSerializer(allow_null=True)
    is_new = serializers.BooleanField()
    refusal = serializers.CharField()


class DetailsPatch(VersionedPatch):
    number = serializers.CharField(max_length=60, allow_blank=True)

    class Meta:
        model = Revision
        fields = [*DETAILS, "version"]


class RevisionInput(ModelInput):
    file = serializers.FileField(max_length=255)

    class Meta:
        model = Revision
        fields = ["file", "title", "label", "issued_on"]


class RetiredInput(Input):
    retired = serializers.BooleanField(default=True)


class CitationSerializer(serializers.Serializer[Any]):
    attachment = serializers.UUIDField(source="attachment.pk")
    case = serializers.UUIDField(source="case.pk")
    checklist = serializers.CharField(source="entry.checklist")
    question = serializers.CharField(source="entry.question.number")
    revision = serializers.UUIDField(source="attachment.evidence.source_id")
    pages = serializers.CharField(source="attachment.pages")
    change = serializers.ChoiceField(
        Change.choices,
        source="comparison.change",
        allow_null=True,
        help_text="Null for the current revision.",
    )
    pages_now = serializers.CharField()
    can_change = serializers.BooleanField()


class MoveOnInput(Input):
    attachment = serializers.UUIDField()
    pages = serializers.CharField(max_length=100, allow_blank=True)
