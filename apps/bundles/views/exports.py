from functools import cached_property
from typing import Any

from django.http import FileResponse, Http404, HttpRequest
from django.shortcuts import get_object_or_404
from django.views import View

from apps.accounts.mixins import SignedIn
from apps.accounts.models import User
from apps.bundles import selectors
from apps.bundles.forms import ExportForm
from apps.bundles.services import export
from apps.cases.kinds import visible_case
from apps.cases.models import Case
from apps.core.downloads import download
from apps.core.views import ServiceFormView


def bundle_download(user: User, case: Case) -> FileResponse:
    bundle = get_object_or_404(selectors.bundles_visible_to(user), case=case)
    if not bundle.file:
        raise Http404
    content = export.open_for_download(bundle=bundle, case=case)
    return download(content, f"{case.reference}-bundle.zip", "application/zip")


class Export(SignedIn, ServiceFormView):
    form_class = ExportForm
    title = "Export the case bundle"
    button = "Make the bundle"

    @cached_property
    def case(self) -> Case:
        return visible_case(self.user, self.kwargs["pk"])

    def guard(self) -> None:
        self.extra_context = {"case": self.case}

    def back_url(self) -> str:
        return self.case.get_absolute_url()

    def perform(self, data: dict[str, Any]) -> str:
        export.request_export(actor=self.user, case=self.case, **data)
        return f"{self.back_url()}#bundle"


class DownloadBundle(SignedIn, View):
    def get(self, request: HttpRequest, pk: str) -> FileResponse:
        return bundle_download(self.user, visible_case(self.user, pk))
