from django.core.exceptions import ValidationError
from django.http import FileResponse, HttpResponse
from drf_spectacular.utils import extend_schema
from rest_framework import mixins
from rest_framework.decorators import action
from rest_framework.parsers import MultiPartParser
from rest_framework.request import Request
from rest_framework.response import Response

from apps.accounts.mixins import ApiViewSet
from apps.accounts.roles import Action
from apps.core.api import FILE
from apps.core.downloads import download
from apps.core.parsers import JSONParser
from apps.documents import citations, serializers
from apps.documents.forms import LibraryFilter
from apps.evidence import library, selectors
from apps.evidence.api import PAGE_PATH, PICTURE, FoundSerializer, SoughtSerializer, pages_sought
from apps.evidence.models import Revision
from apps.evidence.views import picture_response


class DocumentViewSet(mixins.ListModelMixin, mixins.RetrieveModelMixin, ApiViewSet):
    """Every revision in the libraries of your organisations."""

    model = Revision
    visible_to = staticmethod(selectors.revisions_visible_to)
    serializer_class = serializers.RevisionSerializer
    filterset_class = LibraryFilter
    parser_classes = [JSONParser, MultiPartParser]

    @extend_schema(
        request={"multipart/form-data": serializers.FilesInput},
        responses=serializers.AddedSerializer(many=True),
    )
    @action(
        ["post"], detail=False, parser_classes=[MultiPartParser], pagination_class=None, filter_backends=[]
    )
    def upload(self, request: Request) -> Response:
        """Add files, or zips of them. The reply says what became of each, and one refusal costs no other file."""
        self.user.require_somewhere(Action.KEEP_DOCUMENTS)
        outcomes = library.add_many(actor=self.user, **self.body(serializers.FilesInput))
        return Response(serializers.AddedSerializer(outcomes, many=True).data)

    @extend_schema(request=serializers.DetailsPatch)
    def partial_update(self, request: Request, pk: str) -> Response:
        revision = self._kept()
        details = self.body(serializers.DetailsPatch, partial=True)
        return self.respond(library.correct(actor=self.user, revision=revision, **details))

    @extend_schema(request=serializers.RevisionInput, responses={201: serializers.RevisionSerializer})
    @action(["post"], detail=True, parser_classes=[MultiPartParser])
    def revise(self, request: Request, pk: str) -> Response:
        """Add another revision of the same document."""
        document = self._kept().document
        added = library.revise(actor=self.user, document=document, **self.body(serializers.RevisionInput))
        return self.respond(added, status=201)

    @extend_schema(request=serializers.RetiredInput)
    @action(["post"], detail=True, parser_classes=[JSONParser])
    def retire(self, request: Request, pk: str) -> Response:
        library.retire(actor=self.user, document=self._kept().document, **self.body(serializers.RetiredInput))
        return self.respond(self.get_object())

    @extend_schema(responses=FILE)
    @action(detail=True)
    def file(self, request: Request, pk: str) -> FileResponse:
        revision = self.get_object()
        return download(library.open_for_download(actor=self.user, revision=revision), revision.name)

    @extend_schema(parameters=[SoughtSerializer], responses=FoundSerializer(many=True), filters=False)
    @action(detail=True)
    def pages(self, request: Request, pk: str) -> Response:
        """The first 200 pages that have the words."""
        return self.page_of(pages_sought(request, self.get_object()), FoundSerializer)

    @extend_schema(responses=PICTURE)
    @action(detail=True, url_path=PAGE_PATH)
    def picture(self, request: Request, pk: str, number: str) -> HttpResponse:
        return picture_response(self.get_object(), int(number))

    @extend_schema(responses=serializers.CitationSerializer(many=True), filters=False)
    @action(detail=True)
    def citations(self, request: Request, pk: str) -> Response:
        """Where any revision of the document is cited."""
        return self.page_of(
            citations.of(self.user, self.get_object().document), serializers.CitationSerializer
        )

    @extend_schema(request=serializers.MoveOnInput, responses={204: None})
    @citations.mapping.post
    def move_on(self, request: Request, pk: str) -> Response:
        """Replace a citation of an earlier revision with one of the current revision."""
        found, data = citations.of(self.user, self._kept().document), self.body(serializers.MoveOnInput)
        if not (citation := next((each for each in found if each.attachment.pk == data["attachment"]), None)):
            raise ValidationError({"attachment": "This is no citation of the document."})
        citations.move_on(actor=self.user, citation=citation, pages=data["pages"])
        return Response(status=204)

    def _kept(self) -> Revision:
        """Checked before the body is read."""
        revision: Revision = self.get_object()
        self.user.require(Action.KEEP_DOCUMENTS, revision.organisation)
        return revision
