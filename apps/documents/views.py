from functools import cached_property
from http import HTTPStatus
from typing import Any

from django.contrib import messages
from django.core.exceptions import ValidationError
from django.db.models import QuerySet
from django.http import Http404, HttpRequest, HttpResponse, HttpResponseBase
from django.shortcuts import get_object_or_404, redirect, render
from django.template.defaultfilters import pluralize
from django.urls import reverse
from django.utils import timezone
from django.utils.dateparse import parse_datetime
from django.views import View

from apps.accounts.mixins import SignedIn
from apps.accounts.roles import Action
from apps.core.downloads import download
from apps.core.errors import ConflictError
from apps.core.paging import page_number, page_of
from apps.core.views import FilteredListView, ServiceFormView, add_conflict, add_errors
from apps.documents import citations
from apps.documents.forms import DetailsForm, LibraryFilter, MoveOnForm, RevisionForm, UploadForm
from apps.evidence import library, selectors
from apps.evidence.models import Revision
from apps.evidence.views import picture_response, reader_context


class Library(SignedIn, FilteredListView):
    template_name = "documents/list.html"
    filterset_class = LibraryFilter

    def visible(self) -> QuerySet[Revision]:
        return selectors.listed(selectors.revisions_visible_to(self.user))

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        return super().get_context_data(may_keep=self.user.may_somewhere(Action.KEEP_DOCUMENTS), **kwargs)


class Upload(SignedIn, ServiceFormView):
    form_class = UploadForm
    title = "Add documents"
    lead = (
        "Nobody outside your organisation sees a document until you cite it in a case that you send them.\n"
        "A name such as “FX-MAN-001 Flight manual rev B.pdf” fills in the number, title and revision."
    )
    button = "Add"

    def guard(self) -> None:
        self.user.require_somewhere(Action.KEEP_DOCUMENTS)

    def back_url(self) -> str:
        return reverse("documents:list")

    def get_form_kwargs(self) -> dict[str, Any]:
        return super().get_form_kwargs() | {"user": self.user}

    def perform(self, data: dict[str, Any]) -> str:
        since = timezone.now()
        outcomes = library.add_many(actor=self.user, **data)
        refused = [
            f"{each.name}: {each.refusal.removeprefix(f'{each.name}: ')}" for each in outcomes if each.refusal
        ]
        if len(refused) == len(outcomes):
            raise ValidationError({"files": refused})
        for refusal in refused:
            messages.error(self.request, f"Not added. {refusal}")
        if known := sum(bool(each.revision) and not each.is_new for each in outcomes):
            messages.info(self.request, f"The library already had {known} of the files.")
        if not (added := sum(each.is_new for each in outcomes)):
            return self.back_url()
        messages.success(self.request, f"{added} file{pluralize(added, ' is,s are')} added.")
        return reverse("documents:details", query={"since": since.isoformat()})


