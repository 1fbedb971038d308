import sys
from typing import Any, TypeVar

import django_filters
from django import forms
from django.contrib import messages
from django.core.exceptions import NON_FIELD_ERRORS, ValidationError
from django.db import InterfaceError, OperationalError
from django.db.models import Model, QuerySet
from django.http import HttpRequest, HttpResponse, HttpResponseBase, JsonResponse
from django.shortcuts import redirect, render
from django.template.loader import render_to_string
from django.views.generic import FormView, ListView
from redis import RedisError

from apps.core.errors import ConflictError, StaleEditError, UnavailableError
from apps.core.forms import VersionedForm
from apps.core.paging import page_number, page_of
from apps.core.request_context import current_request_id

Row = TypeVar("Row", bound=Model)


def add_errors(form: forms.BaseForm, error: ValidationError) -> None:
    """Show a service's refusal beside the fields that it names, and the rest above the form."""
    by_field = error.message_dict if hasattr(error, "error_dict") else {NON_FIELD_ERRORS: error.messages}
    for field, texts in by_field.items():
        form.add_error(field if field in form.fields else None, ValidationError(texts))


def add_conflict(form: forms.BaseForm, error: ConflictError, advice_if_stale: str) -> None:
    if isinstance(error, StaleEditError) and isinstance(form, VersionedForm):
        form.offer_to_replace(error, advice_if_stale)
    else:
        form.add_error(None, str(error))


class ServiceFormView(FormView[Any]):
    """A page whose form calls one service. If the service refuses, the form comes back as it was typed."""

    http_method_names = ["get", "head", "post"]
    template_name = "form.html"
    form_class: Any = forms.Form
    title = ""
    lead = ""
    button = "Save"
    done = ""
    """The message shown after success."""

    def dispatch(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponseBase:
        self.guard()
        return super().dispatch(request, *args, **kwargs)

    def guard(self) -> None:
        """Load what the page is about, and raise if this user may not have it."""

    def perform(self, data: dict[str, Any]) -> Any:
        """Call the service. Return where to go next: a URL, a record with a page of its own, or a response."""
        raise NotImplementedError

    def back_url(self) -> str:
        return ""

    def form_valid(self, form: forms.BaseForm) -> HttpResponse:
        try:
            destination = self.perform(dict(form.cleaned_data))
        except ValidationError as error:
            add_errors(form, error)
            return self.form_invalid(form)
        except ConflictError as error:
            add_conflict(
                form, error, "Open this page in a new tab to see their version, or save again to replace it."
            )
            return self.form_invalid(form, status=409)
        if self.done:
            messages.success(self.request, self.done)
        return destination if isinstance(destination, HttpResponse) else redirect(destination)

    def form_invalid(self, form: forms.BaseForm, status: int = 400) -> HttpResponse:
        return self.render_to_response(self.get_context_data(form=form), status=status)


class PagedListView(ListView[Row]):
    """Never counts its rows, so that a long list costs no more than a short one."""

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        page = page_of(self.object_list, page_number(self.request))
        return super().get_context_data(object_list=page.rows, page=page, **kwargs)


class FilteredListView(PagedListView[Any]):
    """A paged list under a filter form. A filter that is not valid matches nothing, and says why."""

    filterset_class: type[django_filters.FilterSet]

    def visible(self) -> QuerySet[Any]:
        raise NotImplementedError

    def get_queryset(self) -> QuerySet[Any]:
        self.filterset = self.filterset_class(self.request.GET, self.visible(), request=self.request)
        matches: QuerySet[Any] = self.filterset.qs
        return matches if self.filterset.is_valid() else matches.none()

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        return super().get_context_data(filter=self.filterset.form, **kwargs)


def refusal(request: HttpRequest, status: int, title: str, text: str = "") -> HttpResponse:
    if request.path.startswith("/api/"):
        return JsonResponse({"detail": f"{title}."}, status=status)
    return render(request, "error.html", {"title": title, "text": text}, status=status)


def bad_request(request: HttpRequest, exception: Exception) -> HttpResponse:
    return _bare(
        request, 400, "This request cannot be read", "It is malformed, too large or for another host."
    )


def forbidden(request: HttpRequest, exception: Exception) -> HttpResponse:
    return refusal(request, 403, "You cannot do this", str(exception))


def not_found(request: HttpRequest, exception: Exception) -> HttpResponse:
    return refusal(request, 404, "Not found", "This page does not exist, or it is not open to you.")


def too_many_attempts(request: HttpRequest) -> HttpResponse:
    return refusal(request, 429, "Too many attempts", "Wait a minute, then try again.")


def server_error(request: HttpRequest) -> HttpResponse:
    error, reference = sys.exception(), f"Reference: {current_request_id.get()}."
    if not isinstance(error, UnavailableError | OperationalError | InterfaceError | RedisError):
        advice = "Try again. If it keeps happening, tell the installation's administrator."
        return _bare(request, 500, "Something went wrong", f"{advice} {reference}")
    cause = error if isinstance(error, UnavailableError) else "A server cannot be reached."
    response = _bare(request, 503, "Not available just now", f"{cause} Try again in a moment. {reference}")
    response["Retry-After"] = "5"
    return response


def _bare(request: HttpRequest, status: int, title: str, text: str) -> HttpResponse:
    """Needs neither a session nor the database."""
    if request.path.startswith("/api/"):
        return JsonResponse({"detail": f"{title}. {text}"}, status=status)
    return HttpResponse(render_to_string("core/bare.html", {"title": title, "text": text}), status=status)
