from typing import Any

from django.contrib import messages
from django.core.exceptions import ValidationError
from django.http import HttpRequest, HttpResponseBase
from django.shortcuts import get_object_or_404
from django.template.defaultfilters import pluralize
from django.views import View

from apps.cases.models import Case
from apps.casework.forms import ConflictsForm, ImportForm
from apps.casework.models import Preview
from apps.casework.spreadsheets import services
from apps.casework.spreadsheets.plan import MOST_REMARKS
from apps.casework.throttles import Uploads
from apps.casework.views.case import AnyCase
from apps.checklists.views import EditView


class Export(AnyCase, View):
    def get(self, request: HttpRequest, pk: str) -> HttpResponseBase:
        return services.export(actor=self.user, case=self.case)


class Import(AnyCase, EditView):
    template_name = "casework/import.html"
    form_class = ImportForm
    title = "Import answers and evidence"
    lead = "No answer or citation is saved until you have seen what the workbook changes."
    button = "Preview the changes"

    def perform(self, data: dict[str, Any]) -> Preview:
        if not Uploads().allow_request(self.request, self):
            raise ValidationError("You have uploaded too many files. Wait a minute, then try again.")
        return services.preview(actor=self.user, case=self.case, **data)


class PreviewPage(AnyCase, EditView):
    template_name = "casework/preview.html"
    form_class = ConflictsForm

    def guard(self) -> None:
        previews = services.previews_visible_to(self.user, self.case)
        self.preview = get_object_or_404(previews, pk=self.kwargs["preview"])
        self.plan = services.plan_of(self.preview)
        super().guard()

    def get_form_kwargs(self) -> dict[str, Any]:
        return super().get_form_kwargs() | {"conflicts": self.plan.conflicts}

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        context = super().get_context_data(preview=self.preview, plan=self.plan, most=MOST_REMARKS, **kwargs)
        changes = sorted(self.plan.changes, key=lambda change: not change.conflict)
        cards = [(change, context["form"][change.name] if change.conflict else None) for change in changes]
        return context | {"cards": cards, "corrects": any(each.corrections for each in self.plan.documents)}

    def perform(self, data: dict[str, Any]) -> Case:
        keep = [name for name, choice in data.items() if choice == "keep"]
        count = services.apply(
            actor=self.user, case=self.case, preview=self.preview, keep=keep, replace=data.keys() - keep
        )
        done = f"{count} answer{pluralize(count, ' is,s are')} imported."
        messages.success(self.request, done if self.plan.changes else "The documents' details are corrected.")
        return self.case
