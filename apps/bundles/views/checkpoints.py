from io import BytesIO
from typing import Any

from django.core.exceptions import ValidationError
from django.db.models import QuerySet
from django.http import FileResponse, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.views import View

from apps.accounts.mixins import SignedIn
from apps.accounts.roles import Action
from apps.bundles import selectors
from apps.bundles.forms import CheckpointForm, KeptCheckpointForm
from apps.bundles.models import Checkpoint
from apps.bundles.services import checkpoints
from apps.bundles.views.base import ActingView
from apps.cases.selectors import jobs_visible_to
from apps.core.downloads import download
from apps.core.storage import open_stored
from apps.core.views import PagedListView
from apps.decisions.keys import certificates_pem
from apps.jobs.models import JobStatus


def checkpoint_download(checkpoint: Checkpoint) -> FileResponse:
    name = f"checkpoint-{checkpoint.organisation.code}-{checkpoint.created_at:%Y%m%dT%H%M%SZ}.zip"
    return download(open_stored(checkpoint.file), name, "application/zip")


def certificate_download(checkpoint: Checkpoint) -> FileResponse:
    signer = checkpoint.organisation
    return download(BytesIO(certificates_pem(signer)), f"{signer.code}.pem", "application/x-pem-file")


class CheckpointList(SignedIn, PagedListView[Checkpoint]):
    template_name = "bundles/checkpoints.html"

    def get_queryset(self) -> QuerySet[Checkpoint]:
        self.user.require_somewhere(Action.OVERSEE)
        return selectors.checkpoints_visible_to(self.user)

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        job = jobs_visible_to(self.user).filter(kind=checkpoints.make.name).first()
        return super().get_context_data(
            form=CheckpointForm(user=self.user), job=job if job and job.status != JobStatus.DONE else None
        )


class MakeCheckpoint(ActingView):
    form_class = CheckpointForm
    back_to = "bundles:checkpoints"
    title = "Sign a checkpoint"
    button = "Sign a checkpoint now"

    def perform(self, data: dict[str, Any]) -> str:
        checkpoints.request_checkpoint(actor=self.user, **data)
        return self.back_url()


class CheckKept(ActingView):
    form_class = KeptCheckpointForm
    back_to = "bundles:checkpoints"
    title = "Check a checkpoint that you kept"
    lead = "Every chain that it lists must still be here, and still hold the event at which it then ended."
    button = "Check against today's database"

    def perform(self, data: dict[str, Any]) -> HttpResponse:
        comparison = checkpoints.check_file(actor=self.user, **data)
        return render(self.request, "bundles/comparison.html", {"comparison": comparison})


class CheckpointView(SignedIn, View):
    @property
    def checkpoint(self) -> Checkpoint:
        return get_object_or_404(selectors.checkpoints_visible_to(self.user), pk=self.kwargs["pk"])


class CheckStored(CheckpointView):
    def post(self, request: HttpRequest, pk: str) -> HttpResponse:
        try:
            comparison = checkpoints.check_stored(actor=self.user, checkpoint=self.checkpoint)
        except ValidationError as error:
            return render(request, "bundles/comparison.html", {"damage": error.messages}, status=400)
        return render(request, "bundles/comparison.html", {"comparison": comparison})


class DownloadCheckpoint(CheckpointView):
    def get(self, request: HttpRequest, pk: str) -> FileResponse:
        return checkpoint_download(self.checkpoint)


class DownloadCertificate(CheckpointView):
    def get(self, request: HttpRequest, pk: str) -> FileResponse:
        return certificate_download(self.checkpoint)
