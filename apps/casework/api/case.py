from django.http import FileResponse
from django.shortcuts import get_object_or_404
from drf_spectacular.utils import extend_schema
from rest_framework.decorators import action
from rest_framework.parsers import MultiPartParser
from rest_framework.request import Request
from rest_framework.response import Response

from apps.accounts.mixins import ApiViewSet
from apps.cases import kinds
from apps.cases.models import Case
from apps.casework import assignments, comments, parties
from apps.casework.api import serializers
from apps.casework.models import Preview
from apps.casework.spreadsheets import services as spreadsheets
from apps.casework.throttles import Uploads
from apps.casework.timeline import timeline
from apps.core.api import FILE, UUID_PATTERN

_PREVIEW = f"imports/(?P<preview>{UUID_PATTERN})"


class CaseViewSet(ApiViewSet):
    """Daily work on a case of any kind, by the case's id."""

    model = Case

    def get_object(self) -> Case:
        return kinds.visible_case(self.user, self.kwargs["pk"])

    @extend_schema(responses=serializers.MomentSerializer(many=True), filters=False)
    @action(detail=True)
    def timeline(self, request: Request, pk: str) -> Response:
        """What has happened, as far as your side may know it, latest first."""
        return self.page_of(timeline(self.user, self.get_object()), serializers.MomentSerializer)

    @extend_schema(responses=serializers.AssignmentSerializer(many=True), filters=False)
    @action(detail=True)
    def assignments(self, request: Request, pk: str) -> Response:
        """Your own organisation's, and never the other party's."""
        own = assignments.visible_to(self.user, self.get_object())
        return self.page_of(own, serializers.AssignmentSerializer)

    @extend_schema(request=serializers.AssignmentInput, responses=serializers.AssignmentSerializer)
    @assignments.mapping.put
    def assign(self, request: Request, pk: str) -> Response:
        """If a colleague changed it since you read it, the reply is 409."""
        parties.require_party(self.user, case := self.get_object())
        assignment = assignments.assign(actor=self.user, case=case, **self.body(serializers.AssignmentInput))
        return self.respond(assignment, serializers.AssignmentSerializer)

    @extend_schema(responses=serializers.CommentSerializer(many=True), filters=False)
    @action(detail=True)
    def comments(self, request: Request, pk: str) -> Response:
        """The shared ones and your own organisation's, oldest first."""
        return self.page_of(comments.on_case(self.user, self.get_object()), serializers.CommentSerializer)

    @extend_schema(request=serializers.CommentInput, responses={201: serializers.CommentSerializer})
    @comments.mapping.post
    def comment(self, request: Request, pk: str) -> Response:
        """Comment on a question."""
        parties.require_party(self.user, case := self.get_object())
        data = self.body(serializers.CommentInput)
        key = data.pop("checklist"), data.pop("question")
        comment = comments.add(actor=self.user, case=case, key=key, **data)
        return self.respond(comment, serializers.CommentSerializer, status=201)

    @extend_schema(responses=FILE)
    @action(detail=True)
    def workbook(self, request: Request, pk: str) -> FileResponse:
        """The checklists with their answers, citations and documents, as xlsx."""
        return spreadsheets.export(actor=self.user, case=self.get_object())

    @extend_schema(
        request=serializers.ChecklistFileInput, responses={201: serializers.ImportPreviewSerializer}
    )
    @action(["post"], detail=True, parser_classes=[MultiPartParser], throttle_classes=[Uploads])
    def imports(self, request: Request, pk: str) -> Response:
        """Preview what a file would change. No answer or citation is saved."""
        case = self.get_object()
        case.EDIT.require_right(case, self.user)  # Before the body is read.
        preview = spreadsheets.preview(
            actor=self.user, case=case, **self.body(serializers.ChecklistFileInput)
        )
        return self.respond(preview, serializers.ImportPreviewSerializer, status=201)

    @extend_schema(responses=serializers.ImportPreviewSerializer)
    @action(detail=True, url_path=_PREVIEW)
    def preview(self, request: Request, pk: str, preview: str) -> Response:
        """Your latest preview of this case."""
        return self.respond(self._preview(self.get_object()), serializers.ImportPreviewSerializer)

    @extend_schema(request=serializers.ApplyImportInput, responses=serializers.AnswersImportedSerializer)
    @action(["post"], detail=True, url_path=f"{_PREVIEW}/apply")
    def apply(self, request: Request, pk: str, preview: str) -> Response:
        """Save every change or none. A conflict that you leave open, a newer answer or an unread file gives 409."""
        found = self._preview(case := self.get_object())
        choices = self.body(serializers.ApplyImportInput)
        return Response(
            {"imported": spreadsheets.apply(actor=self.user, case=case, preview=found, **choices)}
        )

    def _preview(self, case: Case) -> Preview:
        return get_object_or_404(spreadsheets.previews_visible_to(self.user, case), pk=self.kwargs["preview"])
