from typing import Any

from django.http import FileResponse, HttpRequest
from django.shortcuts import get_object_or_404
from django.views import View

from apps.accounts.mixins import SignedIn
from apps.accounts.models import User
from apps.bundles import selectors
from apps.bundles.forms import NoticeForm
from apps.bundles.models import ImportedNotice
from apps.bundles.services import notices
from apps.bundles.views.base import ImportView
from apps.core.downloads import download


def notice_download(user: User, notice: ImportedNotice) -> FileResponse:
    content = notices.open_for_download(actor=user, notice=notice)
    return download(content, "imported-notice.pdf", "application/pdf")


class ImportNotice(ImportView):
    form_class = NoticeForm
    back_to = "bundles:imports"
    title = "Import a notice"
    lead = (
        "If it says that a verification which you recognise is no longer in force, your recognition is suspended at "
        "once, and the missions on it are invalidated."
    )
    button = "Check and import"
    imported = "The notice is genuine, and has been imported."

    def take_in(self, data: dict[str, Any]) -> ImportedNotice:
        return notices.import_notice(actor=self.user, **data)


class DownloadNotice(SignedIn, View):
    def get(self, request: HttpRequest, pk: str) -> FileResponse:
        return notice_download(self.user, get_object_or_404(selectors.notices_visible_to(self.user), pk=pk))
