from typing import Any

from django.db.models import QuerySet
from django.shortcuts import get_object_or_404

from apps.accounts.mixins import SignedIn
from apps.core.views import FilteredListView
from apps.verifications import selectors
from apps.verifications.data_sheet import ComponentSheet
from apps.verifications.filters import DataSheetFilter
from apps.verifications.forms import ComponentForm
from apps.verifications.models import Verification
from apps.verifications.services import components
from apps.verifications.views.base import VerificationMove
from apps.verifications.workflow import Workflow


class Catalogue(SignedIn, FilteredListView):
    template_name = "verifications/components.html"
    filterset_class = DataSheetFilter

    def visible(self) -> QuerySet[Verification]:
        return selectors.components_visible_to(self.user)

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        context = super().get_context_data()
        return context | {"sheets": [ComponentSheet.of(component) for component in context["object_list"]]}


class Fit(VerificationMove):
    move = Workflow.EDIT
    form_class = ComponentForm
    title = "Use a verified component"
    lead = "Its verified answers replace yours on the questions that it covers. You still answer for its installation."
    button = "Use this component"
    done = "The component's answers are in place."

    def get_form_kwargs(self) -> dict[str, Any]:
        return super().get_form_kwargs() | {"user": self.user}

    def perform(self, data: dict[str, Any]) -> Verification:
        return components.fit(actor=self.user, verification=self.case, **data)


class Remove(VerificationMove):
    move = Workflow.EDIT
    title = "Remove this component?"
    lead = "The questions that it answered will be open again."
    button = "Remove"

    def guard(self) -> None:
        super().guard()
        self.component = get_object_or_404(self.case.components, pk=self.kwargs["component"])

    def perform(self, data: dict[str, Any]) -> Verification:
        return components.remove(actor=self.user, verification=self.case, component=self.component)