class Details(SignedIn, View):
    """Of the files that this person has added since a time. Each row is saved by itself."""

    def dispatch(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponseBase:
        self.user.require_somewhere(Action.KEEP_DOCUMENTS)
        added = selectors.revisions_visible_to(self.user).filter(uploaded_by=self.user)
        try:
            since = parse_datetime(request.GET.get("since", ""))
        except ValueError:
            raise Http404 from None
        added = added.filter(created_at__gte=since) if since else added
        self.page = page_of(added.order_by("name", "created_at"), page_number(request))
        return super().dispatch(request, *args, **kwargs)

    def get(self, request: HttpRequest) -> HttpResponse:
        return self._show([DetailsForm(revision=each, prefix=str(each.pk)) for each in self.page.rows])

    def post(self, request: HttpRequest) -> HttpResponse:
        sent = [each for each in self.page.rows if f"{each.pk}-version" in request.POST]
        rows = [DetailsForm(revision=each, prefix=str(each.pk), data=request.POST) for each in sent]
        if refused := [form for form in rows if not self._save(form)]:
            return self._show(refused, HTTPStatus.BAD_REQUEST)
        messages.success(request, "The details are saved.")
        if not self.page.next:
            return redirect("documents:list")
        query = {"since": request.GET.get("since", ""), "page": self.page.next}
        return redirect(reverse("documents:details", query=query))

    def _save(self, form: DetailsForm) -> bool:
        try:
            if form.is_valid():
                library.correct(actor=self.user, revision=form.revision, **form.cleaned_data)
        except ValidationError as error:
            add_errors(form, error)
        except ConflictError as error:
            add_conflict(form, error, "Save again to replace their details.")
        return not form.errors

    def _show(self, rows: list[DetailsForm], status: int = HTTPStatus.OK) -> HttpResponse:
        context = {"rows": rows, "page": self.page, "refused": status != HTTPStatus.OK}
        return render(self.request, "documents/details.html", context, status=status)


class RevisionMixin(SignedIn):
    @cached_property
    def revision(self) -> Revision:
        return get_object_or_404(selectors.revisions_visible_to(self.user), pk=self.kwargs["pk"])

    def back_url(self) -> str:
        return self.revision.get_absolute_url()


class Read(RevisionMixin, View):
    def get(self, request: HttpRequest, pk: str) -> HttpResponse:
        revision, download_url = self.revision, reverse("documents:download", args=[pk])
        context = reader_context(request, revision, title=str(revision), download_url=download_url)
        if request.headers.get("HX-Request"):
            return render(request, "evidence/page.html", context)
        context |= {
            "revision": revision,
            "revisions": revision.document.revisions.all(),
            "may_keep": self.user.may(Action.KEEP_DOCUMENTS, revision.organisation),
        }
        return render(request, "documents/detail.html", context)


class PagePicture(RevisionMixin, View):
    def get(self, request: HttpRequest, pk: str, number: int) -> HttpResponse:
        return picture_response(self.revision, number)


class Download(RevisionMixin, View):
    def get(self, request: HttpRequest, pk: str) -> HttpResponseBase:
        return download(
            library.open_for_download(actor=self.user, revision=self.revision), self.revision.name
        )


class KeepingView(RevisionMixin, ServiceFormView):
    def guard(self) -> None:
        self.user.require(Action.KEEP_DOCUMENTS, self.revision.organisation)
        self.title = self.title.format(self.revision)


class Correct(KeepingView):
    form_class = DetailsForm
    title = "Correct the details of {}"
    lead = "Cases that you have already sent keep the details that they were sent with."
    done = "The details are saved."

    def get_form_kwargs(self) -> dict[str, Any]:
        return super().get_form_kwargs() | {"revision": self.revision}

    def perform(self, data: dict[str, Any]) -> Revision:
        return library.correct(actor=self.user, revision=self.revision, **data)


class Revise(KeepingView):
    form_class = RevisionForm
    title = "Add a revision of {}"
    lead = "Each citation stays with the revision that it names, until you move it on."
    button = "Add"
    done = "The revision is added."

    def perform(self, data: dict[str, Any]) -> str:
        added = library.revise(actor=self.user, document=self.revision.document, **data)
        return reverse("documents:citations", args=[added.pk])


class Retire(KeepingView):
    title = "Retire {}?"
    lead = "It will no longer be offered for citing. Whatever cites it already is not affected."
    button = "Retire"
    retired = True

    def perform(self, data: dict[str, Any]) -> Revision:
        library.retire(actor=self.user, document=self.revision.document, retired=self.retired)
        return self.revision


class Restore(Retire):
    title = "Put {} back in use?"
    lead = "It will be offered for citing again."
    button = "Put back in use"
    retired = False


class Citations(RevisionMixin, View):
    def get(self, request: HttpRequest, pk: str) -> HttpResponse:
        return self._show({})

    def post(self, request: HttpRequest, pk: str) -> HttpResponse:
        self.user.require(Action.KEEP_DOCUMENTS, self.revision.organisation)
        earlier = [each for each in citations.of(self.user, self.revision.document) if each.comparison]
        sent = {each.attachment.pk: self._move_on(each) for each in earlier}
        if any(form.errors for form in sent.values()):
            return self._show(sent, HTTPStatus.BAD_REQUEST)
        moved = sum(form.cleaned_data["move"] for form in sent.values())
        messages.success(
            request, f"{moved} citation{pluralize(moved, ' is,s are')} moved to the current revision."
        )
        return redirect(request.path)

    def _move_on(self, citation: citations.Citation) -> MoveOnForm:
        form = MoveOnForm(citation, self.request.POST)
        try:
            if form.is_valid() and form.cleaned_data["move"]:
                citations.move_on(actor=self.user, citation=citation, pages=form.cleaned_data["pages"])
        except ValidationError as error:
            form.add_error("pages", error.messages)
        except ConflictError as error:
            form.add_error("pages", str(error))
        return form

    def _show(self, sent: dict[Any, MoveOnForm], status: int = HTTPStatus.OK) -> HttpResponse:
        document = self.revision.document
        found = citations.of(self.user, document)
        context = {
            "current": document.current,
            "earlier": [
                (each, sent.get(each.attachment.pk) or MoveOnForm(each)) for each in found if each.comparison
            ],
            "can_change": any(each.can_change for each in found if each.comparison),
            "up_to_date": [each for each in found if not each.comparison],
            "most_cases": citations.MOST_CASES,
        }
        return render(self.request, "documents/citations.html", context, status=status)
