from typing import Any

from django.http import FileResponse, HttpRequest
from django.shortcuts import get_object_or_404
from django.views import View

from apps.accounts.mixins import SignedIn
from apps.accounts.models import User
from apps.core.downloads import download
from apps.decisions import services as decisions
from apps.decisions import standing
from apps.decisions.models import Notice
from apps.verifications import selectors
from apps.verifications.forms import NoticeForm, UpholdForm
from apps.verifications.models import Verification
from apps.verifications.services import validity
from apps.verifications.views.base import VerificationMove
from apps.verifications.workflow import Workflow


class Suspend(VerificationMove):
    move = Workflow.SUSPEND
    form_class = NoticeForm
    title = "Suspend the verification?"
    lead = (
        "This takes effect at once. Missions not yet flown on it are invalidated, and their units are told."
    )
    button = "Suspend"

    def perform(self, data: dict[str, Any]) -> Verification:
        validity.suspend(actor=self.user, verification=self.case, **data)
        return self.case


class Revoke(VerificationMove):
    move = Workflow.REVOKE
    form_class = NoticeForm
    title = "Revoke the verification for good?"
    lead = Suspend.lead
    button = "Revoke"

    def perform(self, data: dict[str, Any]) -> Verification:
        validity.revoke(actor=self.user, verification=self.case, **data)
        return self.case


class Reinstate(VerificationMove):
    move = Workflow.REINSTATE
    form_class = NoticeForm
    title = "Reinstate the verification?"
    lead = "This takes effect once the notice is signed. Invalidated missions must be planned again."
    button = "Reinstate and sign"

    def guard(self) -> None:
        super().guard()
        if reasons := standing.obstacles(self.case):
            self.lead = " ".join(["It cannot be reinstated as things are.", *reasons])

    def perform(self, data: dict[str, Any]) -> Verification:
        validity.reinstate(actor=self.user, verification=self.case, **data)
        return self.case


class Uphold(VerificationMove):
    move = Workflow.UPHOLD
    form_class = UpholdForm
    title = "Let the verification stand as it was signed?"
    button = "Let it stand"
    done = "The verification stands, and missions can rely on it again."

    def guard(self) -> None:
        super().guard()
        self.flags = [trouble.reason for trouble in standing.troubles(self.case)]
        self.lead = " ".join(self.flags) or "It is not flagged."

    def get_initial(self) -> dict[str, Any]:
        return {"flags": self.flags}

    def perform(self, data: dict[str, Any]) -> Verification:
        return validity.uphold(actor=self.user, verification=self.case, **data)


def notice_download(user: User, notice: Notice) -> FileResponse:
    verification = Verification.objects.get(pk=notice.decision.case_id)
    unit = verification.released_to.filter(pk__in=user.memberships.values("organisation")).first()
    content = decisions.open_for_download(actor=user, case=verification, decision=notice, reader=unit)
    return download(content, notice.filename, "application/pdf")


class DownloadNotice(SignedIn, View):
    def get(self, request: HttpRequest, pk: str) -> FileResponse:
        return notice_download(self.user, get_object_or_404(selectors.notices_visible_to(self.user), pk=pk))
