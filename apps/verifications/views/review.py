from functools import cached_property
from http import HTTPStatus
from typing import Any, cast

from django import forms
from django.contrib import messages
from django.core.exceptions import ValidationError
from django.http import Http404, HttpRequest, HttpResponse, QueryDict
from django.shortcuts import redirect
from django.views import View
from django.views.generic import TemplateView

from apps.cases.models import Case
from apps.cases.views import CaseMixin
from apps.checklists import citations
from apps.checklists.selectors import part_among
from apps.core.views import ServiceFormView
from apps.verifications import claims, doubts, scoring, selectors
from apps.verifications.finding_forms import FindingForm
from apps.verifications.forms import AcceptRemainingForm, RecommendForm, VerdictForm
from apps.verifications.models import FindingStatus, Verification
from apps.verifications.progress import Place, first_waiting
from apps.verifications.scoring import Verdict
from apps.verifications.services import review
from apps.verifications.summary import Summary
from apps.verifications.views.base import VerificationMixin, VerificationMove
from apps.verifications.workflow import Workflow

BULK_WARNING = (
    "You can accept the claims that need no reason without opening each one. "
    "That is recorded, and the approver will see it."
)


def _screen_or_recommendation(case: Case, verdict: Verdict | None) -> str:
    return case.url("verdict", *verdict.entry.key) if verdict else case.url("recommend")


class StartReview(VerificationMove):
    move = Workflow.START_REVIEW
    title = "Start the review?"
    button = "Start review"

    def perform(self, data: dict[str, Any]) -> Verification:
        return review.start_review(actor=self.user, verification=self.case)


class ContinueReview(VerificationMixin, View):
    def get(self, request: HttpRequest, **kwargs: str) -> HttpResponse:
        Workflow.REVIEW.require_right(self.case, self.user)
        return redirect(_screen_or_recommendation(self.case, first_waiting(scoring.verdicts(self.case))))


class ReviewSection(CaseMixin[Verification], TemplateView):
    """An overview, which leads to each question's screen."""

    template_name = "verifications/review/section.html"
    visible_to = staticmethod(selectors.reviews_visible_to)

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        parts = scoring.reviewed_parts(self.case)
        part, following = part_among([each.part for each in parts], kwargs["checklist"], kwargs["section"])
        verdicts = next(each.verdicts for each in parts if each.part is part)
        hidden = 0 if "all" in self.request.GET else sum(verdict.unchanged for verdict in verdicts)
        verdicts = [verdict for verdict in verdicts if not (hidden and verdict.unchanged)]
        editable = Workflow.REVIEW.is_open(self.case, self.user)
        in_bulk = editable and any(verdict.can_accept_in_bulk for verdict in verdicts)
        return super().get_context_data(
            part=part,
            hidden=hidden,
            following=following,
            verdicts=verdicts,
            waiting=first_waiting(verdicts) if editable else None,
            bulk_form=AcceptRemainingForm(initial={"revision": self.case.revision}) if in_bulk else None,
            bulk_warning=BULK_WARNING,
            result=scoring.under_review(self.case),
            **kwargs,
        )


class ReviewQuestion(VerificationMixin, ServiceFormView):
    """One claim beside its cited pages. Whoever may read the review can open it, and a reviewer can judge."""

    template_name = "verifications/review/question.html"

    @cached_property
    def place(self) -> Place:
        return Place.of(scoring.verdicts(self.case), (self.kwargs["checklist"], self.kwargs["number"]))

    @cached_property
    def doubt(self) -> str:
        return doubts.about(self.case, [self.place.verdict]).get(self.place.verdict.entry.key, "")

    def guard(self) -> None:
        if self.request.method == "POST":
            Workflow.REVIEW.require_right(self.case, self.user)
        elif not selectors.sees_review(self.user, self.case):
            raise Http404

    def get_form(self, form_class: Any = None) -> VerdictForm:
        return VerdictForm(self.place.verdict, self.request.POST if self.request.method == "POST" else None)

    def get_context_data(self, form: forms.BaseForm | None = None, **kwargs: Any) -> dict[str, Any]:
        """A refused form comes back as it was typed, even if the case has moved on."""
        verdict, editable = self.place.verdict, Workflow.REVIEW.is_open(self.case, self.user)
        entry = verdict.entry
        if coming := self.place.next_waiting:
            citations.prepare_pages([coming.entry])
        earlier = scoring.earlier_claims(self.case, [verdict]).get(entry.key)
        return super().get_context_data(
            place=self.place,
            verdict=verdict,
            entry=entry,
            changes=claims.side_by_side(self.case, entry, earlier) if earlier else [],
            form=form or (self.get_form() if editable else None),
            rescoring="rescore" in self.request.POST,
            finding_form=FindingForm(case=self.case, entry=entry) if editable else None,
            result=scoring.under_review(self.case),
        )

    def form_valid(self, form: forms.BaseForm) -> HttpResponse:
        self.form = cast(VerdictForm, form)
        return super().form_valid(form)

    def form_invalid(self, form: forms.BaseForm, status: int = 400) -> HttpResponse:
        if "reason" in form.errors:  # Outside a field, the letters of a reason would act as keys.
            form.fields["reason"].widget.attrs["autofocus"] = True
        if status == HTTPStatus.CONFLICT:  # The page now shows the claim as it is, for the next verdict.
            form.data = cast(QueryDict, form.data).copy()
            form.data[form.add_prefix("answer_revision")] = str(self.place.verdict.answer_revision)
        return super().form_invalid(form, status)

    def perform(self, data: dict[str, Any]) -> str:
        verdict, pressed = self.place.verdict, self.request.POST
        values, reason = self.form.values if "rescore" in pressed else None, data["reason"]
        if verdict.rescored and verdict.review and values is None:
            if "keep" in pressed:
                values = verdict.review.values
            elif reason == verdict.review.reason:
                reason = ""  # Why it was rescored is no reason to accept it.
        if self.doubt and not reason and values in (None, verdict.entry.question.given(verdict.entry.mark)):
            raise ValidationError({"reason": self.doubt})
        review.review_question(
            actor=self.user,
            verification=self.case,
            key=verdict.entry.key,
            values=values,
            reason=reason,
            version=data["version"],
            answer_revision=data["answer_revision"],
        )
        return _screen_or_recommendation(self.case, self.place.next_waiting)


