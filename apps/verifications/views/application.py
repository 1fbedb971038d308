from typing import Any

from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.views import View
from django.views.generic import TemplateView

from apps.accounts.mixins import SignedIn
from apps.checklists import citations
from apps.checklists import selectors as checklists
from apps.checklists.entries import entries_of
from apps.checklists.services import require_answered
from apps.core.forms import ReasonForm
from apps.designs import selectors as designs
from apps.verifications import scoring
from apps.verifications.forms import InformationForm, SubmitForm
from apps.verifications.models import Verification
from apps.verifications.preparation import documents_to_prepare
from apps.verifications.services import application
from apps.verifications.views.base import VerificationMixin, VerificationMove
from apps.verifications.workflow import Workflow


class Start(SignedIn, View):
    def post(self, request: HttpRequest, pk: str) -> HttpResponse:
        configuration = get_object_or_404(designs.configurations_visible_to(self.user), pk=pk)
        return redirect(application.start(actor=self.user, configuration=configuration))


class DocumentsToPrepare(VerificationMixin, TemplateView):
    template_name = "verifications/prepare.html"

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        return super().get_context_data(documents=documents_to_prepare(self.case), **kwargs)


class Submit(VerificationMove):
    move = Workflow.SUBMIT
    form_class = SubmitForm
    template_name = "verifications/submit.html"
    title = "Check your answers and submit"
    button = "Submit for verification"
    done = "Submitted. The authority can now see your answers and the evidence attached to them."

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        parts = checklists.parts(self.case)
        entries = entries_of(parts)
        return super().get_context_data(
            parts=parts,
            outstanding=[entry for entry in entries if entry.outstanding or entry.mark.omitted],
            miscited=citations.faulty(entries),
            outdated=[
                e for e in entries if not all(each.evidence.source.is_current for each in e.attachments)
            ],
            unreadable=citations.unreadable(entries),
            has_evidence=any(entry.attachments for entry in entries),
            unsupported=[entry for entry in entries if entry.lacks_evidence],
            result=scoring.provisional(self.case),
            **kwargs,
        )

    def perform(self, data: dict[str, Any]) -> Verification:
        require_answered(checklists.entries(self.case), on_a_page=True)
        return application.submit(actor=self.user, verification=self.case, **data)


class ProvideInformation(VerificationMove):
    move = Workflow.PROVIDE_INFORMATION
    form_class = InformationForm
    title = "Send your answers to the authority?"
    lead = "The review resumes, and your answers and evidence are locked again."
    button = "Send answers"
    done = "Your answers are with the authority."

    def perform(self, data: dict[str, Any]) -> Verification:
        return application.provide_information(actor=self.user, verification=self.case, **data)


class Withdraw(VerificationMove):
    move = Workflow.WITHDRAW
    form_class = ReasonForm
    title = "Withdraw this application?"
    lead = "This ends the case. A new verification of the design starts with these answers."
    button = "Withdraw"

    def perform(self, data: dict[str, Any]) -> Verification:
        return application.withdraw(actor=self.user, verification=self.case, **data)
