from typing import Any

from django import forms
from django.contrib import messages
from django.core.exceptions import ValidationError
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.views import View
from django.views.generic import TemplateView

from apps.cases.views import CaseMixin
from apps.checklists.selectors import part_among
from apps.core.errors import ConflictError
from apps.core.views import add_conflict, add_errors
from apps.verifications import scoring, selectors
from apps.verifications.forms import AcceptRemainingForm, FindingForm, RecommendForm, VerdictForm
from apps.verifications.models import Verification
from apps.verifications.services import review
from apps.verifications.views.base import VerificationMixin, VerificationMove
from apps.verifications.workflow import Workflow


class StartReview(VerificationMove):
    move = Workflow.START_REVIEW
    title = "Start the review?"
    button = "Start review"

    def perform(self, data: dict[str, Any]) -> Verification:
        return review.start_review(actor=self.user, verification=self.case)


class ReviewSection(CaseMixin[Verification], TemplateView):
    template_name = "verifications/review.html"
    visible_to = staticmethod(selectors.reviews_visible_to)

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        parts = scoring.reviewed_parts(self.case)
        part, following = part_among([each.part for each in parts], kwargs["checklist"], kwargs["section"])
        verdicts = next(each.verdicts for each in parts if each.part is part)
        hidden = 0 if "all" in self.request.GET else sum(verdict.unchanged for verdict in verdicts)
        verdicts = [verdict for verdict in verdicts if not (hidden and verdict.unchanged)]
        editable = Workflow.REVIEW.is_open(self.case, self.user)
        return super().get_context_data(
            part=part,
            hidden=hidden,
            following=following,
            cards=[(verdict, VerdictForm(verdict) if editable else None) for verdict in verdicts],
            can_accept_remaining=editable and any(verdict.can_accept_in_bulk for verdict in verdicts),
            revision=self.case.revision,
            **kwargs,
            result=scoring.under_review(self.case),
        )


class SaveVerdict(VerificationMixin, View):
    def post(self, request: HttpRequest, checklist: str, number: str, **kwargs: str) -> HttpResponse:
        Workflow.REVIEW.require_right(self.case, self.user)
        verdict = scoring.verdict_on(self.case, checklist, number)
        form, rescoring, status = VerdictForm(verdict, request.POST), "rescore" in request.POST, 400
        if form.is_valid():
            try:
                verdict = review.review_question(
                    actor=self.user,
                    verification=self.case,
                    key=verdict.entry.key,
                    values=form.values if rescoring else None,
                    **{name: form.cleaned_data[name] for name in ("reason", "version", "answer_revision")},
                )
                form, rescoring, status = VerdictForm(verdict), False, 200
            except ValidationError as error:
                add_errors(form, error)
            except ConflictError as error:
                add_conflict(form, error, "Their verdict is shown above. Save again to replace it.")
                status = 409
        context = {"case": self.case, "verdict": verdict, "form": form, "rescoring": rescoring}
        context["result"] = scoring.under_review(self.case)
        return render(request, "verifications/verdict_saved.html", context, status=status)


class AcceptRemaining(VerificationMove):
    """From the review page it replaces only the cards that it accepted, so that what is typed in others stays."""

    move = Workflow.REVIEW
    form_class = AcceptRemainingForm
    title = "Accept the remaining claims of this section?"
    button = "Accept"

    def back_url(self) -> str:
        return self.case.url("review", self.kwargs["checklist"], self.kwargs["section"])

    def get_initial(self) -> dict[str, Any]:
        return {"revision": self.case.revision}

    def form_invalid(self, form: forms.BaseForm, status: int = 400) -> HttpResponse:
        if not self.request.headers.get("HX-Request"):
            return super().form_invalid(form, status)
        reasons = " ".join(str(error) for errors in form.errors.values() for error in errors)
        return self._reply({"outcome": reasons, "refused": True}, status)

    def perform(self, data: dict[str, Any]) -> HttpResponse | str:
        waiting = {verdict.entry.key for verdict in self._verdicts() if not verdict.reviewed}
        count = review.accept_remaining(actor=self.user, verification=self.case, **self._section, **data)
        verdicts, outcome = self._verdicts(), f"Claims accepted: {count}."
        if left := [verdict.entry.question.number for verdict in verdicts if not verdict.reviewed]:
            outcome += f" Still to review one by one: {', '.join(left)}."
        if not self.request.headers.get("HX-Request"):
            messages.success(self.request, outcome)
            return self.back_url()
        accepted = [each for each in verdicts if each.reviewed and each.entry.key in waiting]
        return self._reply({"outcome": outcome, "cards": [(each, VerdictForm(each)) for each in accepted]})

    @property
    def _section(self) -> dict[str, Any]:
        return {name: self.kwargs[name] for name in ("checklist", "section")}

    def _verdicts(self) -> list[scoring.Verdict]:
        return scoring.in_section(self.case, **self._section)

    def _reply(self, context: dict[str, Any], status: int = 200) -> HttpResponse:
        """It keeps the revision that the reviewer read, so that only a reload gets past a change."""
        context |= self._section | {"case": self.case, "revision": self.request.POST.get("revision", "")}
        context["can_accept_remaining"] = any(each.can_accept_in_bulk for each in self._verdicts())
        return render(self.request, "verifications/remaining_accepted.html", context, status=status)


class RaiseFinding(VerificationMove):
    move = Workflow.REVIEW
    form_class = FindingForm
    title = "Raise a finding"
    lead = "The applicant sees it once you request information."
    button = "Raise finding"
    done = "The finding is saved. Send it with “Request information”."

    def get_initial(self) -> dict[str, Any]:
        return {"question": self.request.GET.get("question", "")}

    def perform(self, data: dict[str, Any]) -> Verification:
        checklist, _, number = data["question"].partition("/")
        key = (checklist, number) if number else None
        review.raise_finding(actor=self.user, verification=self.case, text=data["text"], key=key)
        return self.case


class CloseFinding(VerificationMove):
    move = Workflow.REVIEW
    title = "Close this finding?"
    button = "Close finding"

    def guard(self) -> None:
        super().guard()
        self.finding = get_object_or_404(self.case.findings, pk=self.kwargs["finding"])
        self.lead = self.finding.text

    def perform(self, data: dict[str, Any]) -> Verification:
        review.close_finding(actor=self.user, finding=self.finding)
        return self.case


class RequestInformation(VerificationMove):
    move = Workflow.REQUEST_INFORMATION
    title = "Send the findings to the applicant?"
    lead = "They can then change answers and evidence. You will review again whatever they change."
    button = "Send findings"
    done = "The findings are with the applicant."

    def perform(self, data: dict[str, Any]) -> Verification:
        return review.request_information(actor=self.user, verification=self.case)


class Recommend(VerificationMove):
    move = Workflow.RECOMMEND
    form_class = RecommendForm
    title = "Recommend a decision"
    lead = "Approval needs every question reviewed and every finding closed."
    button = "Send to an approver"
    done = "Your recommendation is with the approvers."

    def get_initial(self) -> dict[str, Any]:
        earlier = "" if self.case.recommendation else "\n".join(selectors.earlier_conditions(self.case))
        return {
            "reason": self.case.recommendation_reason,
            "conditions": self.case.proposed_conditions or earlier,
        }

    def perform(self, data: dict[str, Any]) -> Verification:
        review.recommend(actor=self.user, verification=self.case, **data)
        return self.case
