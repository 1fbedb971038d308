from collections.abc import Callable
from functools import cached_property
from typing import Any, Generic, TypeVar

from django.contrib import messages
from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views import View
from django_htmx.http import HttpResponseClientRefresh

from apps.accounts.mixins import SignedIn
from apps.accounts.models import User
from apps.cases import selectors
from apps.cases.models import Case
from apps.cases.moves import Move
from apps.core.errors import ConflictError
from apps.core.views import ServiceFormView
from apps.jobs import services as jobs

C = TypeVar("C", bound=Case)


class CaseMixin(SignedIn, Generic[C]):
    """A page about one case. `visible_to` comes from the subclass or from `as_view`."""

    visible_to: Callable[[User], QuerySet[C]] | None = None

    @cached_property
    def case(self) -> C:
        if self.visible_to is None:
            raise NotImplementedError
        return get_object_or_404(self.visible_to(self.user), pk=self.kwargs["pk"])

    def back_url(self) -> str:
        return self.case.get_absolute_url()

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        return {"view": self, "case": self.case, **kwargs}


class MoveView(CaseMixin[C], ServiceFormView):
    """The form for one move. If the case has moved on by the time it is sent, what was typed stays."""

    move: Move

    def guard(self) -> None:
        self.move.require_right(self.case, self.user)

    def get(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        try:
            self.move.require_status(self.case)
        except ConflictError as error:
            messages.warning(request, str(error))
            return redirect(self.case)
        return super().get(request, *args, **kwargs)

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        return ServiceFormView.get_context_data(self, case=self.case, **kwargs)


class JobProgress(SignedIn, View):
    """Polled by a case's page, which reloads when the job ends. A POST tries a failed job again."""

    def get(self, request: HttpRequest, pk: str) -> HttpResponse:
        job = get_object_or_404(selectors.jobs_visible_to(self.user), pk=pk)
        return (
            render(request, "cases/job.html", {"job": job}) if job.unfinished else HttpResponseClientRefresh()
        )

    def post(self, request: HttpRequest, pk: str) -> HttpResponse:
        job = get_object_or_404(selectors.jobs_visible_to(self.user), pk=pk)
        try:
            jobs.retry(actor=self.user, job=job)
        except ConflictError as error:
            messages.warning(request, str(error))
        return HttpResponseClientRefresh()
