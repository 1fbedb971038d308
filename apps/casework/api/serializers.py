from typing import Any

from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers

from apps.accounts.mixins import Visible
from apps.accounts.models import User
from apps.casework import parties
from apps.casework.models import Assignment, Comment, Preview
from apps.casework.spreadsheets.services import plan_of
from apps.core.api import Input, long_text

Output = serializers.Serializer[Any]


def _party() -> Visible:
    return Visible(
        parties.employers, required=False, help_text="Needed only if you have a role on both sides."
    )


class ColleagueSerializer(serializers.ModelSerializer[User]):
    class Meta:
        model = User
        fields = ["id", "name"]


class AssignmentSerializer(serializers.ModelSerializer[Assignment]):
    assignee = ColleagueSerializer(allow_null=True)
    overdue = serializers.BooleanField()
    candidates = serializers.SerializerMethodField(help_text="The id and name of each possible assignee.")

    class Meta:
        model = Assignment
        fields = ["organisation", "assignee", "due_on", "overdue", "version", "candidates"]

    def get_candidates(self, assignment: Assignment) -> list[dict[str, str]]:
        return [{"id": str(one.pk), "name": one.name} for one in parties.staff(assignment.organisation)]


class AssignmentInput(Input):
    assignee = Visible(parties.colleagues, allow_null=True)
    due_on = serializers.DateField(allow_null=True)
    version = serializers.IntegerField(help_text="The version that you read: 0 if it was never assigned.")
    organisation = _party()


class CommentSerializer(serializers.ModelSerializer[Comment]):
    author = serializers.CharField()
    organisation = serializers.CharField()

    class Meta:
        model = Comment
        fields = ["id", "checklist", "question", "author", "organisation", "shared", "text", "created_at"]


class CommentInput(Input):
    checklist = serializers.CharField(max_length=20)
    question = serializers.CharField(max_length=20)
    text = long_text()
    shared = serializers.BooleanField(default=False, help_text="With everyone who can open the case.")
    organisation = _party()


class MomentSerializer(Output):
    at = serializers.DateTimeField()
    verb = serializers.CharField()
    text = serializers.CharField()
    organisation = serializers.CharField()
    person = serializers.CharField(help_text="Empty unless they acted for your own organisation.")


class ChecklistFileInput(Input):
    file = serializers.FileField(max_length=255, help_text="xlsx or CSV.")
    documents = serializers.ListField(
        child=serializers.FileField(max_length=255, allow_empty_file=True),
        default=list,
        help_text="The files that it cites, loose or in zips. They join the library at once.",
    )


class RemarkSerializer(Output):
    sheet = serializers.CharField()
    row = serializers.IntegerField()
    column = serializers.CharField(help_text="Its heading.")
    cell = serializers.CharField(help_text="Such as C274.")
    key = serializers.CharField()
    message = serializers.CharField()


class ItemDifferenceSerializer(Output):
    item = serializers.CharField()
    before = serializers.CharField()
    after = serializers.CharField()


class AnswerChangeSerializer(Output):
    checklist = serializers.CharField()
    number = serializers.CharField()
    title = serializers.CharField()
    values = serializers.DictField()
    note = serializers.CharField()
    differences = ItemDifferenceSerializer(many=True)
    conflict = serializers.CharField(
        help_text="Empty, or why you must choose to keep or replace this answer."
    )


class ImportedDocumentSerializer(Output):
    revision = serializers.UUIDField()
    name = serializers.CharField()
    citation = serializers.CharField()
    is_new = serializers.BooleanField(help_text="To the library.")
    differences = ItemDifferenceSerializer(many=True, help_text="The details that applying corrects.")


class ImportPlanSerializer(Output):
    changes = AnswerChangeSerializer(many=True)
    errors = RemarkSerializer(many=True)  # type: ignore[assignment]
    left_out = RemarkSerializer(many=True)
    documents = ImportedDocumentSerializer(many=True)
    unread = serializers.ListField(
        child=serializers.CharField(),
        help_text="Files whose cited pages cannot be checked yet. Read the preview again until there is none.",
    )


class ImportPreviewSerializer(serializers.ModelSerializer[Preview]):
    plan = serializers.SerializerMethodField()

    class Meta:
        model = Preview
        fields = ["id", "name", "sha256", "applied_at", "plan"]

    @extend_schema_field(ImportPlanSerializer)
    def get_plan(self, preview: Preview) -> dict[str, Any]:
        return ImportPlanSerializer(plan_of(preview)).data


def _questions(help_text: str) -> serializers.ListField:
    name = serializers.CharField(max_length=50, help_text="Checklist and number, such as diac/1.1.")
    return serializers.ListField(child=name, default=list, max_length=1000, help_text=help_text)


class ApplyImportInput(Input):
    keep = _questions("The conflicts in which the case's answer stays.")
    replace = _questions("The conflicts in which the file's answer counts.")


class AnswersImportedSerializer(Output):
    imported = serializers.IntegerField()


class WorkSerializer(Output):
    id = serializers.UUIDField(source="case.pk")
    kind = serializers.CharField(source="kind.key")
    reference = serializers.CharField(source="case.reference")
    title = serializers.CharField(source="case")
    status = serializers.CharField(source="case.status")
    organisation = serializers.UUIDField(source="organisation.pk")
    waits_for = serializers.CharField()
    assignee = ColleagueSerializer(allow_null=True)
    due_on = serializers.DateField(allow_null=True)
    overdue = serializers.BooleanField()


class WorkPageSerializer(Output):
    results = WorkSerializer(many=True, source="rows")
    more = serializers.BooleanField()


class HitSerializer(Output):
    id = serializers.UUIDField()
    title = serializers.CharField()
    detail = serializers.CharField()
    status = serializers.CharField()
    url = serializers.CharField(help_text="Its page.")


class HitsSerializer(Output):
    kind = serializers.CharField(source="source.key")
    results = HitSerializer(many=True, source="page.rows")
    more = serializers.BooleanField(source="page.more")


class TallySerializer(Output):
    label = serializers.CharField()  # type: ignore[assignment]
    count = serializers.IntegerField()


class CaseFiguresSerializer(Output):
    kind = serializers.CharField(source="kind.key")
    by_status = TallySerializer(many=True)
    by_age = TallySerializer(many=True)
    decided = serializers.IntegerField()
    median_days = serializers.FloatField(allow_null=True)
    ninetieth_percentile_days = serializers.FloatField(allow_null=True)


class WorkloadSerializer(Output):
    name = serializers.CharField()
    open = serializers.IntegerField()
    overdue = serializers.IntegerField(allow_null=True)


class ExpiringSerializer(Output):
    id = serializers.UUIDField()
    reference = serializers.CharField()
    configuration = serializers.CharField()
    valid_until = serializers.DateField(source="decision.valid_until")


class OverviewSerializer(Output):
    organisation = serializers.UUIDField(source="organisation.pk")
    figures = CaseFiguresSerializer(many=True)
    workload = WorkloadSerializer(many=True)
    expiring = ExpiringSerializer(many=True)
    expiring_count = serializers.IntegerField()
