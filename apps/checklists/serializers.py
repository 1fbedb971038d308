from typing import Any

from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers

from apps.checklists.entries import Entry
from apps.checklists.models import Attachment
from apps.core.api import Input, long_text
from apps.evidence.models import Evidence


class EvidenceSerializer(serializers.ModelSerializer[Evidence]):
    class Meta:
        model = Evidence
        fields = ["id", "name", "size", "sha256", "created_at"]


class UploadInput(Input):
    file = serializers.FileField(max_length=255)


class AttachmentSerializer(serializers.ModelSerializer[Attachment]):
    class Meta:
        model = Attachment
        fields = ["id", "evidence", "pages"]


class AttachmentInput(Input):
    evidence = serializers.UUIDField()
    pages = serializers.CharField(max_length=100, allow_blank=True, default="")


class AnswerInput(Input):
    values = serializers.DictField(help_text="By the key of each of the question's items.")
    note = long_text(required=False)
    version = serializers.IntegerField(help_text="The version that you read: 0 for an unanswered question.")


class QuestionSerializer(serializers.Serializer[Any]):
    """A question that the case is asked, with its answer so far."""

    checklist = serializers.CharField()
    section = serializers.CharField(source="section.key")
    number = serializers.CharField(source="question.number")
    title = serializers.CharField(source="question.title")
    text = serializers.CharField(source="question.text")
    evidence_wanted = serializers.CharField(source="question.evidence_wanted")
    documents = serializers.ListField(
        source="question.documents",
        child=serializers.CharField(),
        help_text="The kinds of document that usually hold that evidence.",
    )
    items = serializers.SerializerMethodField()
    facts = serializers.DictField(source="sheet.facts")
    values = serializers.DictField(source="mark.values")
    note = serializers.CharField(source="answer.note", default="")
    version = serializers.IntegerField()
    complete = serializers.BooleanField(source="mark.complete")
    holds = serializers.BooleanField(source="mark.holds")
    score = serializers.FloatField(source="mark.score")
    maximum = serializers.FloatField(source="question.maximum")
    attachments = AttachmentSerializer(many=True)

    @extend_schema_field(serializers.ListField(child=serializers.DictField()))
    def get_items(self, entry: Entry) -> list[dict[str, Any]]:
        return [{"kind": item.kind} | item.model_dump(exclude_defaults=True) for item in entry.question.items]
