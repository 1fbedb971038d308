from functools import cached_property
from typing import Any

from django import forms
from django.http import Http404, HttpResponse
from django.shortcuts import redirect
from django.urls import reverse
from django.views.generic import TemplateView
from django_htmx.http import retarget

from apps.cases import kinds
from apps.cases.models import Case
from apps.cases.views import CaseMixin
from apps.casework import assignments, comments, panels, parties
from apps.casework.forms import AssignForm, CommentForm
from apps.casework.queues import Show
from apps.casework.timeline import timeline
from apps.checklists.views import QuestionMixin
from apps.core.paging import page_number, page_of
from apps.core.views import ServiceFormView


class AnyCase(CaseMixin[Case]):
    @cached_property
    def case(self) -> Case:
        return kinds.visible_case(self.user, self.kwargs["pk"])


class CaseFormView(AnyCase, ServiceFormView):
    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        return ServiceFormView.get_context_data(self, case=self.case, **kwargs)


class Timeline(AnyCase, TemplateView):
    template_name = "casework/timeline.html"

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        return super().get_context_data(
            page=page_of(timeline(self.user, self.case), page_number(self.request))
        )


class Assign(CaseFormView):
    form_class = AssignForm
    title = "Assign this case"
    done = "The assignment is saved."

    def guard(self) -> None:
        own = {party.pk: party for party in parties.require_party(self.user, self.case)}
        if self.kwargs["organisation"] not in own:
            raise Http404
        self.party = own[self.kwargs["organisation"]]
        self.lead = f"This is for {self.party}. No other party to the case sees it."

    def get_form_kwargs(self) -> dict[str, Any]:
        now = assignments.assignment_of(self.case, self.party)
        initial = {"assignee": now.assignee, "due_on": now.due_on, "version": now.version}
        return super().get_form_kwargs() | {"staff": parties.staff(self.party), "initial": initial}

    def back_url(self) -> str:
        show = self.request.GET.get("queue")
        return f"{reverse('casework:queue')}?show={show}" if show in Show.values else super().back_url()

    def perform(self, data: dict[str, Any]) -> str:
        assignments.assign(actor=self.user, case=self.case, organisation=self.party, **data)
        return self.back_url()


class Comments(AnyCase, TemplateView):
    template_name = "casework/comments.html"

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        return super().get_context_data(
            threads=comments.threads(self.user, self.case),
            may_comment=bool(parties.own_parties(self.user, self.case)),
        )


class AddComment(CaseFormView, QuestionMixin):
    form_class = CommentForm
    button = "Add comment"

    @property
    def in_place(self) -> bool:
        return bool(self.request.headers.get("HX-Request"))

    def guard(self) -> None:
        self.own = parties.require_party(self.user, self.case)
        self.title = f"Comment on {self.entry.label}"

    def get_template_names(self) -> list[str]:
        return ["casework/comment_form.html" if self.in_place else "form.html"]

    def get_form_kwargs(self) -> dict[str, Any]:
        return super().get_form_kwargs() | {"own": self.own, "prefix": f"comment-{self.entry.anchor}"}

    def form_invalid(self, form: forms.BaseForm, status: int = 400) -> HttpResponse:
        """The form sits inside the thread, which only a success replaces."""
        return retarget(super().form_invalid(form, status), f"#thread-{self.entry.anchor} .comment-form")

    def perform(self, data: dict[str, Any]) -> HttpResponse:
        party, shared = data["audience"]
        comment = comments.add(
            actor=self.user,
            case=self.case,
            key=self.entry.key,
            text=data["text"],
            shared=shared,
            organisation=party,
        )
        if self.in_place:
            return HttpResponse(panels.thread(self.request, self.case, self.entry))
        return redirect(comment)
