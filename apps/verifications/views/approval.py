from typing import Any

from django.contrib import messages
from django.core.exceptions import ValidationError
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect

from apps.core.forms import ReasonForm
from apps.decisions.forms import RefusalForm
from apps.decisions.views import RulingView
from apps.verifications import selectors
from apps.verifications.forms import ApproveForm, ReleaseForm
from apps.verifications.models import Verification
from apps.verifications.services import approval
from apps.verifications.views.base import VerificationMove
from apps.verifications.workflow import Workflow


class Approve(VerificationMove, RulingView[Verification]):
    move = Workflow.APPROVE
    form_class = ApproveForm
    title = "Approve the design"
    lead = "The decision is signed in your name with the authority's key, and cannot be changed afterwards."
    button = "Approve and sign"

    def get_initial(self) -> dict[str, Any]:
        proposal = {
            "valid_until": approval.latest_expiry(self.case),
            "conditions": self.case.proposed_conditions,
        }
        return super().get_initial() | proposal

    def perform(self, data: dict[str, Any]) -> Verification:
        kept = [line.strip() for line in data["conditions"].splitlines()]
        dropped = [each for each in selectors.earlier_conditions(self.case) if each not in kept]
        if dropped and not data["reason"].strip():
            fault = (
                f"This drops conditions of the last approval. Put them back, or say why. {' '.join(dropped)}"
            )
            raise ValidationError({"reason": fault})
        approval.approve(actor=self.user, verification=self.case, **data)
        return self.case


class Refuse(VerificationMove, RulingView[Verification]):
    move = Workflow.REFUSE
    form_class = RefusalForm
    title = "Refuse the design"
    lead = Approve.lead
    button = "Refuse and sign"

    def perform(self, data: dict[str, Any]) -> Verification:
        approval.refuse(actor=self.user, verification=self.case, **data)
        return self.case


class SendBack(VerificationMove):
    move = Workflow.SEND_BACK
    form_class = ReasonForm
    title = "Send back to the reviewers"
    button = "Send back"

    def perform(self, data: dict[str, Any]) -> Verification:
        return approval.send_back(actor=self.user, verification=self.case, **data)


class Release(VerificationMove):
    move = Workflow.RELEASE
    form_class = ReleaseForm
    title = "Release the data sheet"
    button = "Release"

    def get(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        if not self.get_form().fields:
            messages.info(request, "Every unit that can have this data sheet has it.")
            return redirect(self.case)
        return super().get(request, *args, **kwargs)

    def perform(self, data: dict[str, Any]) -> Verification:
        return approval.release(actor=self.user, verification=self.case, units=data.get("units", []))
