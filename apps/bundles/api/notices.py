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
from apps.bundles.models import ImportedNotice
from apps.bundles.services import notices
from apps.bundles.views.notices import notice_download
from apps.core.api import FILE, Input


class ImportedNoticeSerializer(serializers.ModelSerializer[ImportedNotice]):
    number = serializers.CharField()
    outcome = serializers.CharField(help_text="As in the notice's record.")

    class Meta:
        model = ImportedNotice
        fields = [
            *("id", "organisation", "source", "imported", "number", "decision_number", "outcome"),
            *("successor", "effective_at", "reason", "sha256", "created_at"),
        ]


class ImportedNoticeInput(Input):
    organisation = Visible(lambda user: user.organisations_where_allowed(Action.APPROVE))
    file = serializers.FileField(help_text="The signed PDF")


class ImportedNoticeViewSet(mixins.ListModelMixin, ApiViewSet):
    model = ImportedNotice
    visible_to = staticmethod(selectors.notices_visible_to)
    serializer_class = ImportedNoticeSerializer
    parser_classes = [MultiPartParser]

    @extend_schema(request=ImportedNoticeInput, responses={201: ImportedNoticeSerializer})
    def create(self, request: Request) -> Response:
        self.user.require_somewhere(Action.APPROVE)  # Before the body is read.
        notice = notices.import_notice(actor=self.user, **self.body(ImportedNoticeInput))
        return self.respond(notice, status=201)

    @extend_schema(responses=FILE)
    @action(detail=True)
    def file(self, request: Request, pk: str) -> FileResponse:
        return notice_download(self.user, self.get_object())
