"""The pages on which any kind of case is answered. `urls.case_patterns` ties them to one kind."""

from collections.abc import Callable
from functools import cached_property
from typing import Any

from django import forms
from django.contrib import messages
from django.core.exceptions import ValidationError
from django.http import HttpRequest, HttpResponse, HttpResponseBase
from django.shortcuts import get_object_or_404, redirect, render
from django.views import View
from django.views.generic import TemplateView
from django_htmx.http import retarget

from apps.cases.models import Case
from apps.cases.moves import Move
from apps.cases.views import CaseMixin, MoveView
from apps.checklists import selectors, services
from apps.checklists.entries import Entry
from apps.checklists.forms import AnswerForm, AttachForm, AttachToManyForm, UploadForm
from apps.core.downloads import download
from apps.core.errors import ConflictError, StaleEditError
from apps.core.views import add_errors
from apps.evidence import services as evidence_services
from apps.evidence.models import Evidence


def question_url(case: Case, entry: Entry) -> str:
    return f"{case.url('section', entry.checklist, entry.section.key)}#{entry.anchor}"


class SectionPage(CaseMixin[Case], TemplateView):
    template_name = "checklists/section.html"
    panel: Callable[[Any], str] | None = None
    """Renders what the answers add up to so far."""

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        part, following = selectors.part_among(
            selectors.parts(self.case), kwargs["checklist"], kwargs["section"]
        )
        editable = self.case.EDIT.is_open(self.case, self.user)
        return super().get_context_data(
            part=part,
            following=following,
            editable=editable,
            cards=[
                (entry, AnswerForm(entry) if editable and not entry.supplied_by else None)
                for entry in part.entries
            ],
            panel=self.panel(self.case) if self.panel else "",
        )


class QuestionMixin(CaseMixin[Case]):
    @cached_property
    def entry(self) -> Entry:
        return selectors.entry(self.case, self.kwargs["checklist"], self.kwargs["number"])

    def back_url(self) -> str:
        return question_url(self.case, self.entry)

    def evidence_list(self, request: HttpRequest) -> HttpResponse:
        """For htmx, the question's evidence as it now is; otherwise the way back to the question."""
        if not request.headers.get("HX-Request"):
            return redirect(self.back_url())
        entry = selectors.entry(self.case, *self.entry.key)
        return render(request, "checklists/attached.html", {"case": self.case, "entry": entry})


class SaveAnswer(QuestionMixin, View):
    """Saves in the background. The reply updates only what surrounds the fields, so typing is never disturbed."""

    panel: Callable[[Any], str] | None = None

    def post(self, request: HttpRequest, **kwargs: str) -> HttpResponse:
        self.case.EDIT.require_right(self.case, self.user)
        entry, form = self.entry, AnswerForm(self.entry, request.POST)
        context: dict[str, Any] = {"case": self.case, "entry": entry, "form": form}
        status = 400
        if form.is_valid():
            try:
                context |= {"entry": self._save(form), "saved": True}
                status = 200
            except ValidationError as error:
                add_errors(form, error)
            except StaleEditError as error:
                context |= {"conflict": error, "theirs": selectors.entry(self.case, *entry.key)}
                status = 409
            except ConflictError as error:
                form.add_error(None, str(error))
                status = 409
        context["panel"] = self.panel(self.case) if self.panel and status == 200 else ""
        return render(request, "checklists/saved.html", context, status=status)

    def _save(self, form: AnswerForm) -> Entry:
        replace = self.request.POST.get("replace_version", "")
        return services.save_answer(
            actor=self.user,
            case=self.case,
            key=self.entry.key,
            values=form.values,
            note=form.cleaned_data["note"],
            version=int(replace)
            if replace.isdecimal() and len(replace) < 10
            else form.cleaned_data["version"],
        )


class EditView(MoveView[Case]):
    @property
    def move(self) -> Move:  # type: ignore[override]
        return self.case.EDIT


class AttachToQuestion(QuestionMixin, EditView):
    form_class = AttachForm
    button = "Attach"

    def guard(self) -> None:
        super().guard()
        self.title = f"Attach evidence to {self.entry.label}"

    def form_invalid(self, form: forms.BaseForm, status: int = 400) -> HttpResponse:
        """The form sits inside the list of evidence, which only a success replaces."""
        return retarget(super().form_invalid(form, status), f"#{self.entry.anchor} .attach-form")

    def get_template_names(self) -> list[str]:
        return ["checklists/attach.html" if self.request.headers.get("HX-Request") else "form.html"]

    def get_form_kwargs(self) -> dict[str, Any]:
        return super().get_form_kwargs() | {
            "evidence": self.case.evidence.all(),
            "prefix": f"file-{self.entry.anchor}",
        }

    def perform(self, data: dict[str, Any]) -> HttpResponse:
        evidence = data.get("evidence") or evidence_services.upload(
            actor=self.user, case=self.case, file=data["file"]
        )
        services.attach(
            actor=self.user, case=self.case, evidence=evidence, keys=[self.entry.key], pages=data["pages"]
        )
        return self.evidence_list(self.request)


class Detach(QuestionMixin, View):
    def post(self, request: HttpRequest, attachment: str, **kwargs: str) -> HttpResponse:
        found = get_object_or_404(selectors.attachments(self.case), pk=attachment, answer=self.entry.answer)
        try:
            services.detach(actor=self.user, case=self.case, attachment=found)
        except ConflictError as error:
            messages.warning(request, str(error))
            return HttpResponse(status=409, headers={"HX-Refresh": "true"})
        return self.evidence_list(request)


class EvidencePage(CaseMixin[Case], TemplateView):
    template_name = "checklists/evidence.html"

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        uses: dict[Evidence, list[Any]] = {
            file: [] for file in selectors.evidence_visible_to(self.user, self.case)
        }
        for entry in selectors.entries(self.case):
            for attachment in entry.attachments:
                uses.setdefault(attachment.evidence, []).append((entry, question_url(self.case, entry)))
        return super().get_context_data(
            uses=list(uses.items()), editable=self.case.EDIT.is_open(self.case, self.user)
        )


class Upload(EditView):
    form_class = UploadForm
    title = "Upload a file"
    button = "Upload"
    done = "The file is uploaded."

    def back_url(self) -> str:
        return self.case.url("evidence")

    def perform(self, data: dict[str, Any]) -> str:
        return self.case.url(
            "attach-many", evidence_services.upload(actor=self.user, case=self.case, **data).pk
        )


class EvidenceMixin(CaseMixin[Case]):
    @cached_property
    def evidence(self) -> Evidence:
        return get_object_or_404(
            selectors.evidence_visible_to(self.user, self.case), pk=self.kwargs["evidence"]
        )

    def back_url(self) -> str:
        return self.case.url("evidence")


class AttachToMany(EvidenceMixin, EditView):
    form_class = AttachToManyForm
    lead = "Tick each question that it supports. You can give a question its own page reference later."
    button = "Attach"
    done = "The file is attached."

    def guard(self) -> None:
        super().guard()
        self.title = f"Attach {self.evidence}"

    def get_form_kwargs(self) -> dict[str, Any]:
        return super().get_form_kwargs() | {"parts": selectors.parts(self.case)}

    def perform(self, data: dict[str, Any]) -> str:
        services.attach(actor=self.user, case=self.case, evidence=self.evidence, **data)
        return self.back_url()


class DownloadEvidence(EvidenceMixin, View):
    def get(self, request: HttpRequest, **kwargs: str) -> HttpResponseBase:
        content = evidence_services.open_for_download(actor=self.user, case=self.case, evidence=self.evidence)
        return download(content, self.evidence.name)