class AcceptRemaining(VerificationMove):
    move = Workflow.REVIEW
    form_class = AcceptRemainingForm
    title = "Accept the remaining claims of this section in bulk?"
    lead = BULK_WARNING
    button = "Accept"

    def back_url(self) -> str:
        return self.case.url("review", self.kwargs["checklist"], self.kwargs["section"])

    def get_initial(self) -> dict[str, Any]:
        return {"revision": self.case.revision}

    def perform(self, data: dict[str, Any]) -> str:
        section = {name: self.kwargs[name] for name in ("checklist", "section")}
        doubted = doubts.about(self.case, scoring.in_section(self.case, **section))
        data["leave"] = [*(data["leave"] or []), *(number for _, number in doubted)]
        count = review.accept_remaining(actor=self.user, verification=self.case, **section, **data)
        outcome, verdicts = f"Claims accepted: {count}.", scoring.in_section(self.case, **section)
        if left := [verdict.entry.question.number for verdict in verdicts if not verdict.reviewed]:
            outcome += f" Still to review one by one: {', '.join(left)}."
        messages.success(self.request, outcome)
        return self.back_url()


class RequestInformation(VerificationMove):
    move = Workflow.REQUEST_INFORMATION
    title = "Send the findings to the applicant?"
    lead = "They can then change answers and evidence. You will review again whatever they change."
    template_name = "verifications/review/request_information.html"
    button = "Send findings"
    done = "The findings are with the applicant."

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        return super().get_context_data(verdicts=scoring.verdicts(self.case), **kwargs)

    def perform(self, data: dict[str, Any]) -> Verification:
        return review.request_information(actor=self.user, verification=self.case)


class Recommend(VerificationMove):
    move = Workflow.RECOMMEND
    form_class = RecommendForm
    template_name = "verifications/review/recommend.html"
    title = "Recommend a decision"
    lead = "Approval needs every question reviewed and every finding closed."
    button = "Send to an approver"
    done = "Your recommendation is with the approvers."

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        summary = Summary.of(self.case, findings=[])
        verdicts = summary.verdicts
        unclosed = self.case.findings.exclude(status=FindingStatus.CLOSED)
        left = {
            "Still to be reviewed": summary.unreviewed,
            "Rescored, with a new explanation to read": [
                each for each in verdicts if each.explanation_changed
            ],
            "The approver will see that these were accepted in bulk": summary.in_bulk,
            "The approver will see that the cited pages of these were not all opened": summary.unopened,
        }
        return super().get_context_data(
            verdicts=verdicts,
            reviewed=len(verdicts) - len(summary.unreviewed),
            cautions=summary.cautions,
            left=left.items(),
            unclosed=unclosed,
            has_unsent_findings=any(finding.status == FindingStatus.DRAFT for finding in unclosed),
            result=scoring.under_review(self.case),
            **kwargs,
        )

    def get_initial(self) -> dict[str, Any]:
        earlier = "" if self.case.recommendation else "\n".join(selectors.earlier_conditions(self.case))
        return {
            "reason": self.case.recommendation_reason,
            "conditions": self.case.proposed_conditions or earlier,
        }

    def perform(self, data: dict[str, Any]) -> Verification:
        review.recommend(actor=self.user, verification=self.case, **data)
        return self.case
